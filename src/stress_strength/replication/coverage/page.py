"""docs/coverage.md: the study's results in words, with every number computed."""

from statistics import geometric_mean

from stress_strength.replication.cai.records import Record, select
from stress_strength.replication.coverage.designs import SMALLEST_N, STANDARD_SETS, TOLERANCE
from stress_strength.report.tables import Table

_LENGTHS = ("mean_length", "longest")


def results_page(found: Record, overview: Table, estimators: Table) -> str:
    level, defaults = found["settings"]["level"], select(found["coverage"], recommended=True)
    standard = [row for row in defaults if row["set"] in STANDARD_SETS]
    others = [row for row in defaults if row["set"] not in STANDARD_SETS]
    parts = [
        "<!-- Written by the rule coverage_tables; edit replication/coverage/page.py instead. -->",
        "# Results of the coverage study",
        "[Intervals](intervals.md) explains the kinds and the study. Every design and kind is in "
        "[the full table](../tables/extended/coverage.md).",
        "## The recommended interval",
        "\n".join(_headline(select(standard, model=model)) for model in ("system", "pair")),
        target_sentence(defaults, level),
        "![Coverage by kind of interval and by design](../figures/extended/coverage.png)",
        "## Small samples, boundaries and rare failures",
        _hard_cases(others).markdown().strip(),
        "## All kinds",
        overview.markdown().strip(),
        "## The estimators of a pair",
        _ranking(found["estimators"]),
        estimators.markdown().strip(),
    ]
    return "\n\n".join(parts) + "\n"


def _span(rows: list[Record], column: str) -> str:
    values = [row[column] for row in rows]
    return f"{min(values):.1%} to {max(values):.1%}"


def _headline(rows: list[Record]) -> str:
    return (
        f"- The {rows[0]['model']}'s `{rows[0]['interval']}` interval covers "
        f"{_span(rows, 'coverage')} in the {len(rows)} designs from the two replicated works, "
        f"each with at least {min(row['replications'] for row in rows):,} replications. Its "
        f"one-sided lower bound covers {_span(rows, 'one_sided')}."
    )


def target_sentence(defaults: list[Record], level: float) -> str:
    """Where the recommended interval misses its target, if anywhere."""
    held = [row for row in defaults if row["n"] >= SMALLEST_N]
    missed = [row for row in held if round(abs(row["coverage"] - level), 9) > TOLERANCE]
    target = (
        f"The target is {level - TOLERANCE:.1%} to {min(level + TOLERANCE, 1):.1%} wherever "
        f"n ≥ {SMALLEST_N}. It is met in {len(held) - len(missed)} of the {len(held)} such "
        "designs, the hard ones below included."
    )
    places = [
        f"- {row['model']}, {row['design']}, n = {row['n']}: {row['coverage']:.1%} "
        f"(Monte Carlo error {row['coverage_se']:.1%})"
        for row in missed
    ]
    return "\n".join([f"{target} It is missed in:", "", *places]) if missed else target


def _hard_cases(rows: list[Record]) -> Table:
    columns = ("model", "design", "n", "R", "coverage", "coverage_se", "miss_below", "miss_above")
    return Table.of(
        ({key: row[key] for key in (*columns, "one_sided", *_LENGTHS)} for row in rows),
        caption="The recommended interval at Shasta's size and in the hard designs",
        headers={"coverage_se": "SE", "one_sided": "one-sided"},
        note=(
            "A system's design is λ₁,λ₂,λ₃,α,θ and s of k. In a miss below, the true R is below "
            "the interval, which then overstates the reliability."
        ),
    )


def _ranking(rows: list[Record]) -> str:
    methods = dict.fromkeys(row["method"] for row in rows if row["method"] != "mle")
    ratios = {
        method: [row["relative_rmse"] for row in select(rows, method=method)] for method in methods
    }
    lines = [
        f"- `{method}`: {geometric_mean(own):.2f} (from {min(own):.2f} to {max(own):.2f})"
        for method, own in sorted(ratios.items(), key=lambda item: geometric_mean(item[1]))
    ]
    intro = (
        "The root mean square error of R̂ over that of `mle`, as a geometric mean of the designs:"
    )
    return "\n".join([intro, "", *lines])
