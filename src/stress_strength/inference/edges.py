"""Maxima of the likelihood at which an end of a margin's support touches the data.

There the likelihood has a cliff and no slope of zero, so Newton's method cannot finish. The
uniform's scale is the plainest case: its estimate is the largest value.
"""

import numpy as np

from stress_strength.margins import Margin
from stress_strength.models.likelihood import Likelihood
from stress_strength.models.model import Model
from stress_strength.models.sample import MINIMUM, Sample
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.newton import Minimum
from stress_strength.numerics.simplex import minimise_by_simplex


def may_have_edge(family: type[Margin]) -> bool:
    """A user's family may have a moving support without saying so."""
    return family.moving_support or family.is_users()


def up_to_edges(likelihood: Likelihood, start: Array, found: Minimum) -> Minimum:
    """`found`, with each search that failed near an edge done again without derivatives.

    Where the density is infinite at the edge, the likelihood has no maximum, and the fit still
    fails.
    """
    model, rows = likelihood.model, np.flatnonzero(~found.converged)
    names = [name for name in model.margins if may_have_edge(model.parts[name].family)]
    if not (rows.size and names):
        return found
    with np.errstate(all="ignore"):
        exact = {name: exact_values(model, likelihood.sample, name) for name in names}
        members = model.at(found.point).margins
        near = [_beside_extremes(members[name], exact[name], -1.0) == -np.inf for name in names]
        rows = rows[np.hstack(near)[rows].any(axis=1)]
        if not rows.size:
            return found
        typical = {name: t[rows] for name, t in model.typical(likelihood.sample).items()}
        again = minimise_by_simplex(
            lambda points, own: -likelihood.value(points, rows[own]),
            start[rows],
            model.bounds,
            model.scales(start[rows], typical),
        )
        members = model.at(again.point).margins
        for name in names:
            again.converged[:] &= ~soars_at_the_data(members[name], exact[name][rows])
    found.put(rows, again)
    return found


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
