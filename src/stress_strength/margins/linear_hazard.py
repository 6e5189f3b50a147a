"""Margins whose log cumulative hazard is linear in the search coordinates: the two Weibulls."""

from typing import Any, Self

import numpy as np

from stress_strength.families.family import as_columns, rows_of
from stress_strength.margins.base import ANY_NUMBER, Margin
from stress_strength.numerics.arrays import Array, row_dot


class LinearHazardMargin(Margin):
    """log H = level + b·s + tilt·(eˢ − 1), with s = log(x / unit).

    That is H = a xᵇ exp(λx), with tilt = λ·unit. A member keeps this form, since `a` alone
    overflows when large values meet a large shape. The likelihood is concave in it.
    """

    level: Any
    b: Any
    tilt: Any = 0.0
    log_unit: float = 0.0

    def __init__(self, *values: Any, **named: Any) -> None:
        given = self.checked(*values, **named)
        self.b, self.tilt = given["b"], given.get("lambda", 0.0)
        self.level = np.log(given["a"]) + self.tilt

    @property
    def a(self) -> Any:
        """The factor a of H, which is 0 or ∞ if a float cannot hold it."""
        with np.errstate(over="ignore"):
            return np.exp(self.log_a)

    @property
    def log_a(self) -> Any:
        """The logarithm of `a`, which a float can always hold."""
        return self.level - self.tilt - self.b * self.log_unit

    @property
    def lambda_(self) -> Any:
        """The rate λ of H, which is 0 for a plain Weibull."""
        return self.tilt * np.exp(-self.log_unit)

    @classmethod
    def unchecked(cls, *values: Any) -> Self:
        a, b, *tilt = values
        return cls._member(np.log(a) + sum(tilt), b, *tilt)

    @classmethod
    def from_log_a(cls, log_unit: float, log_a: Any, b: Any, rate: Any = 0.0) -> Self:
        """A batch that keeps its digits for values near exp(`log_unit`).

        Parameters
        ----------
        log_unit : float
            The logarithm of a typical value.
        log_a, b, rate : array_like
            The logarithm of a, the shape b and the rate λ. They are not checked.

        Returns
        -------
        Margin
            The members of this family with those parameters.
        """
        tilt = rate * np.exp(log_unit)
        return cls._member(log_a + b * log_unit + tilt, b, tilt, log_unit)

    @classmethod
    def _member(cls, level: Any, b: Any, tilt: Any = 0.0, log_unit: Any = 0.0) -> Self:
        member = cls.__new__(cls)
        member.level, member.b, member.tilt, member.log_unit = level, b, tilt, log_unit
        return member

    def take(self, rows: Any) -> Self:
        stored = (self.level, self.b, self.tilt, self.log_unit)
        return self._member(*(rows_of(value, rows) for value in stored))

    @classmethod
    def from_search(cls, point: Array) -> Self:
        return cls._member(*(point[:, i, None] for i in range(point.shape[1])))

    def to_search(self) -> Array:
        level = self.log_cumulative_hazard_at(np.array(0.0))
        return as_columns(*(level, self.b, self.lambda_)[: len(self.parameters)])

    @classmethod
    def search_bounds(cls) -> Array:
        ends = [cls.search_range(name) for name in cls.parameters]
        return np.array([(-np.inf, np.inf), *ends[1:]]).T

    @classmethod
    def origin(cls, t: Array) -> float:
        """The 63% point, where H is near 1 and so the level is near 0 whatever the shape."""
        point = float(np.quantile(t, 0.632, method="higher"))
        return point if np.isfinite(point) else 0.0

    def shifted(self, offset: float) -> Self:
        return self._member(self.level, self.b, self.tilt, self.log_unit + offset)

    @classmethod
    def start(cls, t: Array) -> Array:
        """The Weibull with the mean and variance of log x, which has a Gumbel distribution."""
        b = np.pi / np.sqrt(6) / t.std(axis=1, keepdims=True)
        top = t.max(axis=1, keepdims=True)
        level = -b * top - np.log(np.exp(b * (t - top)).mean(axis=1, keepdims=True))
        return cls._member(level, b).to_search()

    @classmethod
    def design(cls, t: Array) -> Array:
        """∂ log H / ∂ search coordinates, as (parameters, rows, n)."""
        columns = np.empty((len(cls.parameters), *t.shape))
        columns[0], columns[1] = 1, t
        if len(columns) == 3:
            np.expm1(t, out=columns[2])
        return columns

    @classmethod
    def search_scales(cls, point: Array, t: Array) -> Array:
        design = cls.design(t)
        return np.sqrt(t.shape[1] / row_dot(design, design).T)

    def log_hazard(self, x: Any) -> Array:
        # Computed directly, since log f − log S cancels in the far tail.
        x = ANY_NUMBER.check("x", x)
        with np.errstate(all="ignore"):
            direct = self._log_cumulative_hazard(x) + np.log(self.b / x + self.lambda_)
            return np.where(x > 0, direct, super().log_hazard(x))[()]
