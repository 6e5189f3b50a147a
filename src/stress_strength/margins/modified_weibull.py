"""The modified Weibull distribution, the margin of Kızılaslan's model."""

from math import inf
from typing import Any

import numpy as np
from scipy.special import wrightomega

from stress_strength.errors import InputError
from stress_strength.families import POSITIVE, Range
from stress_strength.margins.linear_hazard import LinearHazardMargin
from stress_strength.numerics.arrays import Array

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(128)


class ModifiedWeibull(LinearHazardMargin):
    """The modified Weibull distribution, F(x) = 1 − exp(−a xᵇ exp(λx)).

    Parameters
    ----------
    a : float
        Positive.
    b : float
        At least 0. At b = 0 the mass 1 − exp(−a) sits at zero, so fits keep b ≥ 1e-5.
    lambda_ : float
        At least 0, where the distribution is the Weibull. b and λ may not both be 0.

    Notes
    -----
    `derived` includes a scale and a shape, which are the Weibull's where λ is 0. The scale is the
    value below which 63.2% fall. The shape is the slope there on Weibull paper, b + λ·scale. The
    data determine these two well, even where they can hardly tell b from λ.

    Examples
    --------
    >>> from stress_strength import ModifiedWeibull
    >>> print(f"{ModifiedWeibull(a=0.75, b=1.5, lambda_=0.6).cdf(1):.4f}")
    0.7450
    """

    name = "modified-weibull"
    parameters = {
        "a": POSITIVE,
        "b": Range(0, inf, closed="lower", search=(1e-5, inf)),
        "lambda": Range(0, inf, closed="lower"),
    }

    def __init__(self, *values: Any, **named: Any) -> None:
        super().__init__(*values, **named)
        if np.any(self.b + self.tilt == 0):
            raise InputError(f"b and lambda of {self.name} are in [0, inf), but not both 0")

    def log_cumulative_hazard_at(self, t: Array) -> Array:
        s = t - self.log_unit
        power = self.b * s if np.all(self.b) else np.where(self.b == 0, 0.0, self.b * s)
        # The cap keeps 0·∞ out of a Weibull's far tail.
        return self.level + power + self.tilt * np.expm1(np.minimum(s, 600.0))

    def log_density_at(self, t: Array) -> Array:
        log_cumulative_hazard = self.log_cumulative_hazard_at(t)
        slope = self.b + self.tilt * np.exp(t - self.log_unit)
        return np.log(slope) + log_cumulative_hazard - np.exp(log_cumulative_hazard)

    def coordinate_at(self, log_cumulative_hazard: Array) -> Array:
        """x = (b/λ)·ω(ln(H/a)/b + ln(λ/b)), with Wright's ω."""
        excess = log_cumulative_hazard - (self.level - self.tilt)
        with np.errstate(all="ignore"):
            log_ratio = np.log(self.tilt) - np.log(self.b)
            weibull = excess / self.b
            omega = wrightomega(weibull + log_ratio)
            # ω + ln ω equals ω's argument: use the form that neither cancels nor underflows.
            s = np.where(omega < 1, weibull - omega, np.log(omega) - log_ratio)
            if not (np.all(self.b) and np.all(self.tilt)):
                at_b_zero = np.log(np.maximum(excess, 0.0) / self.tilt)
                s = np.where(self.b == 0, at_b_zero, np.where(self.tilt == 0, weibull, s))
        return s + self.log_unit

    def derived(self) -> dict[str, Array]:
        with np.errstate(all="ignore"):
            t = self.coordinate_at(np.array(0.0))
            slope = self.b + self.tilt * np.exp(t - self.log_unit)
            return {"shape": slope, "scale": np.exp(t)} | super().derived()

    @classmethod
    def derived_ranges(cls) -> dict[str, Range]:
        return {"shape": POSITIVE, "scale": POSITIVE} | super().derived_ranges()

    def moments(self) -> tuple[Array, Array]:
        """The mean and standard deviation, by Gauss's rule in log x.

        The default would not do: for a small b, the quantile function has a corner.
        """
        first, bulk, last = (self.coordinate_at(np.array([end])) for end in (-30.0, 2.0, 5.0))
        first = np.maximum(first, bulk - 25)
        t = first + (last - first) * (_NODES + 1) / 2
        x, mass = np.exp(t), np.exp(self.log_density_at(t)) * _WEIGHTS * (last - first) / 2
        mean = (mass * x).sum(axis=-1, keepdims=True)
        near_zero = np.exp(self.log_cdf_at(first))
        variance = (mass * (x - mean) ** 2).sum(axis=-1, keepdims=True) + near_zero * mean**2
        shape = np.broadcast_shapes(*map(np.shape, self.values))
        return mean.reshape(shape)[()], np.sqrt(variance).reshape(shape)[()]
