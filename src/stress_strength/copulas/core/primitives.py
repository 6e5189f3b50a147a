"""The four functions of a copula from which all else is computed, on the scale of logarithms."""

from collections.abc import Callable
from math import isfinite
from typing import Any, ClassVar, Self, TypeVar

import numpy as np

from stress_strength.families import Family
from stress_strength.numerics.arrays import Array

C = TypeVar("C", bound="Primitives")
Formula = Callable[[Array, Array], Array]

# Formulas see logarithms between these two, so that their products and ratios are finite.
LOWEST_LOG, HIGHEST_LOG = -1e50, -1e-250
_SEARCH_CAP = 100.0
INSIDE_OPEN_END = 1e-6


class Primitives(Family):
    """What the models and the numerical defaults call: no validation, and no warnings.

    Arguments and parameters broadcast. The edges of the square are filled in here.
    """

    # The methods that the family states for itself.
    _stated: ClassVar[frozenset[str]] = frozenset()
    # The error in the log odds from which one more Newton step ends a numerical inversion.
    _inversion_tolerance: ClassVar[float] = 1e-4

    def log_cdf_at(self, log_u: Any, log_v: Any) -> Array:
        """Return log C(u, v), from arrays of log u and log v."""
        log_cdf = np.minimum(self._inside(self._log_cdf, log_u, log_v), np.minimum(log_u, log_v))
        for log_edge, log_other in (log_u, log_v), (log_v, log_u):
            if np.any(on_edge := np.equal(log_edge, 0)):
                log_cdf = np.where(on_edge, log_other, log_cdf)
        return log_cdf

    def log_density_at(self, log_u: Any, log_v: Any) -> Array:
        """Return log c(u, v), from arrays of log u and log v."""
        return self._inside(self._log_density, log_u, log_v)

    def log_conditional_at(self, log_u: Any, log_v: Any) -> Array:
        """Return log P(V ≤ v | U = u). Near 0 it carries the digits of 1 − P."""
        return _keep_ends(self._inside(self._log_conditional, log_u, log_v), log_v)

    def log_conditional_quantile_at(self, log_u: Any, log_w: Any) -> Array:
        """Return the log of the v at which P(V ≤ v | U = u) = w."""
        return _keep_ends(self._inside(self._log_quantile, log_u, log_w), log_w)

    @classmethod
    def search_range(cls, parameter: str | None = None) -> tuple[float, float]:
        """Return the finite, closed box in which a fit looks for `parameter`, or for the first."""
        parameter = parameter or next(iter(cls.parameters), "theta")
        valid = cls.parameters[parameter]
        lower, upper = super().search_range(parameter)
        if not isfinite(lower):
            lower = -_SEARCH_CAP + (upper if upper <= -_SEARCH_CAP else 0)
        if not isfinite(upper):
            upper = _SEARCH_CAP + (lower if lower >= _SEARCH_CAP else 0)
        if lower == valid.lower and not valid.includes_lower:
            lower += INSIDE_OPEN_END
        if upper == valid.upper and not valid.includes_upper:
            upper -= INSIDE_OPEN_END
        return float(lower), float(upper)

    def _inside(self, formula: Formula, first: Any, second: Any) -> Array:
        with np.errstate(all="ignore"):
            return self._filled(formula(interior(first), interior(second)), first, second)

    def _shape(self, *arrays: Any) -> tuple[int, ...]:
        return np.broadcast(*self.values, *arrays).shape

    def _filled(self, values: Array, *arrays: Any) -> Array:
        """`values` as a writable array, of the shape to which the parameters and `arrays` grow."""
        if values.shape == (shape := self._shape(*arrays)):
            return values
        return np.broadcast_to(values, shape).copy() if shape else values.reshape(())

    def _select(self, chosen: Array, *arrays: Any) -> tuple[Self, list[Array]]:
        """The members and the elements of `arrays` at which `chosen` holds, flattened alike."""
        picked = [np.broadcast_to(a, chosen.shape)[chosen] for a in (*arrays, *self.values)]
        return self.unchecked(*picked[len(arrays) :]), picked[: len(arrays)]


def interior(log_p: Any) -> Array:
    """A log probability moved off 0 and −inf, with at least one axis."""
    return np.atleast_1d(log_p).clip(LOWEST_LOG, HIGHEST_LOG)


def _keep_ends(log_result: Array, log_p: Any) -> Array:
    """A conditional CDF and its inverse both take 0 to 0 and 1 to 1."""
    at_end = np.equal(log_p, 0) | np.equal(log_p, -np.inf)
    return np.where(at_end, log_p, log_result) if at_end.any() else log_result
