"""Likelihoods that Newton's method cannot finish: parameters that run away, and edges.

Find the parameters that run away: those whose criterion keeps improving toward a limit.

Burr XII tends to the Weibull as its second shape grows. A search then stops wherever the gain
falls below its tolerance, and the point at which it stops means nothing. The sign of this is a
direction in which the parameters can move while the distribution stays as it is. Looking for it
takes only first differences, which a plain formula still has where its second ones are noise.

Maxima of the likelihood at which an edge or a corner of a margin's density touches the data.

There the likelihood has no slope of zero, so Newton's method cannot finish. The plainest cases are
the uniform's scale, which is the largest value, and Laplace's location, which is the median.
"""

import numpy as np

from stress_strength.margins import Margin
from stress_strength.margins.scipy_family import ScipyMargin
from stress_strength.models.coordinates import Constrained, Coordinates
from stress_strength.models.likelihood import Likelihood
from stress_strength.models.model import COPULA, Model
from stress_strength.models.sample import MINIMUM, Sample
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.newton import Minimum
from stress_strength.numerics.simplex import minimise_by_simplex

# The standard error along a direction, in units such as a factor of e, above which it is flat.
# A search that has failed needs less of an explanation.
_FLAT, _FLAT_ENOUGH_TO_FAIL = 50.0, 3.0
# Differences do not resolve a smaller sensitivity than this, however large the sample.
_RESOLVED, _STEP = 3e-4, 2e-2
_MOST_POINTS = 200


def is_foreign(family: type[Margin]) -> bool:
    """A user's family or SciPy's. Ours are smooth, and have a bound before any such limit."""
    return family.is_users() or issubclass(family, ScipyMargin)


def runaways(model: Model, sample: Sample, point: Array, converged: bool) -> list[str]:
    """The parameters that had run away where the search of one sample stopped."""
    found = []
    for part in model.margins:
        own, here = model.parts[part], model.split(point)[part]
        if is_foreign(own.family) and here.size:
            error = _FLAT if converged else _FLAT_ENOUGH_TO_FAIL
            with np.errstate(all="ignore"):
                names = _running(own, here, model.typical(sample)[part], error)
            found += [model.label(part, name) for name in names]
    return found


def _running(own: Coordinates, here: Array, t: Array, error: float) -> list[str]:
    """Those that move in a direction along which the standard error exceeds `error`."""
    units = np.ones(here.size) if isinstance(own, Constrained) else own.family.longest_steps(t)[0]
    sensitivity, direction = _flattest(own, here, t, units)
    least = max(1 / (error * np.sqrt(t.size)), _RESOLVED)
    if not sensitivity < least:
        return []
    moving = np.abs(direction) > 0.02
    # A location can change by a factor to no effect because it is near 0, and not far away.
    members = own.member(np.vstack([here, np.where(moving, 0.0, here)]))
    there, at_zero = members.log_cumulative_hazard_at(t)
    if moving.sum() == 1 and np.sqrt(np.mean((there - at_zero) ** 2)) < 2 * least:
        return []
    return np.compress(moving, own.estimated).tolist()


def _flattest(own: Coordinates, point: Array, t: Array, units: Array) -> tuple[float, Array]:
    """The least change in log H at the sample for a move of one unit, and that move.

    A change of s in the root mean square means a standard error near 1 / (s √n) for the move.
    """
    ranks = np.linspace(0, t.size - 1, min(t.size, _MOST_POINTS)).round().astype(int)
    values, steps = np.sort(t[0])[None, ranks], _STEP * own.scales(point, t)[0]
    # A parameter that has reached a bound is reported as such.
    free = (point[0] - steps > own.bounds[0]) & (point[0] + steps < own.bounds[1])
    if not free.any():
        return np.inf, np.zeros(point.size)

    def slopes_by(steps: Array) -> Array:
        above, below = (
            own.member(point + side * np.diag(steps)[free]).log_cumulative_hazard_at(values)
            for side in (1, -1)
        )
        return (above - below) * (units / (2 * steps))[free, None]

    slopes, again = slopes_by(steps), slopes_by(steps / 2)
    usable = np.isfinite(slopes + again).all(axis=0)
    if usable.sum() < free.sum():
        return np.inf, np.zeros(point.size)
    moves, sizes, _ = np.linalg.svd(slopes[:, usable], full_matrices=False)
    change, other = (moves[:, -1] @ each[:, usable] for each in (slopes, again))
    # Far out, a plain formula's rounding can pass for a change. Another step does not repeat it.
    real = np.linalg.norm(change) > 2 * np.linalg.norm(change - other)
    return real * sizes[-1] / np.sqrt(usable.sum()), np.eye(point.size)[:, free] @ moves[:, -1]


_LEVELS = np.array([0.001, 0.25, 0.5, 0.75, 0.999])
# A search stalls close to a corner. What lies this many scales away is a spike or a limit.
_NEARBY = 5.0


def may_have_edge(family: type[Margin]) -> bool:
    """A user's family may have a moving support without saying so."""
    return family.moving_support or family.is_users()


def has_corner(member: Margin) -> bool:
    """Whether the log density of one member bends far more at some point than just beside it."""
    low, first, middle, third, high = np.ravel(member.quantile_at(np.log(_LEVELS)))
    start, stop = np.arcsinh((np.array([low, high]) - middle) / (third - first))
    t = middle + (third - first) * np.sinh(np.linspace(start, stop, 1000))
    bends = np.abs(np.diff(np.ravel(member.log_density_at(t)), 2))
    own, beside = bends[2:-2], np.maximum(bends[:-4], bends[4:])
    return bool(np.any(np.isfinite(own) & (own > 5e-4 + 5 * beside)))


def up_to_edges(likelihood: Likelihood, start: Array, found: Minimum) -> Minimum:
    """`found`, with each failed search of a rough likelihood done again without derivatives.

    Where the density is infinite at an edge, the likelihood has no maximum, and the fit still
    fails.
    """
    model, rows = likelihood.model, np.flatnonzero(~found.converged)
    families = {name: model.parts[name].family for name in model.margins}
    foreign = any(map(is_foreign, families.values())) or model.parts[COPULA].family.is_users()
    if not (rows.size and (foreign or any(map(may_have_edge, families.values())))):
        return found
    with np.errstate(all="ignore"):
        exact = {name: exact_values(model, likelihood.sample, name) for name in families}
        members = model.at(found.point).margins
        outside = [_beside_extremes(members[name], t, -1.0) for name, t in exact.items()]
        near_edge = np.any(np.hstack(outside) == -np.inf, axis=1)
        rows = rows[
            [near_edge[i] or (foreign and _has_stalled(likelihood, found, i)) for i in rows]
        ]
        if not rows.size:
            return found
        first = np.where(near_edge[:, None], start, found.point)[rows]
        typical = {name: t[rows] for name, t in model.typical(likelihood.sample).items()}
        scales = model.scales(first, typical)
        again = minimise_by_simplex(
            lambda points, own: -likelihood.value(points, rows[own]), first, model.bounds, scales
        )
        members = model.at(again.point).margins
        for name, t in exact.items():
            again.converged[:] &= ~soars_at_the_data(members[name], t[rows])
    kept = near_edge[rows] | (np.abs(again.point - first) < _NEARBY * scales).all(axis=1)
    found.put(rows[kept], again.take(kept))
    return found


def _has_stalled(likelihood: Likelihood, found: Minimum, row: int | np.integer) -> bool:
    """Whether a search failed with no parameter running away, and so perhaps beside a corner."""
    rows = np.array([row])
    sample = likelihood.sample.take(rows)
    return not runaways(likelihood.model, sample, found.point[rows], converged=False)


def exact_values(model: Model, sample: Sample, name: str) -> Array:
    """A margin's coordinates, with NaN for those that bring no density into the likelihood."""
    variable = name if name in sample.variables else MINIMUM
    lower, upper = sample[variable].on_scale(model.parts[name].family.positive).ends
    return np.where((lower == upper) & (sample.block_of(variable).weights > 0), lower, np.nan)


def soars_at_the_data(member: Margin, t: Array) -> Array:
    """For each row, whether the support ends at an exact value, with an infinite density."""
    outside, on, inside = (_beside_extremes(member, t, step) for step in (-1e-4, 0.0, 1e-7))
    return ((outside == -np.inf) & (on - inside > 1e-4)).any(axis=1)


def _beside_extremes(member: Margin, t: Array, inward: float) -> Array:
    """The log density so many quarters of the range inside the least and the greatest value."""
    ends = np.column_stack([np.fmin.reduce(t, axis=1), np.fmax.reduce(t, axis=1)])
    return member.log_density_at(ends + inward * np.diff(ends) / 4 * [1, -1])
