"""Beyond the replication: both data sets analysed again, the choice of copula, and coverage."""

import math
from dataclasses import replace
from typing import Any

from stress_strength.replication.audit.claims import TEST_LEVEL
from stress_strength.replication.audit.conclusions import LEAST_COVERAGE
from stress_strength.replication.audit.published import METHODS
from stress_strength.replication.coverage.designs import SMALLEST_N, TOLERANCE
from stress_strength.replication.report.materials import Materials
from stress_strength.replication.report.wording import (
    NEEDS_DAMS,
    Section,
    count,
    interval,
    listed,
    sentence,
    some_of,
    spread,
)
from stress_strength.replication.tables import Table

Row = dict[str, Any]

# Families this near the best AIC have some support from the data.
_RIVAL_AIC = 10
_OWN_KINDS = {
    ("system", "wald"): "the paper’s ACI",
    ("system", "log"): "its log form",
    ("system", "bias-corrected"): "its BCI",
    ("pair", "block-diagonal"): "the vignette’s asymptotic interval",
    ("pair", "percentile"): "its bootstrap",
}


def sections(m: Materials) -> dict[str, Section]:
    return {
        "shasta": _shasta(m),
        "dams": _dams(m),
        "copulas": _copulas(m),
        "coverage": _coverage(m),
    }


def recommended(m: Materials, data: str) -> Row:
    return m.row(f"extended/{data}_reanalysis", recommended="true")


def printed_intervals(m: Materials, data: str) -> list[Row]:
    """Every printed interval for the R of "shasta" or "dams". The asymptotic one is first."""
    if data == "shasta":
        places = {
            kind: [("table6", row, "R25") for row in ("MLE", f"{kind}_Lower", f"{kind}_Upper")]
            for kind in ("ACI", "BCI")
        }
    else:
        places = {"MLE, asymptotic": _in_dams("mle", "aci")} | {
            f"{method.upper()}, bootstrap": _in_dams(method, f"bootstrap_{method}")
            for method in METHODS
        }
    return [
        _interval_row(f"Printed: {name}", *(m.entry(*cell).printed.value for cell in cells))
        for name, cells in places.items()
    ]


def _in_dams(method: str, table: str) -> list[tuple[str, str, str]]:
    ends = [(f"dams_{table}", end, "R") for end in ("lower", "upper")]
    return [("dams_estimates", method, "R"), *ends]


def _interval_row(name: str, estimate: float, lower: float, upper: float) -> Row:
    return {"row": name, "R": estimate, "lower": lower, "upper": upper, "length": upper - lower}


def _beside_printed(m: Materials, data: str) -> Table:
    ours = [
        _interval_row(
            f"Ours: {row['analysis']}{' (recommended)' * row['recommended']}",
            *(row[column] for column in ("estimate", "lower", "upper")),
        )
        for row in m.rows(f"extended/{data}_reanalysis", default="true")
    ]
    rows = [*printed_intervals(m, data), *ours]
    return Table.of(rows, caption="The printed intervals for R beside ours", digits=3)


def _about_r(m: Materials, data: str, event: str) -> list[str]:
    ours, printed = recommended(m, data), printed_intervals(m, data)
    inside = ours["lower"] <= printed[0]["R"] <= ours["upper"]
    if ours["lower"] <= 0.5 <= ours["upper"]:
        side = f"The data cannot tell whether {event} more often than not."
    else:
        often = "more" if ours["lower"] > 0.5 else "less"
        side = f"The data show that {event} {often} often than not."
    return [
        f"R is estimated at {ours['estimate']:.3f}, with the interval "
        f"{interval(ours['lower'], ours['upper'])} and the one-sided lower bound "
        f"{ours['lower_bound']:.3f} ({ours['analysis']}; {ours['interval']}). The printed "
        f"estimate, {printed[0]['R']:.3f}, is {'inside' if inside else 'outside'} it. Our interval "
        f"is {spread((ours['length'] / row['length'] for row in printed), '.1f')} times as long as "
        "the printed ones.",
        side,
    ]


def _shasta(m: Materials) -> Section:
    tests = m.rows("extended/shasta_tests", analysis=recommended(m, "shasta")["analysis"])
    rejected = [f"{row['test']} (p = {row['p']:.3f})" for row in tests if row["p"] <= TEST_LEVEL]
    small = [r for r in m.rows("extended/coverage", recommended="true") if r["n"] < SMALLEST_N]
    holds = all(row["coverage"] >= LEAST_COVERAGE for row in small)
    caveats = [
        f"In simulations of Shasta’s size the interval covers "
        f"{spread((row['coverage'] for row in small), '.1%')}, so where the model is true its "
        f"level is {'about right' if holds else 'only a rough guide'}.",
        f"The model is rejected at {TEST_LEVEL:.0%} by {len(rejected)} of {len(tests)} tests: "
        f"{listed(rejected)}. No interval allows for a wrong model."
        if rejected
        else f"None of {len(tests)} tests rejects the model at {TEST_LEVEL:.0%}.",
    ]
    estimate, side = _about_r(m, "shasta", "a drought is avoided")
    analyses = m.rows("extended/shasta_reanalysis", default="true")
    estimate += (
        f" Over our {len(analyses)} analyses, from minima or both elements and with a common or a "
        f"separate shape, the estimate is {spread((row['estimate'] for row in analyses), '.3f')}."
    )
    details = [m.tables[f"extended/shasta_{name}"] for name in ("reanalysis", "estimates", "tests")]
    return Section(
        "Shasta, analysed again",
        [estimate, " ".join([side, *caveats])],
        [_beside_printed(m, "shasta"), *details],
        ["extended/shasta_reanalysis"],
    )


def _dams(m: Materials) -> Section:
    title = "The dams, analysed by year"
    if not m.has_dams:
        return Section(title, [NEEDS_DAMS], [], [])
    years = m.row("dams/k6_share", resampled="years")
    estimate, side = _about_r(m, "dams", "Terkos is fuller than Omerli")
    caveat = (
        f"With no model at all, the share of such months is {years['share']:.3f}, with the "
        f"interval {interval(years['lower'], years['upper'])}. Both intervals take the "
        f"{years['units']:.0f} years for independent draws from one distribution, so neither is a "
        "forecast under a trend."
    )
    tests = m.rows("extended/dams_ks", method="mle")
    rejected = [row["series"] for row in tests if row["p"] <= TEST_LEVEL]
    caveat += (
        f" At {TEST_LEVEL:.0%}, the KS test rejects the fitted margin of "
        f"{listed(rejected) or 'neither dam'}; it takes the months for independent, and so rejects "
        "too readily."
    )
    details = [m.tables[f"extended/dams_{name}"] for name in ("reanalysis", "ks", "dependence")]
    return Section(
        title,
        [estimate, f"{side} {caveat}"],
        [_beside_printed(m, "dams"), *details],
        ["extended/dams_reanalysis", "extended/dams_fit"],
    )


def _copulas(m: Materials) -> Section:
    sets = {"shasta": "Shasta"} | ({"dams": "the dams"} if m.has_dams else {})
    tables = [m.tables[f"extended/{data}_copulas"] for data in sets]
    figures = [f"extended/{data}_copulas" for data in sets]
    paragraphs = [_across_copulas(m, *each) for each in sets.items()]
    if "extended/studies" in m.tables:
        tables.append(m.tables["extended/studies"])
        figures.append("extended/studies")
    missing = [] if m.has_dams else [NEEDS_DAMS]
    return Section("How far R depends on the copula", paragraphs + missing, tables, figures)


def _across_copulas(m: Materials, data: str, title: str) -> str:
    fits = [row for row in m.rows(f"extended/{data}_copulas") if math.isfinite(row["aic"])]
    best = fits[0]
    rivals = [row["R"] for row in fits if row["aic"] - best["aic"] <= _RIVAL_AIC]
    reach = max(row["R"] for row in fits) - min(row["R"] for row in fits)
    length = best["upper"] - best["lower"]
    clayton = [
        f" Clayton’s, which the document uses, ranks {rank} of {len(fits)}, "
        f"{row['aic'] - best['aic']:.1f} behind in AIC, and its test of fit has p = "
        f"{row['cvm_p']:.3f}."
        for rank, row in enumerate(fits, start=1)
        if row["copula"] == "clayton" and rank > 1
    ]
    return (
        f"For {title}, R is {spread((row['R'] for row in fits), '.3f')} over "
        f"{count(len(fits), 'copula')}, and {spread(rivals, '.3f')} within {_RIVAL_AIC} of the "
        f"best AIC. The best is {best['copula']}, whose interval is {length:.3f} long, so the "
        f"choice of copula matters {'less' if reach < length else 'more'} than the sampling error."
        + "".join(clayton)
    )


def _coverage(m: Materials) -> Section:
    overview = m.rows("extended/coverage_summary")
    paragraphs = []
    for model in ("system", "pair"):
        [ours] = [row for row in overview if row["model"] == model and row["recommended"]]
        theirs = [
            f"{_OWN_KINDS[model, row['interval']]} {row['coverage']:.1%} (±"
            f"{row['coverage_se']:.1%})"
            for row in overview
            if row["model"] == model and (model, row["interval"]) in _OWN_KINDS
        ]
        paragraphs.append(
            f"For the {model}, the recommended interval ({ours['interval']}) holds the true R in "
            f"{ours['lowest']:.1%} to {ours['highest']:.1%} of the samples, over "
            f"{ours['designs']:.0f} designs with at least {ours['fewest_replications']:,.0f} each. "
            f"Pooled, with a standard error, it covers {ours['coverage']:.1%} "
            f"(±{ours['coverage_se']:.1%}), against {listed(theirs)}."
        )
    full = m.tables["extended/coverage"]
    defaults = [row for row in full.cells if row[full.columns.index("recommended")] == "true"]
    return Section(
        "How often the intervals hold the truth",
        [*paragraphs, _against_target(m)],
        [
            m.tables["extended/coverage_summary"],
            replace(full, cells=defaults, caption=f"{full.caption}: the recommended one"),
            m.tables["extended/pair_estimators"],
        ],
        ["extended/coverage"],
    )


def _against_target(m: Materials) -> str:
    level = m.simulation["settings"]["level"]
    rows = [r for r in m.rows("extended/coverage", recommended="true") if r["n"] >= SMALLEST_N]
    met = [round(abs(row["coverage"] - level), 9) <= TOLERANCE for row in rows]
    worst = max(rows, key=lambda row: abs(row["coverage"] - level))
    return (
        sentence(f"{some_of(met)} designs with n ≥ {SMALLEST_N}, boundaries and rare failures ")
        + f"included, are within {100 * TOLERANCE:g} points of {level:.0%}. The furthest is the "
        f"{worst['model']} “{worst['design']}” at n = {worst['n']:.0f}, with "
        f"{worst['coverage']:.1%}."
    )
