"""Findings K1 to K6, from the evidence that the replay writes."""

from collections.abc import Iterator

from stress_strength.replication.audit.attribution import UNEXPLAINED
from stress_strength.replication.audit.claims import TEST_LEVEL
from stress_strength.replication.audit.published import METHODS
from stress_strength.replication.report.materials import Materials
from stress_strength.replication.report.sheets import place_text
from stress_strength.replication.report.wording import (
    NEEDS_DAMS,
    Finding,
    count,
    interval,
    listed,
    sentence,
    some_of,
    spread,
)
from stress_strength.replication.tables import Table

_EXAMPLES = {"simulated": "the simulated example", "dams": "the dams"}


def _examples(m: Materials) -> Iterator[tuple[str, str]]:
    return (each for each in _EXAMPLES.items() if m.has_dams or each[0] != "dams")


def _tables(m: Materials, *names: str) -> list[Table]:
    wanted = [f"{example}/{name}" for name in names for example in _EXAMPLES]
    return [m.tables[name] for name in wanted if name in m.tables]


def _replayed(m: Materials, *methods: str) -> list[bool]:
    """Whether the replay gives each printed θ under these methods."""
    return [
        m.entry(f"{example}_estimates", method, "theta").agrees
        for example, _ in _examples(m)
        for method in methods
    ]


def one_step(m: Materials) -> Finding:
    steps = {
        (example, title, method): m.row(f"{example}/k1_one_step", method=method)
        for example, title in _examples(m)
        for method in ("lse", "wlse")
    }
    replayed = _replayed(m, "lse", "wlse")
    gaps = [abs(row["printed_step"] - row["correct_step"]) for row in steps.values()]
    moves = [abs(row["R_printed_step"] - row["R_full_minimum"]) for row in steps.values()]
    return Finding(
        "K1",
        "The one-step estimate of θ",
        sentence(f"{some_of(replayed)} printed θ under LSE and WLSE follow from a second ")
        + f"derivative that is not the copula’s; the right one moves them by {spread(gaps)}.",
        [
            " ".join(
                f"For {title} under {method.upper()}, the printed θ is "
                f"{m.entry(f'{example}_estimates', method, 'theta').printed.value:.3f}, a correct "
                f"step gives {row['correct_step']:.3f}, and the minimum is "
                f"{row['full_minimum']:.3f}."
                for (example, title, method), row in steps.items()
            )
        ],
        "The Newton step from Kendall’s θ has C·[(ln S/θ² + S′/(θS))² − 2 ln S/θ³ − S′²/(θS²) + "
        "S″/(θS)] in place of ∂²C/∂θ², where S = u^−θ + v^−θ − 1."
        if all(replayed)
        else "Unknown, where the replay does not give the printed value.",
        f"Going to the minimum moves R by {spread(moves, '.4f')}. The margins do not depend on θ.",
        _tables(m, "k1_one_step"),
    )


def weights(m: Materials) -> Finding:
    samples = [row for example, _ in _examples(m) for row in m.rows(f"{example}/k2_weights")]
    dominated = [row for row in samples if row["share_uncapped"] > 0.5]
    shifts = [
        abs(given["rank_weights"] - shuffled["rank_weights"])
        for example, _ in _examples(m)
        for given, shuffled in [m.rows(f"{example}/k2_row_order")]
    ]
    replayed = _replayed(m, "wlse")
    return Finding(
        "K2",
        "The weights for θ under WLSE",
        sentence(f"{some_of(replayed)} printed θ under WLSE came from other weights than the ")
        + "vignette states.",
        [
            "The vignette weights each row by its number. With that formula, shuffling the rows "
            f"moves θ by {spread(shifts, '.3f')}. The replay uses 1/(Ĥ(1 − Ĥ) + 10⁻⁶), where Ĥ is "
            "the joint empirical distribution function, and the step of K1.",
            f"Under these weights the heaviest observation has "
            f"{spread((row['share_uncapped'] for row in samples), '.1%')} of the total, over the "
            "data and the printed bootstrap’s resamples. With Ĥ capped at n/(n + 1), as in the "
            f"library, it has {spread((row['share_capped'] for row in samples), '.1%')}.",
        ],
        "The tables follow other weights than the vignette’s formula."
        if all(replayed)
        else "Unknown.",
        f"One observation outweighs all the others in {count(len(dominated), 'sample')} of "
        f"{len(samples)}: {sum(row['sample'] != 'data' for row in dominated)} among the resamples, "
        f"and {sum(row['sample'] == 'data' for row in dominated)} among the data sets.",
        _tables(m, "k2_weights", "k2_row_order"),
    )


def spacings(m: Materials) -> Finding:
    optima = {example: m.row(f"{example}/k3_optima") for example, _ in _examples(m)}
    found, moves = [], []
    for example, title in _examples(m):
        rows = {row["estimate"]: row for row in m.rows(f"{example}/k3_spacings")}
        theta, own = {name: row["theta"] for name, row in rows.items()}, optima[example]
        formula, shuffled = theta["vignette's formula"], theta["vignette's formula, y shuffled"]
        ours = theta["optimum next to Kendall's"]
        moves.append(abs(rows["library"]["R"] - own["printed_R"]))
        found.append(
            f"For {title}, the printed θ = {own['printed_theta']:.5f} "
            f"{'is' if own['is_local_optimum'] else 'is not'} one of {own['local_optima']:.0f} "
            f"local optima. It gives R = {own['R_at_printed_theta']:.5f}, for the printed "
            f"{own['printed_R']:.5f}. Our search ends at {ours:.5f}, and the best optimum is at "
            f"{theta['best optimum']:.1f}. The vignette’s own formula gives {formula:.3f}, and "
            f"{'the same' if formula == shuffled else f'{shuffled:.3f}'} when the stresses are "
            "shuffled."
        )
    return Finding(
        "K3",
        "θ under maximum product of spacings",
        "The criterion for θ has "
        f"{spread((own['local_optima'] for own in optima.values()), '.0f')} local optima, so the "
        "estimate depends on the optimiser’s path.",
        found,
        "The tables use the spacings of the sorted C(u, v), which has a new optimum wherever two "
        "values cross. Another optimiser ends at another one, in each resample too."
        if all(own["is_local_optimum"] for own in optima.values())
        else "Unknown, where the printed θ is no optimum of the replayed criterion.",
        "The library takes θ by likelihood on the same margins, which moves R by "
        f"{spread(moves, '.4f')}.",
        _tables(m, "k3_optima", "k3_spacings"),
    )


def covariance(m: Materials) -> Finding:
    found, ratios, replayed = [], [], []
    for example, title in _examples(m):
        length = {row["interval"]: row["length"] for row in m.rows(f"{example}/k4_covariances")}
        ratios.append(length["block-diagonal"] / length["full sandwich"])
        replayed += [entry.agrees for entry in m.where(item=f"{example}_aci")]
        found.append(
            f"For {title}, the interval for R is {length['block-diagonal']:.4f} long under the "
            f"block-diagonal covariance, {length['full sandwich']:.4f} under the full sandwich, "
            f"and {length['bootstrap']:.4f} when we replay its bootstrap at greater length."
        )
    side = "on the safe side" if min(ratios) > 1 else "not always on the safe side"
    return Finding(
        "K4",
        "The asymptotic covariance",
        "Treating the two margins’ estimates as independent makes the interval for R "
        f"{spread(ratios)} times as long as the full sandwich does.",
        [sentence(f"{some_of(replayed)} numbers of the asymptotic tables are replayed."), *found],
        "The covariance D⁻¹MD⁻ᵀ has a block-diagonal M, although dependent data correlate the "
        "margins’ scores."
        if all(replayed)
        else "Unknown, where the replay does not give the printed value.",
        f"In these samples the error is {side}. It does not touch the estimates.",
        _tables(m, "k4_covariances"),
    )


def replaced_draws(m: Materials) -> Finding:
    title = "The dams’ bootstrap draws"
    if not m.has_dams:
        return Finding("K5", title, NEEDS_DAMS, [], "", "", [])
    draws = m.rows("dams/k5_replaced_draws")
    short = [row for row in m.rows("dams/k5_shortfall") if row.get("excess", 0) > 0]
    proven = {row["method"] for row in short}
    differing = {
        method
        for method in METHODS
        for entry in m.where(item=f"dams_bootstrap_{method}")
        if (entry.verdict, entry.finding) == ("differs", "K5")
    }
    moves = [abs(row[end] - row[f"{end}_first_ten"]) for row in draws for end in ("lower", "upper")]
    heaviest = max(draws, key=lambda row: row["mass_at_zero"])
    causes = [
        f"Under {method.upper()}, no set of minima on our replayed resamples gives the printed "
        "bounds. If those are the R package’s resamples, one of its fits stayed at least "
        f"{max(r['excess'] for r in short if r['method'] == method):.4f} above the minimum."
        if method in proven
        else f"The cause of the differences under {method.upper()} is unknown."
        for method in sorted(differing)
    ]
    return Finding(
        "K5",
        title,
        f"{sum(row['replaced'] for row in draws):.0f} of the "
        f"{sum(row['drawn'] for row in draws):.0f} resamples drawn were replaced without notice.",
        [
            "The replay needs the list of the draws that were kept, as a recorded input. It has "
            + listed(f"{r['replaced']:.0f} replaced under {r['method'].upper()}" for r in draws)
            + f". Our optimiser fails on {sum(row['failed_here'] for row in draws):.0f} of the "
            "draws.",
            f"Under {heaviest['method'].upper()}, Omerli’s fit has b = {heaviest['b2']:.5f} and "
            f"{heaviest['mass_at_zero']:.1%} of its mass at zero. "
            f"{heaviest['underflowing']:.0f} of its {heaviest['drawn']:.0f} resamples hold a value "
            "that underflows.",
        ],
        " ".join(causes) or "With the recorded draws there is no difference to explain.",
        f"Keeping the first ten draws instead moves a bound for R by up to {max(moves):.3f}.",
        _tables(m, "k5_replaced_draws", "k5_shortfall", "ridge"),
    )


def serial_dependence(m: Materials) -> Finding:
    title = "The independence of the months"
    if not m.has_dams:
        return Finding("K6", title, NEEDS_DAMS, [], "", "", [])
    series = m.rows("dams/k6_serial_correlation")
    months, years = (m.row("dams/k6_share", resampled=unit) for unit in ("months", "years"))
    dependent = [row["series"] for row in series if row["p"] < TEST_LEVEL]
    printed = [e.printed.value for e in m.where(row="length", column="R") if "dams" in e.key.item]
    return Finding(
        "K6",
        title,
        "Successive months correlate at "
        + listed(f"{row['correlation']:.2f} ({row['series']})" for row in series)
        + "; every printed interval takes them for independent.",
        [
            f"The Ljung–Box test rejects independence for {listed(dependent) or 'neither dam'}. "
            f"Terkos is fuller in {months['share']:.1%} of the {months['units']:.0f} months. "
            f"Resampling months gives {interval(months['lower'], months['upper'], 2)} for that "
            f"share, and resampling the {years['units']:.0f} years "
            f"{interval(years['lower'], years['upper'], 2)}."
        ],
        "A reservoir’s level carries over from one month to the next."
        if dependent
        else "The test finds no dependence to explain.",
        sentence(f"{some_of(length < years['length'] for length in printed)} printed intervals ")
        + f"for R ({spread(printed)} long) are shorter than that share’s interval by years "
        f"({years['length']:.2f}).",
        _tables(m, "k6_serial_correlation", "k6_share"),
    )


def unexplained(m: Materials) -> list[Finding]:
    """A finding of its own, only if the replay leaves a difference that no other accounts for."""
    entries = [entry for entry in m.entries if entry.finding == UNEXPLAINED]
    if not entries:
        return []
    gist = f"The replay misses {count(len(entries), 'number')} for no cause that we found."
    found = [f"{listed(place_text(entry.key) for entry in entries)}."]
    return [
        Finding(UNEXPLAINED, "Other differences in the vignette", gist, found, "Unknown.", "", [])
    ]
