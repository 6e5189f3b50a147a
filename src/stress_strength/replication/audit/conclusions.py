"""Test the paper's conclusions on the rebuilt results."""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise
from operator import itemgetter

from scipy.special import bdtr, ndtri

from stress_strength.replication.audit.claims import TEST_LEVEL, Case, Conclusion
from stress_strength.replication.cai.records import Record, select
from stress_strength.report.tables import header

# The paper's "close", "small", "cover" and "stable" have no measure of their own. These are ours.
CLOSE_SHARE = 0.1
THETA_ERROR_SHARE = 0.5
LEAST_COVERAGE = 0.925
LEAST_STABLE = 0.95
LARGEST_CLAIMED_THETA = 4
_place = itemgetter("item", "design", "row", "column")


def conclusions(simulation: Record, shasta: Record, starts: list[Record]) -> dict[str, Conclusion]:
    """By the names under which report/templates/text/conclusions.md words them.

    `starts` are the rows of the table cai_random_starts.
    """
    return about_the_simulation(simulation) | {
        "weibull": Conclusion(list(_weibull_fits(shasta))),
        "stable": Conclusion(list(_stable(starts))),
    }


def about_the_simulation(simulation: Record) -> dict[str, Conclusion]:
    """The conclusions that rest on Tables 1–5 and Figure 1, which any copula has."""
    cells = _as_tabled(simulation["cells"])
    modelled = _modelled(cells)
    points = list(_neighbours(select(simulation["cells"], item="figure1", row="MLE")))
    return about_estimates(simulation["cells"]) | {
        "falling": Conclusion(list(_falling(modelled))),
        "shorter": Conclusion(list(_shorter(modelled)), about_most_cases=True),
        "mean_covers": Conclusion(list(_mean_covers(modelled))),
        "covers": Conclusion(list(_covers(modelled))),
        "lower_risk": Conclusion(list(_lower_risk(simulation, "rates kept"))),
        "shorter_than_ignored": Conclusion(list(_shorter_than_ignored(cells))),
        "refitted": Conclusion(list(_lower_risk(simulation, "refitted"))),
        "rising": Conclusion([_true_rise(*pair) for pair in points]),
        "rising_estimate": Conclusion([_estimated_rise(*pair) for pair in points]),
    }


def about_estimates(cells: list[Record]) -> dict[str, Conclusion]:
    """The conclusions that need only the means and risks, and so can be tested for any search."""
    return {
        "close": Conclusion(list(_close(_modelled(_as_tabled(cells)))), about_most_cases=True),
        "theta": Conclusion(list(_theta_error(cells))),
    }


def _as_tabled(cells: list[Record]) -> list[Record]:
    """Tables 1–4 with their coverage: the parameters from k = 4, and R for each system."""
    return [
        cell
        for cell in cells
        if cell["design"].startswith("n=") and (cell["k"] == 4 or cell["column"].startswith("R"))
    ]


def _modelled(cells: list[Record]) -> list[Record]:
    return [cell for cell in cells if not cell["column"].endswith("_ignored")]


def _value(cell: Record, name: str = "value") -> float:
    """NaN for a figure that too few replications have, which leaves its comparison open."""
    return math.nan if cell[name] is None else cell[name]


def _exceeds(larger: Record, smaller: Record) -> Case:
    """The two are taken as independent. Where they share samples, that overstates the error."""
    error = math.hypot(_value(larger, "se"), _value(smaller, "se"))
    high, low = _value(larger), _value(smaller)
    ratio = low / high if high else math.nan
    return Case(header(smaller["column"]), high - low, error, ratio, _measure(smaller))


def _measure(cell: Record) -> str:
    return cell["row"].partition("_")[0]


def _beside(cells: list[Record], cell: Record, **changes: str) -> Record:
    wanted = _place(cell | changes)
    return next(other for other in cells if _place(other) == wanted)


def _close(cells: list[Record]) -> Iterator[Case]:
    for cell in select(cells, row="MLE"):
        margin = CLOSE_SHARE * abs(cell["truth"]) - abs(_value(cell) - cell["truth"])
        ratio = _value(cell) / cell["truth"]
        yield Case(header(cell["column"]), margin, _value(cell, "se"), ratio)


def _falling(cells: list[Record]) -> Iterator[Case]:
    for cell in select(cells, design="n=20"):
        if cell["row"] in ("ER", "ACI_Length", "BCI_Length"):
            sizes = [_beside(cells, cell, design=f"n={n}") for n in (20, 50, 80)]
            yield from (_exceeds(*step) for step in pairwise(sizes))


def _shorter(cells: list[Record]) -> Iterator[Case]:
    for cell in select(cells, row="ACI_Length"):
        yield _exceeds(cell, _beside(cells, cell, row="BCI_Length"))


def _mean_covers(cells: list[Record]) -> Iterator[Case]:
    """One comparison for each interval: that of the bound which speaks least for the claim."""
    for lower in (cell for cell in cells if cell["row"].endswith("_Lower")):
        upper = _beside(cells, lower, row=f"{_measure(lower)}_Upper")
        insides = [
            (side * (_value(bound) - bound["truth"]), _value(bound, "se"))
            for side, bound in ((-1, lower), (1, upper))
        ]
        inside, error = min(insides, key=lambda each: each[0] / (each[1] or math.ulp(1)))
        yield Case(header(lower["column"]), inside, error, inside, _measure(lower))


def _covers(cells: list[Record]) -> Iterator[Case]:
    for cell in cells:
        if cell["row"].endswith("Coverage") and cell["used"]:
            quantity, trials = header(cell["column"]), cell["replications"]
            share = _above(quantity, cell["value"], LEAST_COVERAGE, trials)
            yield share._replace(measure=_measure(cell))


def _lower_risk(simulation: Record, reading: str) -> Iterator[Case]:
    for row in select(simulation["ignoring"], dependence=reading):
        quantity = f"R({row['s']},{row['k']})"
        excess, error = _value(row, "excess_risk"), _value(row, "excess_risk_se")
        yield Case(quantity, excess, error, 1 - excess / _value(row, "risk"), "ER")


def _shorter_than_ignored(cells: list[Record]) -> Iterator[Case]:
    for cell in cells:
        if cell["column"] in ("R13", "R24") and cell["row"].endswith("Length"):
            ignored = _beside(cells, cell, column=f"{cell['column']}_ignored")
            yield _exceeds(ignored, cell)


def _theta_error(cells: list[Record]) -> Iterator[Case]:
    for cell in select(cells, item="table5", row="ER"):
        if float(cell["column"].removeprefix("theta_")) > LARGEST_CLAIMED_THETA:
            continue
        margin = THETA_ERROR_SHARE * abs(cell["truth"]) - _value(cell, "root")
        ratio = _value(cell, "root") / abs(cell["truth"])
        yield Case(header(cell["column"]), margin, _value(cell, "root_se"), ratio)


def _true_rise(weaker: Record, stronger: Record) -> Case:
    rise = stronger["truth"] - weaker["truth"]
    return Case(f"({weaker['design']})", rise, 0.0, rise)


def _estimated_rise(weaker: Record, stronger: Record) -> Case:
    rise = _exceeds(stronger, weaker)
    return Case(f"({weaker['design']})", rise.margin, rise.se, rise.margin)


def _neighbours(points: Iterable[Record]) -> Iterator[tuple[Record, Record]]:
    ordered = sorted(points, key=lambda p: (p["design"], float(p["column"].partition("_")[2])))
    return (pair for pair in pairwise(ordered) if pair[0]["design"] == pair[1]["design"])


def _weibull_fits(shasta: Record) -> Iterator[Case]:
    for name, fit in shasta["margins"].items():
        yield _above(name, fit["bootstrap_p_value"], TEST_LEVEL, shasta["settings"]["resamples"])


def _stable(starts: list[Record]) -> Iterator[Case]:
    for row in starts:
        samples = int(row["samples"])
        case = _above(header(row["quantity"]), row["stable"] / samples, LEAST_STABLE, samples)
        yield case._replace(measure=f"starts within {row['distance']:.0%}")


def _above(quantity: str, share: float, yardstick: float, trials: int) -> Case:
    """A share against its yardstick, as the normal deviate of the exact binomial tail."""
    hits = round(share * trials)
    below = bdtr(hits, trials, yardstick)
    above = bdtr(trials - hits, trials, 1 - yardstick)
    deviate = ndtri(below) if below < 0.5 else -ndtri(min(above, 0.5))
    return Case(quantity, float(deviate), 1.0, share)
