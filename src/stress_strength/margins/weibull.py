"""The Weibull distribution (Cai et al., equations 7 and 8, with their λ as a and α as b)."""

from math import inf
from typing import Any

import numpy as np
from scipy.special import gammaln

from stress_strength.families import POSITIVE, Range
from stress_strength.margins.linear_hazard import LinearHazardMargin
from stress_strength.numerics.arrays import Array


class Weibull(LinearHazardMargin):
    """The Weibull distribution, F(x) = 1 − exp(−(x / scale)^shape) = 1 − exp(−a xᵇ).

    Give either `shape` and `scale`, by name, or `a` and `b`. A member has all four as attributes.

    Parameters
    ----------
    a, b : float
        Both are positive: b is the shape, and a is scale^−shape.
    shape, scale : float
        Both are positive. The scale is the value below which 63.2% fall.

    Examples
    --------
    >>> from stress_strength import Weibull
    >>> print(f"{Weibull(shape=50, scale=5e8).quantile(0.1):.4g}")
    4.78e+08
    >>> print(f"{Weibull(a=0.25, b=2).scale:.1f}")
    2.0
    """

    name = "weibull"
    parameters = {"a": POSITIVE, "b": Range(0, inf, search=(1e-5, inf))}
    readable_parameters = {"shape": POSITIVE, "scale": POSITIVE}

    def __init__(self, *values: Any, **named: Any) -> None:
        given = self.checked(*values, **named)
        if "scale" in given:
            self.level, self.b, self.log_unit = 0.0, given["shape"], np.log(given["scale"])
        else:
            self.level, self.b = np.log(given["a"]), given["b"]

    def __repr__(self) -> str:
        return self._written(self.readable_parameters if np.any(self.log_unit) else self.parameters)

    @property
    def shape(self) -> Any:
        """The shape, which is b."""
        return self.b

    @property
    def scale(self) -> Any:
        """The scale, a^(−1/b)."""
        with np.errstate(over="ignore"):
            return np.exp(self.coordinate_at(np.array(0.0)))

    def log_cumulative_hazard_at(self, t: Array) -> Array:
        return self.level + self.b * (t - self.log_unit)

    def log_density_at(self, t: Array) -> Array:
        log_cumulative_hazard = self.log_cumulative_hazard_at(t)
        return np.log(self.b) + log_cumulative_hazard - np.exp(log_cumulative_hazard)

    def coordinate_at(self, log_cumulative_hazard: Array) -> Array:
        return (log_cumulative_hazard - self.level) / self.b + self.log_unit

    def moments(self) -> tuple[Array, Array]:
        return weibull_moments(self.b, self.coordinate_at(np.array(0.0)))

    def derived(self) -> dict[str, Array]:
        return {"shape": self.shape, "scale": self.scale} | super().derived()

    @classmethod
    def derived_ranges(cls) -> dict[str, Range]:
        return cls.readable_parameters | super().derived_ranges()


def weibull_moments(shape: Array, log_scale: Array) -> tuple[Array, Array]:
    """The mean and standard deviation, from E Xᵏ = scaleᵏ Γ(1 + k / shape)."""
    first, second = gammaln(1 + 1 / shape), gammaln(1 + 2 / shape)
    mean = np.exp(log_scale + first)
    return mean, mean * np.sqrt(np.expm1(second - 2 * first))
