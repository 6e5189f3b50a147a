"""The values behind findings C1 to C4: the paper's true values, its Table 6 and its intervals."""

import math
from collections import defaultdict
from statistics import median

from stress_strength.replication.audit import paper_checks, paper_model, places, printed_patterns
from stress_strength.replication.audit.published import SYSTEM_PARAMETERS
from stress_strength.replication.audit.table import expected_lengths
from stress_strength.replication.cai import designs, summary
from stress_strength.replication.cai.records import select
from stress_strength.replication.report.finding import Finding
from stress_strength.replication.report.materials import Materials
from stress_strength.replication.report.sheets import title_of
from stress_strength.report.tables import Table, header

# An interval at 95% is plainly too short if it holds the truth less often than this.
LOW_COVERAGE = 0.9


def true_values(m: Materials) -> Finding:
    checks = m.checks["true_reliability"]
    entries = [m.by_key[places.true_reliability_of(c["table"], c["column"])] for c in checks]
    rows = [
        {"design": entry.key.design, "theta": places.CAPTIONS[check["table"]][1]}
        | {"quantity": header(check["column"]), "printed": entry.printed.text}
        | {name: check[name] for name in ("integral", "counted", "independent")}
        for entry, check in zip(entries, checks, strict=True)
    ]
    of_r24 = [entry for entry in entries if entry.key.column == "R24"]
    means, first = m.where(row="MLE", column="R24"), entries[0]
    first_means = [entry.printed for entry in m.where(item="table1", row="MLE", column="R13")]
    values = {
        "wrong": [not entry.agrees for entry in entries],
        "excesses": [entry.printed.value - entry.ours for entry in of_r24],
        "above_r13": [printed_patterns.exceeds_easier_system(e.key, m.published) for e in of_r24],
        "means_above": [printed_patterns.exceeds_easier_system(e.key, m.published) for e in means],
        "counting_gap": max(abs(check["counted"] - check["integral"]) for check in checks),
        "systems": checks[0]["systems"],
        "first": first,
        "first_r24": of_r24[0],
        "first_means": [mean.text for mean in first_means],
        "nearer_ours": [
            abs(mean.value - first.ours) < abs(mean.value - first.printed.value)
            for mean in first_means
        ],
    }
    note = (
        "Counted is the share of simulated systems that held. Independent is R at θ = 0. The "
        "text’s design (1, 2, 3, 4) is read as (1, 2, 4, 3), as in the captions."
    )
    table = Table.of(rows, caption="The true reliabilities, three ways", note=note, digits=4)
    functions = paper_checks.true_reliabilities, printed_patterns.exceeds_easier_system
    return Finding("C1", values, functions, [table])


def shasta_fit(m: Materials) -> Finding:
    checks, printed_r = m.checks["table6"], m.entry("table6", "MLE", "R25").printed
    printed, best, equation = checks["printed"], checks["maximum"], m.checks["equation_18"]
    shortfall = best["loglik"] - printed["loglik"]
    values = {
        "printed": printed,
        "best": best,
        "shortfall": shortfall,
        "is_short": shortfall > paper_model.MISSED_BY,
        "printed_r": printed_r,
        "r_follows": abs(printed["reliability"] - printed_r.value) <= printed_r.unit,
        "equation": equation,
        "shape_gap": max(abs(each - equation["simulated_shape"]) for each in equation["shapes"]),
        "is_at_simulated_shape": (
            min(equation["shapes"]) <= equation["simulated_shape"] <= max(equation["shapes"])
        ),
        "profile": checks["profile"],
        "printed_interval": m.printed_intervals("shasta")[0],
    }
    columns = [*SYSTEM_PARAMETERS, "loglik", "reliability"]
    fits = {"printed": printed, "maximum": best, "standard error": checks["standard_errors"]}
    rows = [{"row": name} | {c: fit.get(c) for c in columns} for name, fit in fits.items()]
    table = Table.of(rows, caption="The fit to Shasta’s minima", headers={"reliability": "R(2,5)"})
    return Finding("C2", values, [paper_checks.table6, paper_checks.equation_18], [table])


def ignored_dependence(m: Materials) -> Finding:
    checks, entry = m.checks["table6"], m.entry("table6", "MLE", "R25_ignored")
    readings = {
        "rates kept": checks["printed"]["ignored"],
        "refitted": checks["independent"]["reliability"],
    }
    ways = {
        way: select(m.simulation["ignoring"], dependence=way) for way in ("modelled", *readings)
    }
    values = {
        "printed": entry.printed.text,
        "readings": readings,
        "fits": {
            way: abs(value - entry.printed.value) <= (entry.tolerance or 0)
            for way, value in readings.items()
        },
        "numbers": sum(entry.key.column.endswith("_ignored") for entry in m.entries),
        "below": [
            entry.printed.value < m.published[entry.key._replace(column=column)].value
            for column in ("R13", "R24")
            for entry in m.where(row="MLE", column=f"{column}_ignored")
        ],
        "biases": {way: [row["bias"] for row in ways[way]] for way in readings},
        "risk_ratios": {
            way: [a["risk"] / b["risk"] for a, b in zip(ways[way], ways["modelled"], strict=True)]
            for way in readings
        },
    }
    functions = summary.ways_of_ignoring, paper_checks.table6
    return Finding("C3", values, functions, [m.tables["extended/cai_ignoring_dependence"]])


def interval_lengths(m: Materials) -> Finding:
    expected = expected_lengths(m.checks)
    ratios = {key: m.published[key].value / length for key, length in expected.items()}
    simulated = {key: ratio for key, ratio in ratios.items() if key.item != "table6"}
    of_parameters = [r for key, r in simulated.items() if key.column in SYSTEM_PARAMETERS]
    # A normal interval that is shortened by this ratio holds the truth this often.
    coverage = [math.erf(paper_model.Z_95 * ratio / math.sqrt(2)) for ratio in of_parameters]
    example = m.entry("table1", "ACI_Length", "lambda3", f"n={designs.SIZES[-1]}")
    rate = places.true_parameters("table1")["lambda3"]
    values = {
        "shorter": [ratio < 1 for ratio in of_parameters],
        "typical": median(of_parameters),
        "of_r": [ratio for key, ratio in simulated.items() if places.is_probability(key)],
        "of_table6": [ratio for key, ratio in ratios.items() if key.item == "table6"],
        "shrinkage": printed_patterns.shrinkage(m.published),
        "sizes": designs.SIZES,
        "root_n": math.sqrt(designs.SIZES[0] / designs.SIZES[-1]),
        "rate": rate,
        "by_hand": 2 * paper_model.Z_95 * rate / math.sqrt(designs.SIZES[-1]),
        "example": example.printed.text,
        "expected": [expected[example.key._replace(column=name)] for name in SYSTEM_PARAMETERS],
        "low_coverage": LOW_COVERAGE,
        "undercovering": [share < LOW_COVERAGE for share in coverage],
    }
    rows: dict[tuple[str, ...], dict[str, float]] = defaultdict(dict)
    for key, length in expected.items():
        for row, value in (("expected", length), ("printed", m.published[key].value)):
            rows[title_of(key.item), key.design, row][key.column] = value
    table = Table.of(
        ({"table": item, "design": n, "row": row} | own for (item, n, row), own in rows.items()),
        caption="Lengths of 95% Wald intervals, expected and printed",
        note="In Tables 1–4 those of the parameters are for k = 4, the more informative system.",
        digits=3,
    )
    functions = paper_model.expected_lengths, printed_patterns.shrinkage
    return Finding("C4", values, functions, [table])
