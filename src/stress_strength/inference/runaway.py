"""Find the parameters that run away: those whose criterion keeps improving toward a limit.

Burr XII tends to the Weibull as its second shape grows. A search then stops wherever the gain
falls below its tolerance, and the point at which it stops means nothing. The sign of this is a
direction in which the parameters can move while the distribution stays as it is. Looking for it
takes only first differences, which a plain formula still has where its second ones are noise.
"""

import numpy as np

from stress_strength.margins import Margin
from stress_strength.margins.scipy_family import ScipyMargin
from stress_strength.models.coordinates import Constrained, Coordinates
from stress_strength.models.model import Model
from stress_strength.models.sample import Sample
from stress_strength.numerics.arrays import Array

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
