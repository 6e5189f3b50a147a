"""The values behind findings C5 to C8: the paper's search, its tests of fit, and its slips."""

import math
from collections import defaultdict

from stress_strength.replication.audit import (
    contradictions,
    paper_checks,
    paper_model,
    printed_patterns,
)
from stress_strength.replication.audit.claims import TEST_LEVEL
from stress_strength.replication.audit.published import CAI
from stress_strength.replication.audit.searches import under_each_search
from stress_strength.replication.audit.tolerances import Rebuilt, tolerance
from stress_strength.replication.audit.verdicts import is_within
from stress_strength.replication.cai import local_search, random_starts, shasta
from stress_strength.replication.cai.local_search_table import HIGHEST
from stress_strength.replication.cai.records import select
from stress_strength.replication.report.finding import Finding
from stress_strength.replication.report.materials import Materials
from stress_strength.replication.report.sheets import place_text
from stress_strength.report.tables import Table, header


def minima(m: Materials) -> Finding:
    maxima, fits = m.checks["maxima"], m.simulation["fits"]
    searches = m.searches
    example = m.entry("table5", "ER", "theta_1", "7,4,4,3").key
    means = select(m.simulation["cells"], item="table5", row="MLE")
    around = m.rows("extended/cai_random_starts", quantity="theta")
    values = {
        "printed_errors": [math.sqrt(e.printed.value) for e in m.where(item="table5", row="ER")],
        "our_errors": [c["root"] for c in select(m.simulation["cells"], item="table5", row="ER")],
        "errors": {name: [c["root"] for c in s.of_theta("ER")] for name, s in searches.items()},
        "searches": searches,
        "changes": {name: each.changes(searches[HIGHEST]) for name, each in searches.items()},
        "samples": m.local["replications"],
        "failed_searches": max(cell["replications"] - cell["used"] for cell in m.local["cells"]),
        "example": {name: each.at(example)[0]["root"] for name, each in searches.items()},
        "from_the_truth": [
            cell["root"]
            for cell in select(searches["free"].cells, row="ER", column="theta", printed=True)
        ],
        "from_around": {
            distance: [row["rmse"] for row in select(around, distance=distance)]
            for distance in random_starts.DISTANCES
        },
        "maxima": maxima,
        "moved": max(row["largest_move_of_R"] for row in maxima),
        "limit": m.simulation["settings"]["largest_theta"],
        "at_limit": [fit["theta_limit"] / fit["replications"] for fit in fits],
        "failed": sum(fit["failed"] for fit in fits),
        "fits": sum(fit["replications"] for fit in fits),
        "mean_ratios": [cell["value"] / cell["truth"] for cell in means],
        "median_ratios": [cell["median"] / cell["truth"] for cell in means],
        "both": m.checks["table6"]["both_elements"],
    }
    by_search = [
        {"design": entry.key.design, "column": header(entry.key.column), "row": entry.key.row}
        | {"printed": entry.printed.value}
        | {name: each.at(entry.key)[0]["value"] for name, each in searches.items()}
        for entry in m.where(item="table5")
    ]
    missed = (
        f"Equal rates and missed are shares. A miss is by over {paper_model.MISSED_BY} in log L."
    )
    tables = [
        Table.of(by_search, caption="Table 5 under each search", digits=2),
        Table.of(
            maxima,
            caption="A start at the truth against a dense search, for k = 4",
            note=missed,
            digits={"equal_rates": 2, "missed": 2, "largest_theta": 1},
        ),
        m.tables["extended/cai_random_starts"],
        m.tables["extended/cai_fits"],
    ]
    functions = (
        local_search.nearest_maximum,
        under_each_search,
        random_starts.estimates,
        paper_model.several_maxima,
    )
    return Finding("C5", values, functions, tables)


def tests_of_fit(m: Materials) -> Finding:
    margins, resamples = m.shasta["margins"], m.shasta["settings"]["resamples"]
    printed = {name: m.entry("diagnostics", name, "p") for name in margins}
    values = {
        "p_values": {name: fit["bootstrap_p_value"] for name, fit in margins.items()},
        "rejected": [n for n, fit in margins.items() if fit["bootstrap_p_value"] <= TEST_LEVEL],
        "rebuilt": [entry.agrees for entry in printed.values()],
        "resamples": resamples,
        "shape": m.entry("diagnostics", "T", "alpha"),
        "rate": m.entry("diagnostics", "T", "lambda"),
        "others_agree": all(m.entry("diagnostics", "T", c).agrees for c in ("lambda", "ks", "p")),
        "rate_at_printed_shape": m.checks["stress_rate_at_printed_shape"],
    }
    rows = [
        {"variable": name, "ks": fit["ks"], "printed_p": printed[name].printed.text}
        | {"p_known": fit["p_value"], "p_fitted": (p := fit["bootstrap_p_value"])}
        | {"se": math.sqrt(p * (1 - p) / resamples), "failed_draws": fit["failed_draws"]}
        for name, fit in margins.items()
    ]
    headers = {"p_known": "p, parameters known", "p_fitted": "p, parameters fitted"}
    table = Table.of(rows, caption="Tests of the Weibull fits to Shasta", headers=headers)
    return Finding("C6", values, [shasta.weibull_fit, paper_checks.stress_rate], [table])


def slips(m: Materials) -> Finding:
    impossible = [entry for entry in m.entries if entry.finding == "C7"]
    kinds: dict[str, list[str]] = defaultdict(list)
    lopsided = []
    for entry in m.where(document=CAI, row="MLE"):
        if entry.key.item == "table6":
            kinds[printed_patterns.centring(entry.key, m.published)] += [header(entry.key.column)]
        elif entry.key.item != "table5":
            lopsided.append(printed_patterns.centring(entry.key, m.published) == "low")
    values = {
        "are_ignored": [entry.key.column.endswith("_ignored") for entry in impossible],
        "masses": m.checks["equation_10"],
        "kinds": kinds,
        "lopsided": lopsided,
        "risks_agree": [entry.agrees for entry in m.where(row="ER")],
        "roots_agree": _risks_agree_as_roots(m),
    }
    rows = [
        {"where": place_text(entry.key), "printed": entry.printed.text, "why": entry.reason}
        for entry in impossible
    ]
    tables = [Table.of(rows, caption="Printed numbers that contradict the paper")] if rows else []
    functions = contradictions.contradictions, paper_model.mass_of_equation_10
    return Finding("C7", values, functions, tables)


def _risks_agree_as_roots(m: Materials) -> list[bool]:
    found = []
    for cell in select(m.simulation["cells"], printed=True, row="ER"):
        entry = m.entry(cell["item"], "ER", cell["column"], cell["design"])
        root = Rebuilt(cell["root"], cell["root_se"] or math.nan, cell["used"])
        allowed = tolerance(entry.key, entry.printed, {entry.key: root})
        found.append(is_within(entry.printed.value, root.value, allowed))
    return found


def tables_disagree(m: Materials) -> Finding:
    functions = printed_patterns.theta_in_two_tables, printed_patterns.stress_rate_across_tables
    thetas, rates = (function(m.published) for function in functions)
    smallest = rates[0].first.design
    ours = [entry.ours for entry in m.where(design=smallest, row="MLE", column="lambda3")]
    # The tables might be for different k. This is how far k moves our own mean of θ̂.
    by_k = [[cell["value"] for cell in m.searches["within 1"].at(p.second)] for p in thetas]
    values = {
        "thetas": thetas,
        "rates": rates[0],
        "published": m.published,
        "our_rates": ours,
        "gaps": [abs(m.published[p.first].value - m.published[p.second].value) for p in thetas],
        "moved_by_k": max(max(means) - min(means) for means in by_k),
    }
    return Finding("C8", values, functions)
