"""What a fit's reader should be told about each variable: its size, order, ties and misfit."""

from collections.abc import Iterator

import numpy as np

from stress_strength.data.dataset import Dataset, Variable
from stress_strength.data.samples import called, named_variables
from stress_strength.errors import Caveat
from stress_strength.inference.goodness import lag_one_correlation
from stress_strength.inference.solution import Solution
from stress_strength.models.sample import Values
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.ranks import pseudo_observations
from stress_strength.text.options import option

# The smallest sizes for which the coverage studies hold the default interval to its target.
_FEWEST_UNITS = 20
_FEWEST_UNPAIRED = 10
_FEWEST_FAILURES = 10
_FEWEST_GROUPS = 10
# Kolmogorov's 5% point for known parameters. A fitted model passes it about once in a thousand.
_EVEN = 1.36


def about_size(data: Dataset) -> Iterator[Caveat]:
    rough = "any interval is a rough guide."
    variables = named_variables(data)
    groups = [len(np.unique(v.group)) for v in variables.values() if v.group is not None]
    if groups:
        if min(groups) < _FEWEST_GROUPS:
            yield Caveat("few-groups", f"With only {min(groups)} groups, {rough}")
    elif data.n < _FEWEST_UNITS:
        yield Caveat("small-sample", f"With n = {data.n}, below {_FEWEST_UNITS}, {rough}")
    for part, variable in variables.items():
        failures, name = (
            int(variable.count[np.isfinite(variable.upper)].sum()),
            called(part, variable),
        )
        if failures < min(_FEWEST_FAILURES, variable.size):
            yield Caveat(
                "few-failures",
                f"With all but {failures} of the values of {name} right-censored, {rough}",
                part,
            )
        elif data.layout == "unpaired" and variable.size < _FEWEST_UNPAIRED:
            yield Caveat(
                "small-sample", f"With only {variable.size} values of {name}, {rough}", part
            )


def about_order(data: Dataset) -> Iterator[Caveat]:
    """Whether successive rows, or successive groups of them, are alike.

    Tables of censored or counted values are sorted as a rule, so their order says nothing.
    """
    for part, variable in named_variables(data).items():
        if not variable.is_plain or (data.layout == "system" and part != "stress"):
            continue
        steps = np.diff(variable.lower)
        if data.layout not in ("single", "paired", "system") and not steps.min() < 0 < steps.max():
            continue
        series = pseudo_observations(variable.lower[None])[0]
        what, remedy = "rows", f"name a group ({option('group')}), such as the year or the batch"
        if variable.group is not None:
            groups = np.unique(variable.group, return_inverse=True)[1]
            series = np.bincount(groups, series) / np.bincount(groups)
            what, remedy = "groups", "use larger groups, such as years in place of months"
        correlation = lag_one_correlation(series)
        # Strong, and beyond what independent values show once in a thousand samples.
        if correlation > max(0.3, 3.1 / np.sqrt(len(series))):
            yield Caveat(
                "serial-correlation",
                f"Successive {what} of {called(part, variable)} are correlated (rank correlation "
                f"{correlation:.2f}). Unless they were merely sorted, the intervals are too "
                f"narrow: {remedy}.",
                part,
            )


def about_misfit(data: Dataset, solution: Solution) -> Iterator[Caveat]:
    """A gap that matters, and that even known parameters would show only once in 100 samples."""
    joint = solution.estimator.model.at(solution.point)

    def hazard(part: str, x: Array) -> Array:
        """The cumulative one."""
        with np.errstate(all="ignore"):
            found = -joint.log_survival(part, Values(x[None]))[0]
        return np.where(np.isfinite(x), found, np.where(x > 0, np.inf, 0.0))

    for part, variable in named_variables(data).items():
        rows, name = variable.unfolded(), called(part, variable)
        lower, upper = hazard(part, rows.lower), hazard(part, rows.upper)
        entry = np.zeros_like(lower) if rows.entry is None else hazard(part, rows.entry)
        with np.errstate(invalid="ignore"):
            least, most = -np.expm1([entry - lower, entry - upper])
        distance = _least_distance(least, most, rows.count)
        if distance > max(0.03, 1.63 / np.sqrt(variable.size)):
            yield Caveat(
                "poor-fit",
                f"The fit to {name} is poor: its CDF is up to {distance:.2f} from the sample's. "
                "Look for outliers and mixed units, and try another margin.",
                part,
            )
        elif _failures_are_misplaced(rows, entry, lower):
            yield Caveat(
                "poor-fit",
                f"The fit to {name} is poor: its failures do not come where the model expects them "
                "among the censored values. The units may be a mixture, as when only a weak "
                "fraction of them can fail. Look at the probability plot.",
                part,
            )


def _failures_are_misplaced(rows: Variable, entry: Array, reached: Array) -> bool:
    """For right-censored values, where failures may be too few to move the whole sample's CDF.

    Under the model, failures are spread evenly over the hazard that all units have been exposed to
    so far: the total time on test. `entry` and `reached` are each row's cumulative hazards.
    """
    survived, failed = np.isinf(rows.upper), rows.exact
    if not (survived.any() and (survived | failed).all() and np.isfinite(reached).all()):
        return False

    def exposure(ends: Array, hazards: Array) -> Array:
        """Σ count · min(end, hazard), for each of the hazards."""
        order = np.argsort(ends)
        place = np.searchsorted(ends[order], hazards)
        passed, units = (np.r_[0, np.cumsum(a[order])] for a in (ends * rows.count, rows.count))
        return passed[place] + hazards * (units[-1] - units[place])

    hazards, failures = np.r_[reached[failed], reached.max()], rows.count[failed]
    *shares, total = exposure(reached, hazards) - exposure(entry, hazards)
    if not (failures.size and total > 0):
        return False
    evenly = np.divide(shares, total)
    return _least_distance(evenly, evenly, failures) > max(0.1, _EVEN / np.sqrt(failures.sum()))


def _least_distance(lower: Array, upper: Array, count: Array) -> float:
    """Kolmogorov's distance as far as it is sure, from the fitted CDF at each value's two ends."""

    def excess(probabilities: Array) -> float:
        order = np.argsort(probabilities)
        return float(np.max(np.cumsum(count[order]) / count.sum() - probabilities[order]))

    return max(excess(upper), excess(1 - lower))


def about_ties(data: Dataset, method: str) -> Iterator[Caveat]:
    for part, variable in named_variables(data).items():
        name, exact = called(part, variable), variable.exact
        distinct, size = len(np.unique(variable.lower[exact])), variable.count[exact].sum()
        if method == "mps" and distinct < size:
            yield Caveat(
                "tied-values",
                f"{name} has tied values; the density stands in for their zero spacings.",
                part,
            )
        if distinct < min(size / 2, 10):
            yield Caveat(
                "few-distinct-values",
                f"{name} takes only {distinct} different values, but is treated as continuous. "
                "If they stand for classes, give each as an interval, such as 390..410.",
                part,
            )
