"""Maxima of the likelihood at which an end of a margin's support touches the data.

There the likelihood has a cliff and no slope of zero, so Newton's method cannot finish. The
uniform's scale is the plainest case: its estimate is the largest value.
"""

import numpy as np

from stress_strength.margins import Margin
from stress_strength.models.likelihood import Likelihood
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
        typical, members = model.typical(likelihood.sample), model.at(found.point).margins
        near = [_beside_extremes(members[name], typical[name], -1.0) == -np.inf for name in names]
        rows = rows[np.hstack(near)[rows].any(axis=1)]
        if not rows.size:
            return found
        typical = {name: t[rows] for name, t in typical.items()}
        again = minimise_by_simplex(
            lambda points, own: -likelihood.value(points, rows[own]),
            start[rows],
            model.bounds,
            model.scales(start[rows], typical),
        )
        members = model.at(again.point).margins
        for name in names:
            again.converged[:] &= ~soars_at_the_data(members[name], typical[name])
    found.put(rows, again)
    return found


def soars_at_the_data(member: Margin, t: Array) -> Array:
    """For each row, whether the support ends at an extreme value, with an infinite density."""
    outside, on, inside = (_beside_extremes(member, t, step) for step in (-1e-4, 0.0, 1e-7))
    return ((outside == -np.inf) & (on - inside > 1e-4)).any(axis=1)


def _beside_extremes(member: Margin, t: Array, inward: float) -> Array:
    """The log density so many standard deviations inside the least and the greatest value."""
    ends = np.column_stack([t.min(axis=1), t.max(axis=1)])
    return member.log_density_at(ends + inward * t.std(axis=1, keepdims=True) * [1, -1])
