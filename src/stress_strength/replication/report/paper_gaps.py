"""Findings C5 to C7: what the paper's data can show, its tests of fit, and its slips."""

import math

from stress_strength.replication.audit import places
from stress_strength.replication.audit.claims import TEST_LEVEL
from stress_strength.replication.audit.paper_model import MISSED_BY
from stress_strength.replication.audit.published import CAI, SYSTEM_PARAMETERS
from stress_strength.replication.audit.tolerances import Rebuilt, tolerance
from stress_strength.replication.audit.verdicts import Entry, is_within
from stress_strength.replication.cai.records import select
from stress_strength.replication.report.materials import Materials
from stress_strength.replication.report.paper_findings import NOTHING_TO_EXPLAIN, SAME_R
from stress_strength.replication.report.sheets import place_text
from stress_strength.replication.report.wording import (
    Finding,
    count,
    listed,
    sentence,
    some_of,
    spread,
)
from stress_strength.replication.tables import Table, header


def minima(m: Materials) -> Finding:
    searches, fits = m.checks["maxima"], m.simulation["fits"]
    both, limit = m.checks["table6"]["both_elements"], m.simulation["settings"]["largest_theta"]
    moved = max(row["largest_move_of_R"] for row in searches)
    means, risks = (select(m.simulation["cells"], item="table5", row=r) for r in ("MLE", "ER"))
    printed_roots = [math.sqrt(e.printed.value) for e in m.where(item="table5", row="ER")]
    shares = {
        name: spread((fit[name] / fit["replications"] for fit in fits), ".1%")
        for name in ("theta_zero", "theta_limit")
    }
    return Finding(
        "C5",
        "What minima say about λ₁, λ₂ and θ",
        "From minima, θ̂ has a root mean square error of "
        f"{spread((c['root'] for c in risks), '.1f')}, where Table 5 implies "
        f"{spread(printed_roots, '.1f')}.",
        [
            "The likelihood of the minima is symmetric in λ₁ and λ₂, and flat in θ when a rate "
            f"goes to 0. In {count(searches[0]['samples'], 'sample')} of each of {len(searches)} "
            "designs, the rates came out equal in "
            f"{spread((r['equal_rates'] for r in searches), '.0%')}. A search from the true "
            "values, like the paper’s, missed a higher maximum in "
            f"{spread((r['missed'] for r in searches), '.0%')}.",
            f"Our search stops at θ = {limit:g}. Of each design’s fits, {shares['theta_limit']} "
            f"end there and {shares['theta_zero']} at θ = 0; "
            f"{sum(fit['failed'] for fit in fits):,} of all "
            f"{sum(fit['replications'] for fit in fits):,} failed. In Table 5 the mean of θ̂ is "
            f"{spread((c['value'] / c['truth'] for c in means), '.1f')} times the truth, and its "
            f"median {spread((c['median'] / c['truth'] for c in means), '.1f')} times.",
            "The Shasta data record both elements. Their full likelihood gives "
            + ", ".join(f"{header(name)} = {both[name]:.3f}" for name in SYSTEM_PARAMETERS)
            + f" and R = {both['reliability']:.4f}, with log L = {both['loglik']:.4f}.",
        ],
        "The means and risks of these three estimates depend on the search and its limits, and the "
        "paper states no limits. Whether that accounts for all of the difference is unknown.",
        f"R̂ moved by at most {moved:.3f} between maxima, so the choice among them "
        f"{'matters little' if moved < SAME_R else 'matters'} for R. Verdict on the claim that θ "
        f"is well estimated: {m.conclusions['theta'].outcome}.",
        [
            Table.of(
                searches,
                caption="A start at the truth against a dense search, for k = 4",
                note=f"Equal rates and missed are shares. A miss is by over {MISSED_BY} in log L.",
                digits={"equal_rates": 2, "missed": 2, "largest_theta": 1},
            ),
            m.tables["extended/cai_fits"],
        ],
    )


def tests_of_fit(m: Materials) -> Finding:
    margins, resamples = m.shasta["margins"], m.shasta["settings"]["resamples"]
    printed = {name: m.entry("diagnostics", name, "p") for name in margins}
    rejected = [name for name, fit in margins.items() if fit["bootstrap_p_value"] <= TEST_LEVEL]
    rows = [
        {"variable": name, "ks": fit["ks"], "printed_p": printed[name].printed.text}
        | {"p_known": fit["p_value"], "p_fitted": (p := fit["bootstrap_p_value"])}
        | {"se": math.sqrt(p * (1 - p) / resamples), "failed_draws": fit["failed_draws"]}
        for name, fit in margins.items()
    ]
    rebuilt = [entry.agrees for entry in printed.values()]
    return Finding(
        "C6",
        "The Kolmogorov–Smirnov p-values",
        "Allowing for the fitted parameters, the Weibull is rejected at "
        f"{TEST_LEVEL:.0%} for {listed(rejected) or 'no variable'}.",
        [
            sentence(f"{some_of(rebuilt)} printed p-values are those of a test with known ")
            + "parameters. Fitting pulls the curve towards the data, which such a test overlooks. "
            f"A parametric bootstrap with {resamples:,} resamples gives "
            + listed(f"{fit['bootstrap_p_value']:.3f} for {name}" for name, fit in margins.items())
            + ". Both tests take the observations for independent.",
        ],
        "The test treats estimated parameters as known." if any(rebuilt) else "Unknown.",
        f"The data speak against the Weibull for {listed(rejected)}, and every estimate of R for "
        "Shasta assumes it."
        if rejected
        else "The conclusion that the Weibull fits is not overturned.",
        [
            Table.of(
                rows,
                caption="KS tests of the Weibull fits to Shasta",
                headers={"p_known": "p, parameters known", "p_fitted": "p, parameters fitted"},
            )
        ],
    )


def slips(m: Materials) -> Finding:
    own = [entry for entry in m.entries if entry.finding == "C7"]
    impossible = [entry for entry in own if entry.verdict == "impossible"]
    unexplained = [entry for entry in own if entry.verdict == "differs"]
    in_text = [
        f"In the text, {place_text(e.key)} is printed as {e.printed.text}, and we get "
        f"{e.rebuilt.value:.4f}."
        for e in unexplained
        if e.key.item == "diagnostics" and e.rebuilt
    ]
    masses = m.checks["equation_10"].values()
    is_density = all(math.isclose(mass["printed"], 1, abs_tol=1e-3) for mass in masses)
    rows = [
        {"where": place_text(entry.key), "printed": entry.printed.text, "why": entry.reason}
        for entry in impossible
    ]
    return Finding(
        "C7",
        "Slips, gaps and the remaining differences",
        f"{count(len(impossible), 'further number')} cannot be right as printed, and "
        f"{len(unexplained):,} differ in ways that no other finding describes.",
        [
            f"Equation 10 {'may be' if is_density else 'is not'} the joint density: in the designs "
            f"of Tables 1–4 it integrates to {spread(mass['printed'] for mass in masses)}, where "
            f"the copula’s density gives {spread(mass['correct'] for mass in masses)}. The "
            "likelihood does not use it.",
            *in_text,
            _about_risks(m),
            _about_kinds(m),
            "The paper leaves open the number of bootstrap resamples, and whether the parameter "
            "columns are for k = 3 or k = 4; we print k = 4. Its copula joins survival functions, "
            "where the vignette’s joins distribution functions.",
        ],
        f"Unknown. This finding collects the {count(len(unexplained), 'difference')} that no other "
        "accounts for."
        if unexplained
        else NOTHING_TO_EXPLAIN,
        f"Of the self-contradictory numbers, {some_of(map(_is_ignored, impossible))} are in the R̃ "
        "columns, on which the comparison with ignored dependence rests."
        if impossible
        else "None.",
        [Table.of(rows, caption="Printed numbers that contradict the paper")] if rows else [],
    )


def _is_ignored(entry: Entry) -> bool:
    return entry.key.column.endswith("_ignored")


def _about_risks(m: Materials) -> str:
    as_square, as_root = [], []
    for cell in select(m.simulation["cells"], printed=True, row="ER"):
        entry = m.entry(cell["item"], "ER", cell["column"], cell["design"])
        root = Rebuilt(cell["root"], cell["root_se"] or math.nan, cell["used"])
        allowed = tolerance(entry.key, entry.printed, {entry.key: root})
        as_square.append(entry.agrees)
        as_root.append(is_within(entry.printed.value, root.value, allowed))
    return (
        f"ER is defined as a mean square. Read so, {some_of(as_square)} printed values agree with "
        f"ours; read as its root, {some_of(as_root)} do."
    )


def _about_kinds(m: Materials) -> str:
    """A Wald interval has its estimate at the mean of its bounds; a log one, at the geometric."""
    logs, walds, lopsided = [], [], []
    for entry in m.where(document=CAI, row="MLE"):
        if entry.key.item == "table5":
            continue
        bounds = places.bounds_of(entry.key._replace(row="ACI_Length"))
        lower, upper = (m.by_key[bound].printed.value for bound in bounds)
        estimate, slack = entry.printed.value, 2 * entry.printed.unit
        if entry.key.item != "table6":
            lopsided.append((lower + upper) / 2 < estimate - slack)
        elif abs((lower + upper) / 2 - estimate) <= slack:
            walds.append(header(entry.key.column))
        elif abs(math.sqrt(abs(lower * upper)) - estimate) <= slack:
            logs.append(header(entry.key.column))
    return (
        "The ACI rows do not say whether they are Wald or log intervals. Those of Table 6 are "
        f"centred like Wald intervals for {listed(walds) or 'no column'}, and like log intervals "
        f"for {listed(logs) or 'no column'}. Neither kind has its midpoint below its estimate, as "
        f"{some_of(lopsided)} in Tables 1–4 do; we rebuild those as Wald intervals."
    )
