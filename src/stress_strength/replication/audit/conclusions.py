"""Test the paper's conclusions on the rebuilt results."""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise
from operator import itemgetter

from scipy.special import bdtr, ndtri

from stress_strength.replication.audit.claims import TEST_LEVEL, Comparison, Conclusion
from stress_strength.replication.cai.records import Record, select
from stress_strength.replication.tables import header

# The paper's "close", "small" and "cover" have no measure of their own. These are ours.
CLOSE_SHARE = 0.1
THETA_ERROR_SHARE = 0.5
LEAST_COVERAGE = 0.925

_MEASURES = {"ER": "ER", "ACI_Length": "ACI length", "BCI_Length": "BCI length"}
_LARGEST_CLAIMED_THETA = 4
_place = itemgetter("item", "design", "row", "column")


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
            "most estimates are near the truth",
            "The estimates are close to the true values in most cases",
            f"The mean estimate is within {CLOSE_SHARE:.0%} of the truth, in each design. In "
            "brackets: its ratio to the truth.",
            list(_close(modelled)),
            about_most_cases=True,
        ),
        Conclusion(
            "falling",
            "risks and lengths fall with n",
            "Risks and interval lengths fall as n grows",
            "ER and both lengths fall from n = 20 to 50, and from 50 to 80. In brackets: the later "
            "over the earlier.",
            list(_falling(modelled)),
        ),
        Conclusion(
            "shorter",
            "most bootstrap intervals are shorter",
            "Bootstrap intervals are shorter than asymptotic ones in most cases",
            "The mean BCI length is below the mean ACI length, in each design. In brackets: their "
            "ratio.",
            list(_shorter(modelled)),
            about_most_cases=True,
        ),
        Conclusion(
            "mean_covers",
            "mean intervals contain the truth",
            "All the mean intervals contain the true value",
            "The paper’s own check: the truth lies between the mean lower and upper bounds. In "
            "brackets: how far inside.",
            list(_mean_covers(modelled)),
        ),
        Conclusion(
            "covers",
            "intervals keep their level",
            "All the intervals cover the true value as often as they should",
            f"The 95% ACI and BCI hold the truth in at least {LEAST_COVERAGE:.1%} of the samples. "
            "A sample with no interval is a miss. In brackets: the coverage.",
            list(_covers(modelled)),
        ),
        Conclusion(
            "rates_kept",
            "modelling the dependence beats dropping it after the fit",
            "Modelling the dependence beats setting θ = 0 at the fitted rates",
            "R̂ has a lower ER than R̃ on the same samples, and shorter intervals (C3, first "
            "reading). In brackets: that of R̂ over that of R̃.",
            [*_lower_risk(simulation, "rates kept"), *_shorter_than_ignored(cells)],
        ),
        Conclusion(
            "refitted",
            "modelling the dependence beats a fit without it",
            "Modelling the dependence beats fitting an independent model",
            "R̂ has a lower ER than the estimate refitted with θ = 0 (C3, second reading). This is "
            "our own question: the paper’s tables resemble the first. In brackets: their ratio.",
            list(_lower_risk(simulation, "refitted")),
        ),
        Conclusion(
            "theta",
            "θ is well estimated",
            "θ is well estimated",
            f"The root mean square error of θ̂ is at most {THETA_ERROR_SHARE:.0%} of θ, in each "
            f"design of Table 5 with θ ≤ {_LARGEST_CLAIMED_THETA}; the paper itself notes that its "
            "estimates stray at larger θ. In brackets: its ratio to θ.",
            list(_theta_error(simulation)),
        ),
        Conclusion(
            "rising",
            "R rises with θ",
            "R rises with θ",
            "The true R(2,4) and its mean estimate rise from each θ of Figure 1 to the next. In "
            "brackets: the rise.",
            list(_rising(simulation)),
        ),
        Conclusion(
            "weibull",
            "the Weibull fits Shasta",
            "The Weibull distribution fits the Shasta data",
            f"The KS test does not reject it at {TEST_LEVEL:.0%}, once its p-value allows for the "
            "fitted parameters (C6). In brackets: the p-value.",
            list(_weibull_fits(shasta)),
        ),
    ]


def _value(cell: Record, name: str = "value") -> float:
    """NaN for a figure that too few replications have, which leaves its comparison open."""
    return math.nan if cell[name] is None else cell[name]


def _exceeds(group: str, larger: Record, smaller: Record) -> Comparison:
    """The two are taken as independent. Where they share samples, that overstates the error."""
    error = math.hypot(_value(larger, "se"), _value(smaller, "se"))
    high, low = _value(larger), _value(smaller)
    return Comparison(group, high - low, error, low / high if high else math.nan)


def _beside(cells: list[Record], cell: Record, **changes: str) -> Record:
    wanted = _place(cell | changes)
    return next(other for other in cells if _place(other) == wanted)


def _close(cells: list[Record]) -> Iterator[Comparison]:
    for cell in select(cells, row="MLE"):
        margin = CLOSE_SHARE * cell["truth"] - abs(_value(cell) - cell["truth"])
        ratio = _value(cell) / cell["truth"]
        yield Comparison(header(cell["column"]), margin, _value(cell, "se"), ratio)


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
            yield Comparison(header(cell["column"]), margin, _value(cell, "se"), margin)


def _covers(cells: list[Record]) -> Iterator[Comparison]:
    for cell in cells:
        if cell["row"].endswith("Coverage"):
            group = f"{cell['row'][:3]} of {header(cell['column'])}"
            yield _above(group, cell["value"], LEAST_COVERAGE, cell["replications"])


def _lower_risk(simulation: Record, reading: str) -> Iterator[Comparison]:
    for row in select(simulation["ignoring"], dependence=reading):
        group = f"ER of R({row['s']},{row['k']})"
        excess, error = _value(row, "excess_risk"), _value(row, "excess_risk_se")
        yield Comparison(group, excess, error, 1 - excess / _value(row, "risk"))


def _shorter_than_ignored(cells: list[Record]) -> Iterator[Comparison]:
    for cell in cells:
        if cell["column"] in ("R13", "R24") and cell["row"].endswith("Length"):
            ignored = _beside(cells, cell, column=f"{cell['column']}_ignored")
            yield _exceeds(f"{_MEASURES[cell['row']]} of {header(cell['column'])}", ignored, cell)


def _theta_error(simulation: Record) -> Iterator[Comparison]:
    for cell in select(simulation["cells"], item="table5", row="ER"):
        if cell["truth"] > _LARGEST_CLAIMED_THETA:
            continue
        margin = THETA_ERROR_SHARE * cell["truth"] - _value(cell, "root")
        ratio = _value(cell, "root") / cell["truth"]
        yield Comparison(header(cell["column"]), margin, _value(cell, "root_se"), ratio)


def _rising(simulation: Record) -> Iterator[Comparison]:
    points = select(simulation["cells"], item="figure1", row="MLE")
    for weaker, stronger in _neighbours(points):
        rise, estimated = stronger["truth"] - weaker["truth"], _exceeds("mean R̂", stronger, weaker)
        yield Comparison("true R", rise, 0.0, rise)
        yield estimated._replace(figure=estimated.margin)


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
    return Comparison(group, float(deviate), 1.0, share)
