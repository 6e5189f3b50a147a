"""What a margin must state, and all that follows from it."""

from typing import Any, ClassVar, Self

import numpy as np

from stress_strength.errors import InputError
from stress_strength.families import PROBABILITY, Family, Range
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.logspace import log_cdf_of, log_cumulative_hazard_of
from stress_strength.numerics.streams import Stream, whole_number

ANY_NUMBER = Range(closed="both")


class Margin(Family):
    """A distribution of one variable.

    A subclass states `name`, `parameters`, `cdf` and `log_density`, and sets `positive = False` if
    it covers the whole line. The rest has numerical defaults.

    Methods that end in `_at` serve the models. They check nothing and take the *coordinate* t,
    which is log x for a positive margin, so that a draw too small for a float is not lost.
    """

    positive: ClassVar[bool] = True

    def cdf(self, x: Any) -> Array:
        """P(X ≤ x)."""
        raise InputError(f"the margin {self.name} must define cdf(self, x)")

    def log_density(self, x: Any) -> Array:
        raise InputError(f"the margin {self.name} must define log_density(self, x)")

    def pdf(self, x: Any) -> Array:
        return np.exp(self.log_density(ANY_NUMBER.check("x", x)))

    def log_cdf(self, x: Any) -> Array:
        return log_cdf_of(self._log_cumulative_hazard(x))[()]

    def cumulative_hazard(self, x: Any) -> Array:
        with np.errstate(over="ignore"):
            return np.exp(self._log_cumulative_hazard(x))

    def log_survival(self, x: Any) -> Array:
        return -self.cumulative_hazard(x)

    def survival(self, x: Any) -> Array:
        """P(X > x)."""
        return np.exp(self.log_survival(x))

    def log_hazard(self, x: Any) -> Array:
        return self.log_density(ANY_NUMBER.check("x", x)) - self.log_survival(x)

    def hazard(self, x: Any) -> Array:
        return np.exp(self.log_hazard(x))

    def quantile(self, p: Any) -> Array:
        with np.errstate(all="ignore"):
            return self.value(self.quantile_at(np.log(PROBABILITY.check("p", p))))[()]

    def sample(self, n: int, seed: int | None = None) -> Array:
        return self.quantile(Stream.seeded(seed).uniforms(0, 1, whole_number("n", n, 1))[0])

    def _log_cumulative_hazard(self, x: Any) -> Array:
        x = ANY_NUMBER.check("x", x)
        with np.errstate(all="ignore"):
            inside = self.log_cumulative_hazard_at(self.coordinate(x))
        return np.select([self.positive & (x < 0), x == np.inf], [-np.inf, np.inf], inside)

    @classmethod
    def coordinate(cls, x: Array) -> Array:
        """The coordinate of a value. A positive margin puts all x ≤ 0 at −∞."""
        with np.errstate(divide="ignore"):
            return np.log(np.maximum(x, 0.0)) if cls.positive else x

    @classmethod
    def value(cls, t: Array) -> Array:
        return np.exp(t) if cls.positive else t

    @classmethod
    def convert(cls, t: Array, source: "Margin | type[Margin]") -> Array:
        """Another margin's coordinates as this one's."""
        return t if cls.positive == source.positive else cls.coordinate(source.value(t))

    def log_cumulative_hazard_at(self, t: Array) -> Array:
        """log H, which holds both tails: F = 1 − exp(−H)."""
        inside = np.log(-np.log1p(-np.clip(self.cdf(self.value(t)), 0, 1 - 2**-53)))
        return np.where(t == -np.inf, -np.inf, inside)

    def log_density_at(self, t: Array) -> Array:
        """The log density of the coordinate, which exceeds that of x by log x."""
        return self.log_density(self.value(t)) + self.positive * t

    def coordinate_at(self, log_cumulative_hazard: Array) -> Array:
        """The inverse of `log_cumulative_hazard_at`. The default bisects asinh t."""
        shape = np.broadcast_shapes(np.shape(log_cumulative_hazard), *map(np.shape, self.values))
        middle, half = np.zeros(shape), np.arcsinh(700.0 if self.positive else 1e100)
        for _ in range(60):
            half /= 2
            above = self.log_cumulative_hazard_at(np.sinh(middle)) >= log_cumulative_hazard
            middle += np.where(above, -half, half)
        ends = np.isinf(log_cumulative_hazard)
        return np.where(ends, log_cumulative_hazard, np.sinh(middle))

    def log_cdf_at(self, t: Array) -> Array:
        return log_cdf_of(self.log_cumulative_hazard_at(t))

    def log_survival_at(self, t: Array) -> Array:
        return -np.exp(self.log_cumulative_hazard_at(t))

    def quantile_at(self, log_p: Array) -> Array:
        return self.coordinate_at(log_cumulative_hazard_of(log_p))

    @classmethod
    def start(cls, t: Array) -> Array:
        """Search coordinates near the fit of each row of `t`. The default scans each in turn."""
        size = len(cls.parameters)
        reaches = np.array([16, 8, 4, 2, 4, 2, 1, 0.5, 1, 0.5, 0.25, 0.125])
        moves = np.kron(reaches[:, None], np.vstack([np.eye(size), -np.eye(size)]))
        free, best = np.zeros((len(t), size)), np.full(len(t), -np.inf)
        for move in (np.zeros(size), *moves):
            trial = np.clip(free + move, *cls.free_bounds())
            with np.errstate(all="ignore"):
                fit = cls.from_free(trial).log_density_at(t).sum(axis=1)
            free, best = np.where((fit > best)[:, None], trial, free), np.fmax(fit, best)
        return free

    @classmethod
    def search_scales(cls, free: Array, t: Array) -> Array:
        """How far each search coordinate must move to change the fit to `t` markedly."""
        return np.ones_like(free)

    @classmethod
    def origin(cls, t: Array) -> float:
        """The coordinate from which a search should measure this sample, if that matters."""
        return 0.0

    def shifted(self, offset: float) -> Self:
        """The distribution of t + offset. Only a family that states an `origin` needs it."""
        raise NotImplementedError(f"{self.name} states an origin, so it must define shifted")


class LogScaleMargin(Margin):
    """A margin that states its formulas on the coordinate, and keeps its accuracy in the tails."""

    def cdf(self, x: Any) -> Array:
        return -np.expm1(self.log_survival(x))

    def log_density(self, x: Any) -> Array:
        x = ANY_NUMBER.check("x", x)
        with np.errstate(all="ignore"):
            t = self.coordinate(x)
            inside = self.log_density_at(t) - (t if self.positive else 0)
            if self.positive and (x == 0).any():
                inside = np.where(x == 0, self._log_density_at_zero(), inside)
        return np.where(np.isnan(inside) | (self.positive & (x < 0)), -np.inf, inside)[()]

    def _log_density_at_zero(self) -> Array:
        """The limit from the right, read from the trend far out in the tail."""
        near, nearer = (self.log_density_at(np.array(t)) - t for t in (-600.0, -700.0))
        return np.where(np.abs(nearer - near) < 1e-10, nearer, np.sign(nearer - near) * np.inf)


def smaller_tail(log_cumulative_hazard: Array) -> tuple[Array, Array]:
    """The log probability of the nearer tail, and whether that is the lower one."""
    lower = log_cumulative_hazard < np.log(np.log(2))
    log_cdf = log_cdf_of(log_cumulative_hazard)
    return np.where(lower, log_cdf, -np.exp(log_cumulative_hazard)), lower
