"""The base of all copulas: what a family states, and what users call."""

from collections.abc import Callable
from functools import wraps
from numbers import Integral
from typing import Any, ClassVar, Self

import numpy as np

from stress_strength.copulas.core import kendall, limits, plain, rotation
from stress_strength.copulas.core.primitives import Primitives
from stress_strength.errors import InputError
from stress_strength.families import PROBABILITY, Range
from stress_strength.numerics.arrays import Array

PLAIN_FORMULAS = ("cdf", "log_density", "conditional_cdf", "conditional_quantile")


class Copula(Primitives):
    """A bivariate copula. The class is a family, and an instance is one member or a batch.

    A subclass states `name`, `parameters`, `cdf(u, v)` and `log_density(u, v)` in plain NumPy.
    It may add `conditional_cdf(v, given)`, `conditional_quantile(probability, given)` and `tau()`,
    which are otherwise computed numerically. Its formulas need hold only inside the unit square.

    Parameters
    ----------
    *values, **named : float or array
        A value for each of the family's `parameters`, in their order or by name.

    Examples
    --------
    >>> class Morgenstern(Copula):
    ...     name, parameters = "fgm", {"alpha": Range(-1, 1, closed="both")}
    ...     def cdf(self, u, v):
    ...         return u * v * (1 + self.alpha * (1 - u) * (1 - v))
    ...     def log_density(self, u, v):
    ...         return np.log1p(self.alpha * (1 - 2 * u) * (1 - 2 * v))
    >>> print(f"{Morgenstern(alpha=0.9).tau():.4f}, {Morgenstern.from_tau(0.1).alpha:.4f}")
    0.2000, 0.4500
    """

    _required: ClassVar[tuple[str, ...]] = ("cdf", "log_density")
    # Set on the members through which the defaults reach a subclass's plain formulas.
    _unguarded = False

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        cls._stated = frozenset(filter(cls._states, (*PLAIN_FORMULAS, "tau")))
        for method in cls._stated - {"tau"}:
            if not hasattr(getattr(cls, method), "is_guarded"):
                setattr(cls, method, _guarded(getattr(cls, method), getattr(Copula, method)))
        if "name" in vars(cls):
            cls._require_complete()

    def __init__(self, *values: Any, **named: Any) -> None:
        self._require_complete()
        super().__init__(*values, **named)

    @classmethod
    def _states(cls, method: str) -> bool:
        return getattr(cls, method) is not getattr(Copula, method)

    @classmethod
    def _require_complete(cls) -> None:
        subject = f"the copula class {cls.__name__}"
        name, parameters = getattr(cls, "name", None), getattr(cls, "parameters", None)
        if not isinstance(name, str) or not name:
            raise InputError(f'{subject} needs a name, such as name = "my-copula"')
        if not isinstance(parameters, dict) or not all(
            str(key).isidentifier() and isinstance(r, Range) for key, r in parameters.items()
        ):
            raise InputError(
                f"{subject} needs parameters with a name and a Range for each, such as"
                f' {{"theta": Range(0), "delta": Range(1)}}, or {{}} for none; got {parameters!r}'
            )
        if missing := [method for method in cls._required if not cls._states(method)]:
            raise InputError(f"{subject} must define {' and '.join(missing)}")
        for key, valid in parameters.items():
            if hasattr(Copula, key) or key in ("name", "parameters"):
                raise InputError(f"{subject} must rename its parameter {key}: a copula has a {key}")
            box = cls.search_range(key)
            if not (box[0] < box[1] and valid.contains(np.array(box)).all()):
                raise InputError(f"{subject} needs a search box inside {valid}; {key} has {box}")

    def cdf(self, u: Any, v: Any) -> Array:
        """Compute the distribution function.

        Parameters
        ----------
        u, v : float or array
            Probabilities, which broadcast with each other and with the parameters.

        Returns
        -------
        float or ndarray
            C(u, v) = P(U ≤ u, V ≤ v).
        """
        return np.exp(self.log_cdf_at(*self._checked_logs(u=u, v=v)))

    def log_density(self, u: Any, v: Any) -> Array:
        """Compute the log of the density.

        Parameters
        ----------
        u, v : float or array
            Probabilities. On an edge of the square, the value is that just inside.

        Returns
        -------
        float or ndarray
            log c(u, v).
        """
        return self.log_density_at(*self._checked_logs(u=u, v=v))[()]

    def pdf(self, u: Any, v: Any) -> Array:
        """Compute the density.

        Parameters
        ----------
        u, v : float or array
            Probabilities. On an edge of the square, the value is that just inside.

        Returns
        -------
        float or ndarray
            c(u, v) = ∂²C/∂u∂v.
        """
        with np.errstate(over="ignore"):
            return np.exp(self.log_density(u, v))

    def conditional_cdf(self, v: Any, given: Any) -> Array:
        """Compute the distribution function of V for a known U.

        Parameters
        ----------
        v, given : float or array
            The values of V and of U.

        Returns
        -------
        float or ndarray
            P(V ≤ v | U = given).
        """
        return np.exp(self.log_conditional_at(*self._checked_logs(given=given, v=v)))

    def conditional_quantile(self, probability: Any, given: Any) -> Array:
        """Invert `conditional_cdf` in v.

        Parameters
        ----------
        probability, given : float or array
            The conditional probability, and the value of U.

        Returns
        -------
        float or ndarray
            The v at which P(V ≤ v | U = given) reaches `probability`.
        """
        logs = self._checked_logs(given=given, probability=probability)
        return np.exp(self.log_conditional_quantile_at(*logs))

    def sample(self, n: int, seed: Any = None) -> tuple[Array, Array]:
        """Draw from the copula.

        Parameters
        ----------
        n : int
            The number of pairs.
        seed : int or numpy.random.Generator, optional
            Makes the draws repeatable.

        Returns
        -------
        u, v : ndarray
            The two uniform variables.
        """
        if isinstance(n, bool) or not isinstance(n, Integral) or n < 1:
            raise InputError(f"n must be a whole number of at least 1; got {n!r}")
        try:
            generator = np.random.default_rng(seed)
        except (TypeError, ValueError):
            raise InputError(f"seed must be a whole number of at least 0; got {seed!r}") from None
        u, w = generator.random((2, *self._common_shape(n=np.empty(n))))
        return u, self.conditional_quantile(w, u)

    def tau(self) -> Array:
        """Return Kendall's τ, in the shape of the parameters."""
        return kendall.tau_by_quadrature(self)

    def transposed(self) -> "Copula":
        """Return the copula of (V, U)."""
        family = rotation.transposed_family(type(self), Copula)
        return self if family is type(self) else family.unchecked(*self.values)

    @classmethod
    def from_tau(cls, tau: Any) -> Self:
        """Find a member with a given Kendall's τ.

        Parameters
        ----------
        tau : float or array
            Between −1 and 1. Outside `tau_range()`, the nearer end of that is taken.

        Returns
        -------
        Copula
            A member, or a batch, in the search box. With several parameters many members share a
            τ, and this is a moderate one from which a fit can start.
        """
        tau = Range(-1, 1, closed="both").check("tau", tau)
        values = cls._values_from_tau(np.clip(tau, *cls.tau_range())) if cls.parameters else ()
        boxes = map(cls.search_range, cls.parameters)
        return cls.unchecked(*(np.clip(v, *box) for v, box in zip(values, boxes, strict=True)))

    @classmethod
    def tau_range(cls) -> tuple[float, float]:
        """Return the lowest and the highest Kendall's τ in the search box."""
        taus = kendall.tau_table(cls)[1]
        return float(taus.min()), float(taus.max())

    @classmethod
    def independence(cls) -> float | tuple[float, ...] | None:
        """Return the parameter, or a tuple of several, at which C = uv; or None if it never is."""
        values = limits.independent_values(cls) or ()
        boxes = map(cls.search_range, cls.parameters)
        inside = tuple(float(np.clip(v, *box)) for v, box in zip(values, boxes, strict=False))
        return inside[0] if len(inside) == 1 else inside or None

    @classmethod
    def rotated(cls, degrees: int) -> "type[Copula]":
        """Rotate the family. Its parameters keep their ranges.

        Parameters
        ----------
        degrees : {0, 90, 180, 270}
            90 gives the copula of (1 − U, V), 180 of (1 − U, 1 − V) and 270 of (U, 1 − V).

        Returns
        -------
        type
            The rotated family.
        """
        cls._require_complete()
        return rotation.rotated_family(cls, degrees, Copula)

    # The primitives inside the square. A `LogScaleCopula` replaces them with its own formulas.
    _log_cdf = limits.bridged(plain.log_cdf, np.add, ceiling=0)
    _log_density = limits.bridged(plain.log_density, lambda _, log_v: 0 * log_v, ceiling=np.inf)
    _log_conditional = limits.bridged(plain.log_conditional, lambda _, log_v: log_v, ceiling=0)
    _log_quantile = plain.log_quantile
    _search_ranges = classmethod(limits.search_ranges)

    @classmethod
    def _values_from_tau(cls, tau: Array) -> tuple[Array, ...]:
        values, independent = kendall.values_from_tau(cls, tau), cls.independence()
        if len(values) > 1 or independent is None:
            return values
        return (np.where(tau == 0, independent, values[0]),)

    def _common_shape(self, **arrays: Array) -> tuple[int, ...]:
        try:
            return self._shape(*arrays.values())
        except ValueError:
            named = arrays | dict(zip(self.parameters, self.values, strict=True))
            shapes = ", ".join(f"{key} {np.shape(value)}" for key, value in named.items())
            raise InputError(f"these shapes do not broadcast together: {shapes}") from None

    def _checked_logs(self, **arguments: Any) -> list[Array]:
        checked = {key: PROBABILITY.check(key, value) for key, value in arguments.items()}
        self._common_shape(**checked)
        with np.errstate(divide="ignore"):
            return [np.log(value) for value in checked.values()]


def _guarded(formula: Callable[..., Any], public: Callable[..., Any]) -> Callable[..., Any]:
    """Give a subclass's plain formula the checks and edges of the public method that it hides."""

    @wraps(public)
    def method(self: Copula, *arguments: Any, **named: Any) -> Any:
        return (formula if self._unguarded else public)(self, *arguments, **named)

    vars(method)["is_guarded"] = True
    return method
