"""The exact bound for R when a normal or lognormal strength meets a fixed load."""

import numpy as np
from scipy.special import chdtri, nctdtr, ndtr, ndtri

from stress_strength.margins import Lognormal, Normal
from stress_strength.models.coordinates import Constrained
from stress_strength.models.model import Model
from stress_strength.models.pair import FixedLoad
from stress_strength.models.sample import Sample
from stress_strength.numerics.arrays import Array


def is_exact(model: Model, sample: Sample) -> bool:
    """Whether a fixed value meets a complete sample of independent ones, with μ and σ both free."""
    if not (model.known and isinstance(fixed := next(iter(model.known.values())), FixedLoad)):
        return False
    fitted = model.parts[model.margins[0]]
    normal = fitted.family is Normal or (fitted.family is Lognormal and fixed.load > 0)
    complete = not (sample.is_censored or sample.is_truncated) and sample.groups is None
    return bool(normal) and complete and not isinstance(fitted, Constrained)


def exact_bound(model: Model, sample: Sample, point: Array, tail: float) -> Array:
    """For each fit, the bound for R that has the probability `tail` below it.

    With R = Φ(z), the statistic t = √n (x̄ − load) / s has the noncentral t distribution with n − 1
    degrees of freedom and the noncentrality √n z. Tables of tolerance factors invert the same law.
    """
    from scipy.optimize.elementwise import find_root  # This is slow to import, and seldom needed.

    fitted, fixed = model.at(point).margins.values()
    n, side = sample.size, 1 if "stress" in model.known else -1
    distance = side * (fitted.mu - fitted.coordinate(fixed.load)) / fitted.sigma
    t = np.sqrt(n - 1) * np.ravel(distance)  # The fitted σ has the divisor n.

    # The root is the `tail` quantile of t S + Z, where S² is χ² over its degrees of freedom and Z
    # is normal. Bonferroni's inequality brackets it, away from the tails where nctdtr is NaN.
    def sum_of_quantiles(p: float) -> Array:
        s = np.sqrt(chdtri(n - 1, np.where(t < 0, p, 1 - p)) / (n - 1))
        return t * s + ndtri(p)

    bracket = sum_of_quantiles(tail / 2), sum_of_quantiles((1 + tail) / 2)
    found = find_root(lambda shift, t: nctdtr(n - 1, shift, t) - (1 - tail), bracket, args=(t,))
    return np.where(found.success, ndtr(found.x / np.sqrt(n)), np.nan)
