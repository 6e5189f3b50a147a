"""Reduce replications to a study's measures, each with its Monte Carlo error.

Means are over the fits that did not fail. A coverage is over all replications, so a missing
interval is a miss.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from stress_strength.numerics.arrays import Array
from stress_strength.studies.procedures import Procedure, Results

Measures = dict[str, Any]


class Average(NamedTuple):
    """A mean, its standard error, and the replications behind it. NaN where they are too few."""

    value: float
    se: float
    sd: float
    median: float
    used: int

    def root(self) -> tuple[float, float]:
        """The root of a mean square, and its standard error by the delta method."""
        root = self.value**0.5
        return root, self.se / (2 * root) if root else 0.0


def average(values: Array) -> Average:
    """Over the finite values; `used` shows how many others there were."""
    values = values[np.isfinite(values)]
    if not values.size:
        return Average(np.nan, np.nan, np.nan, np.nan, 0)
    sd = float(values.std(ddof=1)) if values.size > 1 else np.nan
    se = sd / values.size**0.5
    return Average(float(values.mean()), se, sd, float(np.median(values)), values.size)


def share(flags: Array) -> Average:
    """The share of true flags, with its binomial error."""
    value = float(flags.mean())
    sd = (value * (1 - value)) ** 0.5
    return Average(value, sd / flags.size**0.5, sd, np.nan, flags.size)


def longest(lengths: Array) -> float:
    """Shown beside every coverage, since an interval from 0 to 1 also counts as a hit."""
    return float(np.fmax.reduce(lengths, axis=None, initial=np.nan))


def contains(bounds: Array, truth: float) -> Array:
    """Whether each interval holds `truth`. One with a NaN end does not."""
    return (bounds["lower"] <= truth) & (truth <= bounds["upper"])


def lengths(bounds: Array) -> Array:
    with np.errstate(invalid="ignore"):
        return bounds["upper"] - bounds["lower"]


def accuracy(estimates: Array, truth: float) -> Measures:
    """The mean, and the bias, the mean square error and its root, which are NaN with no truth."""
    with np.errstate(over="ignore", invalid="ignore"):
        errors = estimates - truth
        averages = {"mean": average(estimates), "bias": average(errors), "mse": average(errors**2)}
    rmse, rmse_se = averages["mse"].root()
    return _with_errors(averages) | {"rmse": rmse, "rmse_se": rmse_se}


def coverage(bounds: Array, truth: float) -> Measures:
    """How often the intervals and the one-sided lower bounds hold `truth`, and their lengths.

    The coverage, the shares in which the truth lies below and above the interval, and the share
    with no interval add up to 1.
    """
    missing = np.isnan(bounds["lower"]) | np.isnan(bounds["upper"])
    with np.errstate(over="ignore", invalid="ignore"):
        averages = {
            "coverage": share(contains(bounds, truth)),
            "mean_length": average(lengths(bounds)),
            "lower_coverage": share(bounds["lower_bound"] <= truth),
        }
    measures = _with_errors(averages) | {
        "miss_below": float(np.mean(~missing & (truth < bounds["lower"]))),
        "miss_above": float(np.mean(~missing & (truth > bounds["upper"]))),
        "no_interval": float(missing.mean()),
        "longest": longest(lengths(bounds)),
    }
    if missing.all() and not np.isnan(bounds["lower_bound"]).all():  # None were asked for.
        measures |= {name: np.nan for name in measures if not name.startswith("lower_")}
    if np.isnan(truth):
        measures |= {name: np.nan for name in measures if "coverage" in name or "miss" in name}
    return measures


def _with_errors(averages: dict[str, Average]) -> Measures:
    return {
        name + ending: number
        for name, found in averages.items()
        for ending, number in (("", found.value), ("_se", found.se))
    }


def intervals_of(procedure: Procedure, results: Results, quantity: str) -> dict[str, Array]:
    """A quantity's bounds, by the name that was asked for. A profile, for one, is of R alone."""
    return {
        asked: results[kind][quantity]
        for asked, kind in procedure.kinds.items()
        if quantity in (results[kind].dtype.names or ())
    }


def summarise(procedure: Procedure, results: Results) -> Iterator[Measures]:
    """A row for each quantity and interval, with R first. A quantity with no interval has one."""
    truths, failed = procedure.truths, int(results["failed"].sum())
    replications = len(results["failed"])
    for quantity in sorted(truths, key=lambda name: name != "reliability"):
        undetermined = (
            int(results["undetermined"][quantity].sum()) if "undetermined" in results else 0
        )
        # Where the likelihood is flat, an estimate shows only where the search began.
        is_arbitrary = 2 * undetermined > replications - failed
        estimates = results["estimate"][quantity]
        held_to = np.nan if is_arbitrary else truths[quantity]
        row = {"quantity": quantity, "truth": truths[quantity]}
        row |= accuracy(np.full(replications, np.nan) if is_arbitrary else estimates, held_to)
        counts = {"replications": replications, "failed": failed, "undetermined": undetermined}
        intervals = intervals_of(procedure, results, quantity)
        for asked, bounds in intervals.items():
            kind = procedure.kinds[asked]
            yield row | {"interval": asked, "kind": kind} | coverage(bounds, held_to) | counts
        if not intervals:
            yield row | counts
