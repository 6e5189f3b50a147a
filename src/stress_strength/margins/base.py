"""What a margin must state, and all that follows from it."""

from collections.abc import Mapping
from inspect import unwrap
from typing import Any, ClassVar, Self

import numpy as np

from stress_strength.errors import InputError
from stress_strength.families import POSITIVE, PROBABILITY, REAL, Family, Range
from stress_strength.margins import starts
from stress_strength.margins.moments import moments_from_quantiles
from stress_strength.margins.precision import carefully
from stress_strength.margins.support import (
    confine_formulas,
    fixed_ends,
    possible_values,
    pulled_inside,
)
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.logspace import log_cdf_of, log_cumulative_hazard_of
from stress_strength.numerics.streams import Seed, Stream, whole_number

ANY_NUMBER = Range(closed="both")


class Margin(Family):
    """A distribution of one variable.

    A subclass states `name`, `parameters`, `cdf` and `log_density`. The rest has numerical
    defaults. To keep its accuracy far into the tails, it states `log_cumulative_hazard_at` and
    `log_density_at` instead of those two formulas, as the built-in families do.

    Parameters
    ----------
    *values, **named : float
        The family's parameters, in order or by name.

    Attributes
    ----------
    positive : bool
        Whether only values above zero can occur. A family on the whole line sets it to False,
        and a fixed `support` that reaches below zero implies that.
    moving_support : bool
        Whether an end of `support` moves with a parameter. The usual intervals are then not valid.

    Notes
    -----
    Methods that end in ``_at`` serve the models. They check nothing and take the *coordinate* t,
    which is log x for a positive margin, so that a draw too small for a float is not lost.

    Examples
    --------
    >>> import numpy as np
    >>> from stress_strength import Margin, Range
    >>> class Rayleigh(Margin):
    ...     name = "rayleigh"
    ...     parameters = {"sigma": Range(0)}
    ...
    ...     def cdf(self, x):
    ...         return -np.expm1(-((x / self.sigma) ** 2) / 2)
    ...
    ...     def log_density(self, x):
    ...         return np.log(x / self.sigma**2) - (x / self.sigma) ** 2 / 2
    >>> print(f"{Rayleigh(sigma=100).quantile(0.5):.2f}")
    117.74
    """

    positive: ClassVar[bool] = True
    moving_support: ClassVar[bool] = False

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        # The built-in formulas, and SciPy's, are right outside their supports as they stand.
        if cls.support is not Margin.support and super().is_users():
            confine_formulas(cls)
            if fixed_ends(cls)[0] < 0:
                cls.positive = False

    def cdf(self, x: Any) -> Array:
        """The distribution function.

        Parameters
        ----------
        x : array_like
            Values of the variable.

        Returns
        -------
        ndarray
            F(x) = P(X ≤ x).
        """
        self._require("cdf", unless="log_cumulative_hazard_at")
        return -np.expm1(self.log_survival(x))

    def log_density(self, x: Any) -> Array:
        """The logarithm of the density.

        Parameters
        ----------
        x : array_like
            Values of the variable.

        Returns
        -------
        ndarray
            log f(x), which is −∞ outside the support.
        """
        self._require("log_density", unless="log_density_at")
        x = ANY_NUMBER.check("x", x)
        with np.errstate(all="ignore"):
            t = self.coordinate(x)
            inside = self.log_density_at(t) - (t if self.positive else 0)
            if self.positive and (x == 0).any():
                inside = np.where(x == 0, self._log_density_at_zero(), inside)
        return np.where(np.isnan(inside) | (self.positive & (x < 0)), -np.inf, inside)[()]

    def pdf(self, x: Any) -> Array:
        """The density.

        Parameters
        ----------
        x : array_like
            Values of the variable.

        Returns
        -------
        ndarray
            f(x).
        """
        return np.exp(self.log_density(ANY_NUMBER.check("x", x)))

    def log_cdf(self, x: Any) -> Array:
        """The logarithm of the distribution function.

        Parameters
        ----------
        x : array_like
            Values of the variable.

        Returns
        -------
        ndarray
            log F(x).
        """
        return log_cdf_of(self._log_cumulative_hazard(x))[()]

    def cumulative_hazard(self, x: Any) -> Array:
        """The cumulative hazard.

        Parameters
        ----------
        x : array_like
            Values of the variable.

        Returns
        -------
        ndarray
            H(x) = −log S(x).
        """
        with np.errstate(over="ignore"):
            return np.exp(self._log_cumulative_hazard(x))

    def log_survival(self, x: Any) -> Array:
        """The logarithm of the survival function.

        Parameters
        ----------
        x : array_like
            Values of the variable.

        Returns
        -------
        ndarray
            log S(x).
        """
        return -self.cumulative_hazard(x)

    def survival(self, x: Any) -> Array:
        """The survival function.

        Parameters
        ----------
        x : array_like
            Values of the variable.

        Returns
        -------
        ndarray
            S(x) = P(X > x).
        """
        return np.exp(self.log_survival(x))

    def log_hazard(self, x: Any) -> Array:
        """The logarithm of the hazard rate.

        Parameters
        ----------
        x : array_like
            Values of the variable.

        Returns
        -------
        ndarray
            log f(x) − log S(x).
        """
        return self.log_density(ANY_NUMBER.check("x", x)) - self.log_survival(x)

    def hazard(self, x: Any) -> Array:
        """The hazard rate.

        Parameters
        ----------
        x : array_like
            Values of the variable.

        Returns
        -------
        ndarray
            f(x) / S(x).
        """
        return np.exp(self.log_hazard(x))

    def quantile(self, p: Any) -> Array:
        """The inverse of the distribution function.

        Parameters
        ----------
        p : array_like
            Probabilities in [0, 1].

        Returns
        -------
        ndarray
            The x with F(x) = p.
        """
        with np.errstate(all="ignore"):
            x = self.value(self.quantile_at(np.log(PROBABILITY.check("p", p))))
        return np.clip(x, *self.support())[()]

    def sample(self, n: int, seed: Seed = None) -> Array:
        """Draw independent values.

        Parameters
        ----------
        n : int
            How many.
        seed : int or numpy.random.Generator, optional
            The same seed gives the same values. A Generator is advanced.

        Returns
        -------
        ndarray
            The n values.
        """
        return self.quantile(Stream.seeded(seed).uniforms(0, 1, whole_number("n", n, 1))[0])

    def support(self) -> tuple[Any, Any]:
        """The ends of the range of values. A family's formulas need only be right between them.

        Returns
        -------
        lower, upper : float or ndarray
            By default (0, ∞) for a positive family, and otherwise the whole line.
        """
        return 0.0 if self.positive else -np.inf, np.inf

    @classmethod
    def fixed_support(cls) -> Range:
        """The range outside which no member of the family has a value, whatever its parameters.

        Returns
        -------
        Range
            It has the ends of `support` that no parameter moves. An end belongs to it if the
            density there is finite and positive, so that a fit can take a value that lies on it.

        Examples
        --------
        >>> from stress_strength.margins import Kumaraswamy, Weibull, Weibull3
        >>> print(Kumaraswamy.fixed_support(), Weibull.fixed_support(), Weibull3.fixed_support())
        (0, 1) (0, inf) (-inf, inf)
        """
        return possible_values(cls)

    def moments(self) -> tuple[Array, Array]:
        """The mean and the standard deviation. The default integrates the quantile function.

        Returns
        -------
        mean, sd : ndarray
            Infinite or NaN where a tail is too heavy for them to exist, or to be integrated.
        """
        return moments_from_quantiles(self)

    def derived(self) -> dict[str, Array]:
        """The numbers by which engineers describe a distribution.

        Returns
        -------
        dict
            ``mean``, ``sd``, ``median`` and ``B10``, the value below which 10% fall. A Weibull has
            its ``shape`` and ``scale`` before them.
        """
        with np.errstate(all="ignore"):
            mean, sd = self.moments()
        return {"mean": mean, "sd": sd, "median": self.quantile(0.5), "B10": self.quantile(0.1)}

    @classmethod
    def derived_ranges(cls) -> dict[str, Range]:
        """The values that each quantity of `derived` can take.

        Returns
        -------
        dict
            A `Range` for each key of `derived`, in the same order.
        """
        values = POSITIVE if cls.positive else REAL
        return {"mean": values, "sd": POSITIVE, "median": values, "B10": values}

    @classmethod
    def starting_values(cls, x: Array) -> Mapping[str, float]:
        """Rough estimates from which a fit starts. A family may state some or all of them.

        Those that it leaves out are found by matching the sample's quantiles.

        Parameters
        ----------
        x : ndarray
            One sample, in the data's unit.

        Returns
        -------
        mapping
            A value for each of some parameters, by name. The default has none.
        """
        return {}

    @classmethod
    def coordinate(cls, x: Array) -> Array:
        """The coordinate t of a value x. A positive margin puts all x ≤ 0 at −∞."""
        with np.errstate(divide="ignore"):
            return np.log(np.maximum(x, 0.0)) if cls.positive else x

    @classmethod
    def value(cls, t: Array) -> Array:
        """The value x of a coordinate t."""
        return np.exp(t) if cls.positive else t

    @classmethod
    def convert(cls, t: Array, source: "Margin | type[Margin]") -> Array:
        """The coordinates `t` of the margin `source`, as coordinates of this one."""
        return t if cls.positive == source.positive else cls.coordinate(source.value(t))

    def log_cumulative_hazard_at(self, t: Array) -> Array:
        """log H at the coordinate t. It holds both tails, since F = 1 − exp(−H)."""
        inside = carefully(self._log_cumulative_hazard_from_cdf, self.value(t), self.values)
        return np.where(t == -np.inf, -np.inf, inside)

    def log_density_at(self, t: Array) -> Array:
        """The log density of the coordinate t. For t = log x it exceeds that of x by t."""
        x = np.clip(self.value(t), *self.support())  # exp(log x) can round to beyond an end.
        inside = carefully(self.log_density, x, self.values) + self.positive * t
        return np.fmax(inside, -np.inf)  # NaN becomes −∞

    def coordinate_at(self, log_cumulative_hazard: Array) -> Array:
        """The inverse of `log_cumulative_hazard_at`. The default bisects asinh t."""
        shape = np.broadcast_shapes(np.shape(log_cumulative_hazard), *map(np.shape, self.values))
        middle, half = np.zeros(shape), np.arcsinh(700.0 if self.positive else 1e100)
        for _ in range(60):
            half /= 2
            above = self.log_cumulative_hazard_at(np.sinh(middle)) >= log_cumulative_hazard
            middle += np.where(above, -half, half)
        lowest, highest = map(self.coordinate, self.support())
        ends = [log_cumulative_hazard == -np.inf, log_cumulative_hazard == np.inf]
        return np.select(ends, [lowest, highest], np.clip(np.sinh(middle), lowest, highest))

    def log_cdf_at(self, t: Array) -> Array:
        """log F at the coordinate t."""
        return log_cdf_of(self.log_cumulative_hazard_at(t))

    def log_survival_at(self, t: Array) -> Array:
        """log S at the coordinate t."""
        return -np.exp(self.log_cumulative_hazard_at(t))

    def quantile_at(self, log_p: Array) -> Array:
        """The coordinate at which log F is `log_p`."""
        return self.coordinate_at(log_cumulative_hazard_of(log_p))

    @classmethod
    def start(cls, t: Array) -> Array:
        """Search coordinates near the fit to each row of the coordinates `t`.

        The default takes `starting_values`, and matches the sample's quantiles for the rest.
        """
        return starts.match_quantiles(cls, pulled_inside(cls, t))

    @classmethod
    def search_scales(cls, point: Array, t: Array) -> Array:
        """How far each search coordinate must move from `point` to change the fit to `t` much."""
        return starts.measured_scales(cls, point, pulled_inside(cls, t))

    @classmethod
    def origin(cls, t: Array) -> float:
        """The coordinate from which a search should measure the sample `t`, if that matters."""
        return 0.0

    def shifted(self, offset: float) -> Self:
        """The distribution of t + offset. Only a family that states an `origin` needs it."""
        raise NotImplementedError(f"{self.name} states an origin, so it must define shifted")

    @classmethod
    def _guesses(cls, sizes: starts.Sizes) -> list[list[Array]]:
        """Values to try for each parameter. Its dimension is not known, so all are tried."""
        return [[*sizes.numbers, *sizes.scales, *sizes.locations, *sizes.others]] * len(
            cls.parameters
        )

    @classmethod
    def longest_steps(cls, t: Array) -> Array:
        """The most that `search_scales` may be. Beyond 1, a logarithm is far from linear."""
        return np.ones((len(t), len(cls.parameters)))

    def _log_cumulative_hazard_from_cdf(self, x: Array) -> Array:
        return np.log(-np.log1p(-np.clip(self.cdf(x), 0, 1 - 2**-53)))

    def _require(self, formula: str, unless: str) -> None:
        """The two have defaults in terms of each other, so a family must state one."""
        if unwrap(getattr(type(self), unless)) is getattr(Margin, unless):
            raise InputError(f"the margin {self.name} must define {formula}(self, x)")

    def _log_cumulative_hazard(self, x: Any) -> Array:
        x = ANY_NUMBER.check("x", x)
        with np.errstate(all="ignore"):
            inside = self.log_cumulative_hazard_at(self.coordinate(x))
        return np.select([self.positive & (x < 0), x == np.inf], [-np.inf, np.inf], inside)

    def _log_density_at_zero(self) -> Array:
        """The limit from the right, read from the trend far out in the tail."""
        near, nearer = (self.log_density_at(np.array(t)) - t for t in (-600.0, -700.0))
        return np.where(np.abs(nearer - near) < 1e-10, nearer, np.sign(nearer - near) * np.inf)


def smaller_tail(log_cumulative_hazard: Array) -> tuple[Array, Array]:
    """The log probability of the nearer tail, and whether that is the lower one."""
    lower = log_cumulative_hazard < np.log(np.log(2))
    log_cdf = log_cdf_of(log_cumulative_hazard)
    return np.where(lower, log_cdf, -np.exp(log_cumulative_hazard)), lower
