"""Where to start the search of a likelihood of minima.

It has several maxima (C5): weak or strong dependence, with like or unlike elements. A start is
given as (|τ|, the smaller hazard over the larger), which means the same for any family.
"""

from collections.abc import Sequence
from itertools import product

import numpy as np

from stress_strength.models.sample import Sample
from stress_strength.models.system_space import SystemSpace
from stress_strength.numerics.arrays import Array

Starts = Sequence[tuple[float, float]]
_WEAK, _STRONG = (0.4, 0.75), (0.93, 0.95)
STARTS: Starts = (_WEAK, (0.7, 0.95), (0.96, 0.5), _STRONG)
DENSE_STARTS: Starts = tuple(
    product((0.05, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.95, 0.975), (0.03, 0.1, 0.25, 0.5, 0.75, 0.98))
)
# Up to this many minima, the maxima differ enough in R that a bootstrap needs all the starts.
_FEW_COMPONENTS = 100


def spread(space: SystemSpace, sample: Sample, fitted: Array, starts: Starts) -> list[Array]:
    """Points around `fitted`, in which both elements have the distribution of the minima."""
    copula = space.charts[3]
    lowest, highest = copula.family.tau_range()
    signs = [sign for sign, reach in ((1, highest), (-1, -lowest)) if reach > 0.01] or [1]
    sides = [1] if space.elements_interchangeable else [1, -1]
    points = []
    for sign, side, (tau, ratio) in product(signs, sides, starts):
        # The minimum's hazard is about the larger one, plus (1 − τ) times the smaller.
        larger = 1 / (1 + ratio * (1 - max(sign * tau, 0)))
        free = fitted.copy()
        for element, share in enumerate((larger, larger * ratio)[::side]):
            free[:, space.columns[element]] = _with_share(space, sample, fitted, share)
        if copula.size:
            free[:, space.columns[3]] = copula.free(copula.family.from_tau(sign * tau))
        points.append(free)
    return points


def around_parent(space: SystemSpace, sample: Sample, fitted: Array, parent: Array) -> list[Array]:
    """A bootstrap's starts. The parent alone would keep the draws at its own kind of maximum."""
    if not space.charts[3].size:
        return [parent]
    starts = STARTS if sample.width <= _FEW_COMPONENTS else (_WEAK, _STRONG)
    return [*spread(space, sample, fitted, starts), parent]


def _with_share(space: SystemSpace, sample: Sample, fitted: Array, share: float) -> Array:
    """An element whose hazard is about `share` times that of the minima."""
    chart, free = space.charts[0], fitted[:, space.columns[0]]
    if space.all_weibull:
        return free + np.array([np.log(share), 0.0])
    minima = chart.member(free)
    log_hazard = minima.log_cumulative_hazard_at(sample.per_component[0])
    return chart.start(minima.coordinate_at(log_hazard - np.log(share)))
