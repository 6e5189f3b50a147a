"""The values behind the opening of the report, and behind its tested conclusions."""

from collections import Counter
from functools import partial
from statistics import median
from typing import Any

from stress_strength.replication.audit import attribution, places, sizes
from stress_strength.replication.audit.claims import Conclusion
from stress_strength.replication.audit.published import CAI, KIZILASLAN, SIMULATION_TABLES, Key
from stress_strength.replication.cai import random_starts
from stress_strength.replication.kizilaslan.tables import takes_recorded_input
from stress_strength.replication.report import further, paper_findings, paper_gaps
from stress_strength.replication.report import vignette_findings as vignette
from stress_strength.replication.report.finding import Finding
from stress_strength.replication.report.materials import Materials

# Minima determine these well. They do R(2,4) too, but its printed true values are in doubt (C1).
WELL_DETERMINED = ("R13", "lambda3", "alpha")
# Two risks within this share of each other make no practical difference.
SAME_RISK = 0.1


def findings(m: Materials) -> dict[str, Finding]:
    sources = (
        paper_findings.true_values,
        paper_findings.shasta_fit,
        paper_findings.ignored_dependence,
        paper_findings.interval_lengths,
        paper_gaps.minima,
        paper_gaps.tests_of_fit,
        paper_gaps.slips,
        paper_gaps.tables_disagree,
        vignette.one_step,
        vignette.weights,
        vignette.spacings,
        vignette.covariance,
        vignette.replaced_draws,
        vignette.serial_dependence,
        unexplained,
    )
    return {finding.label: finding for finding in (source(m) for source in sources)}


def unexplained(m: Materials) -> Finding:
    """The differences that the evidence of no finding covers, by the kind of number."""
    kinds = Counter(_kind(e.key) for e in m.entries if e.finding == attribution.UNEXPLAINED)
    values = {"kinds": dict(kinds.most_common()), "total": kinds.total()}
    return Finding(attribution.UNEXPLAINED, values, [attribution.cause_of_difference])


def _kind(key: Key) -> str:
    if key.document != CAI or key.item == "diagnostics":
        return "other"
    return key.row.partition("_")[0] if places.part_of_interval(key) else key.row


def headline(m: Materials, found: dict[str, Finding]) -> dict[str, Any]:
    replayed = [e for e in m.where(document=KIZILASLAN) if e.verdict != "not-rebuilt"]
    recorded = {
        name.removeprefix(f"{KIZILASLAN}/")
        for name, table in m.tables.items()
        if takes_recorded_input(table)
    }
    return (
        {label: finding.values for label, finding in found.items()}
        | conclusions(m)
        | {
            "replications": m.simulation["settings"]["replications"],
            "has_dams": m.has_dams,
            "replayed": [entry.agrees for entry in replayed],
            "recorded_tables": len(recorded),
            "with_recorded_input": [e.agrees for e in replayed if e.key.item in recorded],
            "replay_causes": {entry.finding for entry in replayed if not entry.agrees},
            "paper_agrees": [entry.agrees for entry in m.where(document=CAI)],
            "diagnostics": [entry.agrees for entry in m.where(item="diagnostics")],
            "gap_of_r13": sizes.gaps(m.entries)["R13"]["mean"],
            "risk_ratio": median(
                ratio
                for column in ("R13", "R24")
                for ratio in sizes.ratios(m.entries, "ER", column)
            ),
            "dams": further.dams(m).values,
            "shasta": further.shasta(m).values,
        }
    )


def differences(m: Materials) -> dict[str, Any]:
    """How far Tables 1–4 are from ours."""
    gaps = sizes.gaps(m.entries)
    return {
        "gaps": gaps,
        "ratios": partial(sizes.ratios, m.entries),
        "near": {column: gaps[column]["mean"] for column in WELL_DETERMINED},
        "near_agree": [
            entry.agrees
            for column in WELL_DETERMINED
            for entry in m.where(row="MLE", column=column)
            if entry.key.item in SIMULATION_TABLES
        ],
    }


def conclusions(m: Materials) -> dict[str, Any]:
    tested, refitted = m.conclusions, median(m.conclusions["refitted"].figures())
    of_r = [each for each in tested["close"].comparisons if each.quantity.startswith("R")]
    return {
        "tested": tested,
        "searches": m.searches,
        "starts": {
            "count": random_starts.STARTS,
            "same_share": random_starts.SAME_SHARE,
            "distances": random_starts.DISTANCES,
        },
        "r_is_close": Conclusion(of_r).outcome,
        "refitted_ratio": refitted,
        "refit_is_as_good": abs(refitted - 1) <= SAME_RISK,
        "level": m.simulation["settings"]["level"],
        "bootstrapped": m.simulation["settings"]["bootstrapped"],
        "excluding": {
            (group["measure"], group["quantity"]): outside
            for group in tested["mean_covers"].groups
            if any(outside := [inside < 0 for inside in tested["mean_covers"].figures(**group)])
        },
    }
