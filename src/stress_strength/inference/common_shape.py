"""Independent Weibull samples that share one shape. Their rates are profiled out."""

from collections.abc import Sequence

import numpy as np

from stress_strength.margins import Weibull
from stress_strength.numerics.arrays import Array, row_dot, row_sum
from stress_strength.numerics.newton import Derivatives, Minimum, minimise


def power_moments(alpha: Array, s: Array) -> tuple[Array, Array, Array]:
    """log mean(tᵅ) at s = log t, which is −log λ̂ (the paper's equation 18), and its slopes in α."""
    power = np.exp(alpha[:, None] * s)
    total = row_sum(power)
    mean = row_dot(power, s) / total
    return np.log(total / s.shape[1]), mean, row_dot(power * s, s) / total - mean**2


def rough_shape(parts: Sequence[Array]) -> Array:
    """The smallest of the samples' own shapes, at which none of them overflows."""
    return np.min([np.pi / np.sqrt(6) / s.std(axis=1) for s in parts], axis=0)


def fit_common_shape(parts: Sequence[Array], alpha: Array) -> Minimum:
    """Each part's log rate, then α. A part holds logs, measured from its chart's origin."""

    def objective(point: Array, rows: Array) -> Derivatives:
        shape, total = point[:, 0], np.zeros((3, len(rows)))
        for part in parts:
            s = part[rows]
            log_mean, mean, variance = power_moments(shape, s)
            centre = s.mean(axis=1)
            value = log_mean + 1 - np.log(shape) - shape * centre
            total += s.shape[1] * np.array([value, mean - 1 / shape - centre, variance + shape**-2])
        return total[0], total[1, :, None], total[2, :, None, None]

    start, bounds = alpha[:, None], Weibull.free_bounds()[:, 1:]
    found = minimise(objective, start, bounds, start / 3, parts[0].shape[1], tolerance=1e-6)
    with np.errstate(all="ignore"):
        levels = [-power_moments(found.point[:, 0], s)[0] for s in parts]
    return found._replace(point=np.column_stack([*levels, found.point]))
