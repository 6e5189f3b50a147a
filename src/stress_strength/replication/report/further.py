"""The values behind the further analyses: both data sets again, the copulas, and coverage."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from statistics import median
from typing import Any, NamedTuple

from stress_strength.replication.alternatives.findings import findings
from stress_strength.replication.audit.claims import TEST_LEVEL
from stress_strength.replication.audit.full_bootstrap import revisions
from stress_strength.replication.report.materials import Materials
from stress_strength.replication.validation.outcomes import SMALLEST_N, TOLERANCE
from stress_strength.report.tables import Table

# Families this near the best AIC have some support from the data.
RIVAL_AIC = 10
# The committed tables of other targets that a section needs, in tables/validation/.
COMMITTED = {
    "alternatives": ("alternatives_summary", "alternatives_conclusions", "alternatives_real_data"),
    "full_bootstrap": ("cai_bootstrap_full",),
}


class Topic(NamedTuple):
    """`values` fill templates/text/further/NAME.md. `figures` go by folder and name."""

    values: dict[str, Any]
    tables: Sequence[Table] = ()
    figures: Sequence[str] = ()


def sections(m: Materials) -> dict[str, Topic]:
    """A section on committed tables is left out if they are not there."""
    return {
        section.__name__: section(m)
        for section in (shasta, dams, copulas, alternatives, full_bootstrap, coverage)
        if all(f"validation/{name}" in m.tables for name in COMMITTED.get(section.__name__, ()))
    }


def shasta(m: Materials) -> Topic:
    """The like-for-like analysis is that of the minima, with one shape for all three variables."""
    analyses = {r["analysis"]: r for r in m.rows("extended/shasta_reanalysis", default="true")}
    tests = m.rows("extended/shasta_tests")
    small = [r for r in m.rows("extended/coverage", recommended="true") if r["n"] < SMALLEST_N]
    values = {
        "printed": m.printed_intervals("shasta")[0],
        "ours": analyses["minima"],
        "both": analyses["both elements"],
        "level": m.level_of_reanalyses,
        "estimates": [row["estimate"] for row in analyses.values()],
        "separate": [row["estimate"] for name, row in analyses.items() if "separate" in name],
        "all_hold_half": all(row["lower"] <= 0.5 <= row["upper"] for row in analyses.values()),
        "tests": len(tests),
        "rejections": [row for row in tests if row["p"] <= TEST_LEVEL],
        "coverage": [row["coverage"] for row in small],
        "analysed": _analysed(m, "shasta"),
        "of_minima": _across_priors(m.rows("extended/shasta_posterior", analysis="minima")),
        "of_both": _across_priors(m.rows("extended/shasta_posterior", analysis="both elements")),
    }
    names = ("reanalysis", "estimates", "tests", "analyse", "posterior")
    details = [m.tables[f"extended/shasta_{name}"] for name in names]
    tables = [_beside_printed(m, "shasta"), *details]
    return Topic(values, tables, ["extended/shasta_reanalysis", "extended/shasta_posterior"])


def dams(m: Materials) -> Topic:
    if not m.has_dams:
        return Topic({"ours": None})
    tests = m.rows("extended/dams_ks", method="mle")
    ours = m.row("extended/dams_reanalysis", recommended="true")
    by_month = ours["analysis"].replace("by year", "months independent")
    values = {
        "printed": m.printed_intervals("dams")[0],
        "ours": ours,
        # The same estimator and kind of interval, so that only the grouping differs.
        "by_month": m.row("extended/dams_reanalysis", analysis=by_month, interval=ours["interval"]),
        "level": m.level_of_reanalyses,
        "years": m.row("dams/k6_share", resampled="years")["units"],
        "analysed": _analysed(m, "dams"),
        "rejected": [row["series"] for row in tests if row["p"] <= TEST_LEVEL],
        "posterior": _across_priors(m.rows("extended/dams_posterior")),
    }
    names = ("reanalysis", "ks", "dependence", "analyse", "posterior")
    details = [m.tables[f"extended/dams_{name}"] for name in names]
    figures = ["extended/dams_reanalysis", "extended/dams_fit"]
    return Topic(values, [_beside_printed(m, "dams"), *details], figures)


def _analysed(m: Materials, data: str) -> dict[str, Any]:
    """The rows of `analyse`: its two answers, and the model with the most weight."""
    alone, average, best, *_ = m.rows(f"extended/{data}_analyse")
    return {"alone": alone, "average": average, "best": best}


def _across_priors(rows: list[dict[str, Any]]) -> dict[str, Any]:
    """The posterior under the default prior, which comes first, and its estimates under all."""
    return {"default": rows[0], "R": [r["R"] for r in rows], "theta": [r["theta"] for r in rows]}


def _beside_printed(m: Materials, data: str) -> Table:
    printed = [
        (f"Printed: {each.name}", each.estimate, each.lower, each.upper, each.length)
        for each in m.printed_intervals(data)
    ]
    rows = m.rows(f"extended/{data}_reanalysis", default="true")
    rows += [
        row | {"analysis": row["answer"]} for row in m.rows(f"extended/{data}_analyse", weight="")
    ]
    ours = [
        (f"Ours: {row['analysis']}", row["estimate"], row["lower"], row["upper"], row["length"])
        for row in rows
    ]
    columns = ("row", "R", "lower", "upper", "length")
    return Table.of(
        (dict(zip(columns, row, strict=True)) for row in [*printed, *ours]),
        caption="The printed intervals for R beside ours",
        digits=3,
    )


def copulas(m: Materials) -> Topic:
    sets = ["shasta", "dams"] if m.has_dams else ["shasta"]
    names = [f"extended/{data}_copulas" for data in sets]
    names += ["extended/studies"] if "extended/studies" in m.tables else []
    values = {"sets": {data: _across_copulas(m, data) for data in sets}, "rival_aic": RIVAL_AIC}
    return Topic(values, [m.tables[name] for name in names], names)


def _across_copulas(m: Materials, data: str) -> dict[str, Any]:
    """The table is sorted by AIC."""
    fits = [row for row in m.rows(f"extended/{data}_copulas") if math.isfinite(row["aic"])]
    best, estimates = fits[0], [row["R"] for row in fits]
    ranked = [row | {"rank": rank} for rank, row in enumerate(fits, start=1)]
    return {
        "best": best,
        "estimates": estimates,
        "rivals": [row["R"] for row in fits if row["aic"] - best["aic"] <= RIVAL_AIC],
        "matters_less": max(estimates) - min(estimates) < best["upper"] - best["lower"],
        "clayton": next((row for row in ranked[1:] if row["copula"] == "clayton"), None),
    }


def alternatives(m: Materials) -> Topic:
    overview, conclusions, real_data = (
        m.tables[f"validation/{name}"].rows() for name in COMMITTED["alternatives"]
    )
    # A report that says that the dams were not rebuilt quotes no result for them.
    real_data = [row for row in real_data if m.has_dams or row["data"] != "dams"]
    return Topic({"findings": findings(overview, conclusions, real_data), "overview": overview})


def full_bootstrap(m: Materials) -> Topic:
    rows = m.tables["validation/cai_bootstrap_full"].rows()
    revised = revisions(rows, m.by_key)
    errors = [each.errors for each in revised if math.isfinite(each.errors)]
    verdicts = [(each.entry.verdict, each.verdict) for each in revised]
    of_r = (each for each in revised if each.entry.key.column in ("R13", "R24"))
    values = {
        "bootstrapped": m.simulation["settings"]["bootstrapped"],
        "replications": int(rows[0]["replications"]),
        "median_errors": median(errors),
        "most_errors": max(errors),
        "most_for_r": max(abs(each.shift) for each in of_r),
        "changed": [old != new for old, new in verdicts],
        "changes": Counter((old, new) for old, new in verdicts if old != new),
    }
    return Topic(values)


def coverage(m: Materials) -> Topic:
    level = m.simulation["settings"]["level"]
    rows = [r for r in m.rows("extended/coverage", recommended="true") if r["n"] >= SMALLEST_N]
    values = {
        "overview": m.rows("extended/coverage_summary"),
        "level": level,
        "smallest_n": SMALLEST_N,
        "tolerance": TOLERANCE,
        "met": [round(abs(row["coverage"] - level), 9) <= TOLERANCE for row in rows],
        "worst": max(rows, key=lambda row: abs(row["coverage"] - level)),
    }
    full = m.tables["extended/coverage"]
    defaults = [row for row in full.cells if row[full.columns.index("recommended")] == "true"]
    tables = [
        m.tables["extended/coverage_summary"],
        replace(full, cells=defaults, caption=f"{full.caption}: the recommended one"),
        m.tables["extended/pair_estimators"],
    ]
    return Topic(values, tables, ["extended/coverage"])
