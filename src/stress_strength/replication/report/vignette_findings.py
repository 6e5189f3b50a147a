"""The values behind findings K1 to K6, from the evidence that the replay writes."""

from stress_strength.replication.audit.claims import TEST_LEVEL
from stress_strength.replication.audit.published import METHODS
from stress_strength.replication.cai.records import Record
from stress_strength.replication.kizilaslan import printed_theta
from stress_strength.replication.kizilaslan.findings import intervals, optimiser, theta
from stress_strength.replication.report.finding import Finding
from stress_strength.replication.report.materials import Materials
from stress_strength.report.tables import Table


def _examples(m: Materials) -> list[str]:
    return ["simulated", "dams"] if m.has_dams else ["simulated"]


def _tables(m: Materials, *names: str) -> list[Table]:
    wanted = [f"{example}/{name}" for name in names for example in _examples(m)]
    return [m.tables[name] for name in wanted if name in m.tables]


def one_step(m: Materials) -> Finding:
    steps: list[Record] = [
        m.row(f"{example}/k1_one_step", method=method)
        | {"example": example, "entry": m.entry(f"{example}_estimates", method, "theta")}
        for example in _examples(m)
        for method in ("lse", "wlse")
    ]
    values = {
        "steps": steps,
        "replayed": [step["entry"].agrees for step in steps],
        "moves": [abs(step["R_printed_step"] - step["R_full_minimum"]) for step in steps],
    }
    functions = theta.one_step, printed_theta.printed_derivatives
    return Finding("K1", values, functions, _tables(m, "k1_one_step"))


def weights(m: Materials) -> Finding:
    samples = [row for example in _examples(m) for row in m.rows(f"{example}/k2_weights")]
    orders = [m.rows(f"{example}/k2_row_order") for example in _examples(m)]
    values = {
        "replayed": [m.entry(f"{e}_estimates", "wlse", "theta").agrees for e in _examples(m)],
        "shifts": [abs(a["rank_weights"] - b["rank_weights"]) for a, b in orders],
        "simulated": orders[0][0],
        "capped": [row["share_capped"] for row in samples],
        "dominated": [row["share_uncapped"] > 0.5 for row in samples],
        "data_dominated": any(r["share_uncapped"] > 0.5 for r in samples if r["sample"] == "data"),
    }
    functions = theta.weights, theta.row_order
    return Finding("K2", values, functions, _tables(m, "k2_weights", "k2_row_order"))


def spacings(m: Materials) -> Finding:
    examples = []
    for example in _examples(m):
        rows = {row["estimate"]: row for row in m.rows(f"{example}/k3_spacings")}
        optima = m.row(f"{example}/k3_optima")
        thetas = {name: row["theta"] for name, row in rows.items()}
        move = abs(rows["library"]["R"] - optima["printed_R"])
        examples.append(optima | {"example": example, "thetas": thetas, "move": move})
    functions = theta.optima, theta.spacings
    return Finding("K3", {"examples": examples}, functions, _tables(m, "k3_optima", "k3_spacings"))


def covariance(m: Materials) -> Finding:
    lengths = {
        example: {row["interval"]: row["length"] for row in m.rows(f"{example}/k4_covariances")}
        for example in _examples(m)
    }
    values = {
        "lengths": lengths,
        "ratios": [own["block-diagonal"] / own["full sandwich"] for own in lengths.values()],
        "replayed": [entry.agrees for each in lengths for entry in m.where(item=f"{each}_aci")],
    }
    return Finding("K4", values, [intervals.covariances], _tables(m, "k4_covariances"))


def replaced_draws(m: Materials) -> Finding:
    functions = optimiser.replaced_draws, optimiser.shortfall
    if not m.has_dams:
        return Finding("K5", {"draws": None}, functions)
    draws = m.rows("dams/k5_replaced_draws")
    short = [row for row in m.rows("dams/k5_shortfall") if row.get("excess", 0) > 0]
    values = {
        "draws": draws,
        "excesses": {
            method: max(own)
            for method in METHODS
            if (own := [row["excess"] for row in short if row["method"] == method])
        },
        "lse": m.row("dams/k5_replaced_draws", method="lse"),
        "moved": max(
            abs(r[end] - r[f"{end}_first_ten"]) for r in draws for end in ("lower", "upper")
        ),
    }
    tables = _tables(m, "k5_replaced_draws", "k5_shortfall", "ridge")
    return Finding("K5", values, functions, tables)


def serial_dependence(m: Materials) -> Finding:
    functions = intervals.serial_correlation, intervals.share_fuller
    if not m.has_dams:
        return Finding("K6", {"series": None}, functions)
    series = m.rows("dams/k6_serial_correlation")
    months, years = (m.row("dams/k6_share", resampled=unit) for unit in ("months", "years"))
    lengths = [each.length for each in m.printed_intervals("dams")]
    values = {
        "series": series,
        "dependent": [row["series"] for row in series if row["p"] < TEST_LEVEL],
        "months": months,
        "years": years,
        "lengths": lengths,
        "shorter": [length < years["length"] for length in lengths],
    }
    return Finding("K6", values, functions, _tables(m, "k6_serial_correlation", "k6_share"))
