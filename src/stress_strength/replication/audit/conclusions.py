"""Test the paper's conclusions on the rebuilt results.

A conclusion is cut into single comparisons. Each counts for it, against it, or for neither where
Monte Carlo error could account for the outcome.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from scipy.special import bdtr, ndtri

from stress_strength.replication.cai.records import Record, select
from stress_strength.replication.tables import header

# The paper's "close", "small" and "cover" have no measure of their own. These are ours.
CLOSE_SHARE = 0.1
THETA_ERROR_SHARE = 0.5
LEAST_COVERAGE = 0.925
TEST_LEVEL = 0.05

RULE = (
    "Each conclusion is cut into comparisons. One counts for or against it only if Monte Carlo "
    f"error cannot account for it, at {TEST_LEVEL:.0%} over all that conclusion’s comparisons "
    "(Bonferroni). A conclusion holds if most are for it and none against; it does not hold if "
    "more are against it than for; it holds in part if some are against, but no more than for. A "
    "claim about most cases needs only the majority."
)

_MEASURES = {"ER": "ER", "ACI_Length": "ACI length", "BCI_Length": "BCI length"}


class Comparison(NamedTuple):
    """`margin` is positive where the conclusion is right."""

    group: str
    margin: float
    se: float


class Conclusion(NamedTuple):
    name: str
    short: str
    claim: str
    test: str
    comparisons: list[Comparison]
    about_most_cases: bool = False

    def votes(self, group: str | None = None) -> Counter[str]:
        """How many comparisons are "for", "against" and "open"."""
        limit = ndtri(1 - TEST_LEVEL / 2 / len(self.comparisons))
        return Counter(
            ("for" if each.margin > 0 else "against")
            if abs(each.margin) > limit * each.se
            else "open"
            for each in self.comparisons
            if group in (None, each.group)
        )

    @property
    def groups(self) -> list[str]:
        return list(dict.fromkeys(each.group for each in self.comparisons))

    @property
    def outcome(self) -> str:
        votes, half = self.votes(), len(self.comparisons) / 2
        if votes["for"] > half and (self.about_most_cases or not votes["against"]):
            return "holds"
        if self.about_most_cases:
            return "does not hold" if votes["against"] >= half else "undecided"
        if votes["against"]:
            return "does not hold" if votes["against"] > votes["for"] else "holds in part"
        return "undecided"


def conclusions(simulation: Record, shasta: Record) -> list[Conclusion]:
    # Parameters as the tables print them, from k = 4, and R for each system.
    cells = [
        cell
        for cell in simulation["cells"]
        if cell["design"].startswith("n=") and (cell["k"] == 4 or cell["column"].startswith("R"))
    ]
    modelled = [cell for cell in cells if not cell["column"].endswith("_ignored")]
    return [
        Conclusion(
            "close",
            "estimates are near the truth",
            "The estimates are close to the true values in most cases",
            f"The mean estimate is within {CLOSE_SHARE:.0%} of the truth, in each design.",
            list(_close(modelled)),
            about_most_cases=True,
        ),
        Conclusion(
            "falling",
            "risks and lengths fall with n",
            "Risks and interval lengths fall as n grows",
            "ER and both lengths fall from n = 20 to 50, and from 50 to 80.",
            list(_falling(modelled)),
        ),
        Conclusion(
            "shorter",
            "bootstrap intervals are shorter",
            "Bootstrap intervals are shorter than asymptotic ones in most cases",
            "The mean BCI length is below the mean ACI length, in each design.",
            list(_shorter(modelled)),
            about_most_cases=True,
        ),
        Conclusion(
            "mean_covers",
            "mean intervals contain the truth",
            "All the mean intervals contain the true value",
            "The paper’s own check: the truth lies between the mean lower and upper bounds.",
            list(_mean_covers(modelled)),
        ),
        Conclusion(
            "covers",
            "intervals keep their level",
            "All the intervals cover the true value as often as they should",
            f"The 95% ACI and BCI hold the truth in at least {LEAST_COVERAGE:.1%} of the samples. "
            "A sample with no interval is a miss.",
            list(_covers(modelled)),
        ),
        Conclusion(
            "rates_kept",
            "modelling dependence beats dropping θ",
            "Modelling the dependence beats setting θ = 0 at the fitted rates",
            "R̂ has a lower ER than R̃ on the same samples, and shorter intervals (C3, first "
            "reading).",
            [*_lower_risk(simulation, "rates kept"), *_shorter_than_ignored(cells)],
        ),
        Conclusion(
            "refitted",
            "modelling dependence beats an independent fit",
            "Modelling the dependence beats fitting an independent model",
            "R̂ has a lower ER than the estimate refitted with θ = 0 (C3, second reading).",
            list(_lower_risk(simulation, "refitted")),
        ),
        Conclusion(
            "theta",
            "θ is well estimated",
            "θ is well estimated",
            f"The root mean square error of θ̂ is at most {THETA_ERROR_SHARE:.0%} of θ, in each "
            "design of Table 5.",
            list(_theta_error(simulation)),
        ),
        Conclusion(
            "rising",
            "R rises with θ",
            "R rises with θ",
            "The true R(2,4) and its mean estimate rise from each θ of Figure 1 to the next.",
            list(_rising(simulation)),
        ),
        Conclusion(
            "weibull",
            "the Weibull fits Shasta",
            "The Weibull distribution fits the Shasta data",
            f"The KS test does not reject it at {TEST_LEVEL:.0%}, once its p-value allows for the "
            "fitted parameters (C6).",
            list(_weibull_fits(shasta)),
        ),
    ]


def _value(cell: Record, name: str = "value") -> float:
    """NaN for a figure that too few replications have, which leaves its comparison open."""
    return math.nan if cell[name] is None else cell[name]


def _exceeds(group: str, larger: Record, smaller: Record) -> Comparison:
    """The two are taken as independent. Where they share samples, that overstates the error."""
    error = math.hypot(_value(larger, "se"), _value(smaller, "se"))
    return Comparison(group, _value(larger) - _value(smaller), error)


def _beside(cells: list[Record], cell: Record, **changes: str) -> Record:
    place = {name: cell[name] for name in ("item", "design", "row", "column")}
    [found] = select(cells, **(place | changes))
    return found


def _close(cells: list[Record]) -> Iterator[Comparison]:
    for cell in select(cells, row="MLE"):
        margin = CLOSE_SHARE * cell["truth"] - abs(_value(cell) - cell["truth"])
        yield Comparison(header(cell["column"]), margin, _value(cell, "se"))


def _falling(cells: list[Record]) -> Iterator[Comparison]:
    for cell in select(cells, design="n=20"):
        if cell["row"] in _MEASURES:
            sizes = [_beside(cells, cell, design=f"n={n}") for n in (20, 50, 80)]
            yield from (_exceeds(header(cell["column"]), *step) for step in pairwise(sizes))


def _shorter(cells: list[Record]) -> Iterator[Comparison]:
    for cell in select(cells, row="ACI_Length"):
        yield _exceeds(header(cell["column"]), cell, _beside(cells, cell, row="BCI_Length"))


def _mean_covers(cells: list[Record]) -> Iterator[Comparison]:
    for cell in cells:
        if side := {"Lower": -1, "Upper": 1}.get(cell["row"].partition("_")[2]):
            margin = side * (_value(cell) - cell["truth"])
            yield Comparison(header(cell["column"]), margin, _value(cell, "se"))


def _covers(cells: list[Record]) -> Iterator[Comparison]:
    for cell in cells:
        if cell["row"].endswith("Coverage"):
            group = f"{header(cell['column'])} ({cell['row'][:3]})"
            yield _above(group, cell["value"], LEAST_COVERAGE, cell["replications"])


def _lower_risk(simulation: Record, reading: str) -> Iterator[Comparison]:
    for row in select(simulation["ignoring"], dependence=reading):
        group = f"ER of R({row['s']},{row['k']})"
        yield Comparison(group, _value(row, "excess_risk"), _value(row, "excess_risk_se"))


def _shorter_than_ignored(cells: list[Record]) -> Iterator[Comparison]:
    for cell in cells:
        if cell["column"] in ("R13", "R24") and cell["row"].endswith("Length"):
            ignored = _beside(cells, cell, column=f"{cell['column']}_ignored")
            yield _exceeds(f"{_MEASURES[cell['row']]} of {header(cell['column'])}", ignored, cell)


def _theta_error(simulation: Record) -> Iterator[Comparison]:
    for cell in select(simulation["cells"], item="table5", row="ER"):
        margin = THETA_ERROR_SHARE * cell["truth"] - _value(cell, "root")
        yield Comparison(header(cell["column"]), margin, _value(cell, "root_se"))


def _rising(simulation: Record) -> Iterator[Comparison]:
    points = select(simulation["cells"], item="figure1", row="MLE")
    for weaker, stronger in _neighbours(points):
        yield Comparison("true R", stronger["truth"] - weaker["truth"], 0.0)
        yield _exceeds("mean R̂", stronger, weaker)


def _neighbours(points: Iterable[Record]) -> Iterator[tuple[Record, Record]]:
    ordered = sorted(points, key=lambda p: (p["design"], float(p["column"].partition("_")[2])))
    return (pair for pair in pairwise(ordered) if pair[0]["design"] == pair[1]["design"])


def _weibull_fits(shasta: Record) -> Iterator[Comparison]:
    for name, fit in shasta["margins"].items():
        yield _above(name, fit["bootstrap_p_value"], TEST_LEVEL, shasta["settings"]["resamples"])


def _above(group: str, share: float, yardstick: float, trials: int) -> Comparison:
    """A share against its yardstick, as the normal deviate of the exact binomial tail."""
    hits = round(share * trials)
    below = bdtr(hits, trials, yardstick)
    above = bdtr(trials - hits, trials, 1 - yardstick)
    deviate = ndtri(below) if below < 0.5 else -ndtri(min(above, 0.5))
    return Comparison(group, float(deviate), 1.0)
