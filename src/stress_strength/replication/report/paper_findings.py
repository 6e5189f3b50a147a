"""Findings C1 to C4: the paper's true values, its fit to Shasta, and its intervals."""

import math

from stress_strength.replication.audit import places
from stress_strength.replication.audit.claims import TEST_LEVEL
from stress_strength.replication.audit.paper_model import MISSED_BY, Z_95
from stress_strength.replication.audit.published import SIMULATION_TABLES, SYSTEM_PARAMETERS
from stress_strength.replication.cai.records import select
from stress_strength.replication.report.materials import Materials
from stress_strength.replication.report.wording import (
    Finding,
    interval,
    listed,
    sentence,
    some_of,
    spread,
)
from stress_strength.replication.tables import Table, header

NOTHING_TO_EXPLAIN = "There is no difference to explain."
# Two values of R this near lead to the same decision.
SAME_R = 0.05


def true_values(m: Materials) -> Finding:
    checks = m.checks["true_reliability"]
    entries = [m.by_key[places.true_reliability_of(c["table"], c["column"])] for c in checks]
    pairs = list(zip(entries, checks, strict=True))
    wrong = [(entry, check) for entry, check in pairs if not entry.agrees]
    means = [
        entry.printed.value > m.by_key[entry.key._replace(column="R13")].printed.value
        for entry in m.where(row="MLE", column="R24")
    ]
    rows = [
        {"design": entry.key.design, "theta": places.CAPTIONS[check["table"]][1]}
        | {"quantity": header(check["column"]), "printed": entry.printed.text}
        | {name: check[name] for name in ("integral", "counted", "independent")}
        for entry, check in pairs
    ]
    note = (
        f"Counted is the share of {checks[0]['systems']:,} simulated systems that held. "
        "Independent is R at θ = 0. The text’s design (1, 2, 3, 4) is read as (1, 2, 4, 3), as in "
        "the captions."
    )
    gaps = spread((entry.printed.value - check["integral"] for entry, check in wrong), "+.3f")
    return Finding(
        "C1",
        "The true reliabilities",
        sentence(f"{some_of(not e.agrees for e in entries)} printed true values disagree with ")
        + "equation 13.",
        [
            "Counting the simulated systems that hold, which uses no integral, comes within "
            f"{max(abs(c['counted'] - c['integral']) for c in checks):.4f} of our integrals.",
            "Two survivors out of four imply one among the first three, so R(2,4) cannot exceed "
            "R(1,3). The printed true R(2,4) does so in "
            f"{some_of(e.verdict == 'impossible' for e in entries if e.key.column == 'R24')} "
            f"designs, and its printed mean estimate in {some_of(means)} blocks of Tables 1–4.",
        ],
        "Unknown. The paper does not say how it computed them." if wrong else NOTHING_TO_EXPLAIN,
        f"The printed values are off by {gaps}, so an estimate that is close to one of them is not "
        "thereby close to R."
        if wrong
        else "None.",
        [Table.of(rows, caption="The true reliabilities, three ways", note=note, digits=6)],
    )


def shasta_fit(m: Materials) -> Finding:
    checks = m.checks["table6"]
    printed, best = checks["printed"], checks["maximum"]
    shortfall = best["loglik"] - printed["loglik"]
    short = shortfall > MISSED_BY
    printed_r = m.entry("table6", "MLE", "R25").printed
    follows = abs(printed["reliability"] - printed_r.value) <= printed_r.unit
    moved = abs(best["reliability"] - printed_r.value)
    lower, upper = checks["profile"]
    columns = [*SYSTEM_PARAMETERS, "loglik", "reliability"]
    fits = {"printed": printed, "maximum": best, "standard error": checks["standard_errors"]}
    rows = [{"row": name} | {c: fit.get(c) for c in columns} for name, fit in fits.items()]
    return Finding(
        "C2",
        "The estimates of Table 6",
        f"The printed estimates fall {shortfall:.2f} short of the highest log L."
        if short
        else "The printed estimates reach the highest log L.",
        [
            f"Equation 15 gives log L = {printed['loglik']:.4f} at the printed estimates, and "
            f"{best['loglik']:.4f} at ours. Equation 18 can be checked by hand: at the printed α "
            f"it requires λ₃ = {checks['lambda3_by_equation_18']:.4f}, and the table has "
            f"{printed['lambda3']:.4f}.",
            f"The printed R {'does' if follows else 'does not'} follow from the printed "
            f"parameters, which give {printed['reliability']:.5f}.",
        ],
        "Unknown. A search that stopped early would leave such a gap, but the paper gives neither "
        "its start nor its log L."
        if short
        else NOTHING_TO_EXPLAIN,
        f"The estimate of R {'barely changes' if moved < SAME_R else 'changes'}: "
        f"{best['reliability']:.4f} for the printed {printed_r.text}. Its profile-likelihood "
        f"interval is {interval(lower, upper)}, which is {upper - lower:.3f} long; the printed ACI "
        f"is {m.entry('table6', 'ACI_Length', 'R25').printed.value:.3f} long.",
        [Table.of(rows, caption="Shasta’s minima", headers={"reliability": "R(2,5)"})],
    )


def ignored_dependence(m: Materials) -> Finding:
    checks, printed = m.checks["table6"], m.entry("table6", "MLE", "R25_ignored")
    kept, refit = checks["printed"]["ignored"], checks["independent"]
    readings = {"rates kept": kept, "refitted": refit["reliability"]}
    allowed = printed.tolerance or 0
    fitting = [
        f"the {order} reading"
        for order, value in zip(("first", "second"), readings.values(), strict=True)
        if abs(value - printed.printed.value) <= allowed
    ]
    below = [
        entry.printed.value < m.by_key[entry.key._replace(column=column)].printed.value
        for column in ("R13", "R24")
        for entry in m.where(row="MLE", column=f"{column}_ignored")
    ]
    ways = {
        way: select(m.simulation["ignoring"], dependence=way) for way in ("modelled", *readings)
    }
    ratios = {
        way: spread(a["risk"] / b["risk"] for a, b in zip(ways[way], ways["modelled"], strict=True))
        for way in readings
    }
    biases = {way: spread((row["bias"] for row in ways[way]), "+.3f") for way in readings}
    return Finding(
        "C3",
        "What “dependence ignored” means",
        f"R̃ is not defined, and Table 6’s value fits {listed(fitting) or 'neither reading'}.",
        [
            f"First reading: keep the fitted rates and put θ = 0 into R. That gives {kept:.4f} at "
            "Table 6’s parameters. Second reading: fit again with θ = 0, as someone who ignored "
            f"the dependence would. That gives {refit['reliability']:.4f}, with log L = "
            f"{refit['loglik']:.4f}. The table has {printed.printed.text}.",
            f"In Tables 1–4 the printed R̃ is below the printed R̂ in {some_of(below)} pairs. Our "
            f"R̃ has a bias of {biases['rates kept']} under the first reading, and "
            f"{biases['refitted']} under the second. The rebuilt tables use the first.",
        ],
        "The paper gives no formula for R̃"
        + ("." if fitting else ", and how Table 6’s value arose is unknown."),
        f"Ignoring the dependence multiplies the ER of R̂ by {ratios['rates kept']} under the "
        f"first reading, and by {ratios['refitted']} under the second. Verdicts on the claim that "
        f"modelling it is better: {m.conclusions['rates_kept'].outcome} under the first, "
        f"{m.conclusions['refitted'].outcome} under the second.",
        [m.tables["extended/cai_ignoring_dependence"]],
    )


def interval_lengths(m: Materials) -> Finding:
    columns = [*SYSTEM_PARAMETERS, "R13", "R24"]
    rows, ratios = [], {column: list[float]() for column in columns}
    for table in SIMULATION_TABLES:
        for n in (20, 50, 80):
            expected = {c: m.checks["expected_lengths"][table][c] / math.sqrt(n) for c in columns}
            printed = {c: m.entry(table, "ACI_Length", c, f"n={n}").printed.value for c in columns}
            place = {"table": table.removeprefix("table"), "n": n}
            rows += [place | {"row": "expected"} | expected, place | {"row": "printed"} | printed]
            for column in columns:
                ratios[column].append(printed[column] / expected[column])
    of_parameters = [ratio for name in SYSTEM_PARAMETERS for ratio in ratios[name]]
    of_r = ratios["R13"] + ratios["R24"]
    rate = places.true_parameters("table1")["lambda3"]
    # A normal interval shortened by this ratio holds the truth this often.
    coverage = [math.erf(Z_95 * ratio / math.sqrt(2)) for ratio in of_parameters]
    short = [share < 1 - 2 * TEST_LEVEL for share in coverage]
    return Finding(
        "C4",
        "The lengths of the intervals",
        sentence(f"{some_of(ratio < 1 for ratio in of_parameters)} printed asymptotic intervals ")
        + "for the parameters are shorter than the information allows.",
        [
            "The expected information fixes the length of a Wald interval in large samples. The "
            "printed lengths of Tables 1–4 are these multiples of it: "
            + "; ".join(f"{header(column)} {spread(ratios[column])}" for column in columns)
            + f". For R, {some_of(ratio < 1 for ratio in of_r)} are shorter.",
            "A check by hand: even with α known, λ̂₃ has the standard error λ₃/√n. At λ₃ = "
            f"{rate:g} and n = 80 that makes an interval {2 * Z_95 * rate / math.sqrt(80):.2f} "
            f"long. Table 1 has {m.entry('table1', 'ACI_Length', 'lambda3', 'n=80').printed.text}.",
        ],
        "Unknown. The paper does not print its information matrices."
        if any(short)
        else NOTHING_TO_EXPLAIN,
        f"At the printed lengths, {some_of(short)} intervals for the parameters would hold the "
        f"truth less than {1 - 2 * TEST_LEVEL:.0%} of the time. Their coverage would be "
        f"{spread(coverage, '.0%')}.",
        [
            Table.of(
                rows,
                caption="Lengths of 95% Wald intervals, expected and printed",
                note="The parameters’ are for k = 4, which is the more informative system.",
                digits=3,
            )
        ],
    )
