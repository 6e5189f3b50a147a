"""The base of all copulas: what a family states, what the models call and what users call."""

from collections.abc import Callable
from functools import wraps
from math import isfinite
from numbers import Integral
from typing import Any, ClassVar, Self

import numpy as np

from stress_strength.copulas.core import inversion, kendall, plain, symmetry
from stress_strength.copulas.core.elements import filled, interior, shape_of
from stress_strength.errors import InputError
from stress_strength.families import PROBABILITY, Family, Range
from stress_strength.numerics.arrays import Array

PLAIN_FORMULAS = ("cdf", "log_density", "conditional_cdf", "conditional_quantile")
_TAU = Range(-1, 1, closed="both")
_SEARCH_CAP = 100.0
_INSIDE_OPEN_END = 1e-6


class Copula(Family):
    """A bivariate copula with one parameter, `theta`, or none.

    A subclass states `name`, `parameters`, `cdf(u, v)` and `log_density(u, v)` in plain NumPy.
    It may add `conditional_cdf(v, given)`, `conditional_quantile(probability, given)` and `tau()`,
    which are otherwise computed numerically. Its formulas need hold only inside the unit square:
    arguments are checked, and the edges are filled in, on its behalf.
    """

    _required: ClassVar[tuple[str, ...]] = ("cdf", "log_density")
    # The error in the log odds from which one more Newton step ends a numerical inversion.
    _inversion_tolerance: ClassVar[float] = 1e-4
    # Set on the members through which the defaults reach a subclass's plain formulas.
    _unguarded = False

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        for method in PLAIN_FORMULAS:
            if cls._states(method) and not hasattr(getattr(cls, method), "is_guarded"):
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
            key == "theta" and isinstance(valid, Range) for key, valid in parameters.items()
        ):
            raise InputError(
                f'{subject} needs parameters = {{"theta": Range(lower, upper)}}, or {{}} if it has'
                f" none; got {parameters!r}"
            )
        if missing := [method for method in cls._required if not cls._states(method)]:
            raise InputError(f"{subject} must define {' and '.join(missing)}")
        if parameters:
            box, valid = cls.search_range("theta"), parameters["theta"]
            if not (box[0] < box[1] and valid.contains(np.array(box)).all()):
                raise InputError(f"{subject} needs a search box inside {valid}; got {box}")

    # What users call.

    def cdf(self, u: Any, v: Any) -> Array:
        """C(u, v) = P(U ≤ u, V ≤ v)."""
        return np.exp(self.log_cdf_at(*self._checked_logs(u=u, v=v)))

    def log_density(self, u: Any, v: Any) -> Array:
        """log c(u, v). On an edge of the square it is the value just inside."""
        return self.log_density_at(*self._checked_logs(u=u, v=v))[()]

    def pdf(self, u: Any, v: Any) -> Array:
        """The density c(u, v)."""
        with np.errstate(over="ignore"):
            return np.exp(self.log_density(u, v))

    def conditional_cdf(self, v: Any, given: Any) -> Array:
        """P(V ≤ v | U = given)."""
        return np.exp(self.log_conditional_at(*self._checked_logs(given=given, v=v)))

    def conditional_quantile(self, probability: Any, given: Any) -> Array:
        """The v at which P(V ≤ v | U = given) reaches `probability`."""
        logs = self._checked_logs(given=given, probability=probability)
        return np.exp(self.log_conditional_quantile_at(*logs))

    def sample(self, n: int, seed: Any = None) -> tuple[Array, Array]:
        """n draws, as the arrays u and v. `seed` is an integer or a NumPy generator."""
        if isinstance(n, bool) or not isinstance(n, Integral) or n < 1:
            raise InputError(f"n must be a whole number of at least 1; got {n!r}")
        try:
            generator = np.random.default_rng(seed)
        except (TypeError, ValueError):
            raise InputError(f"seed must be a whole number of at least 0; got {seed!r}") from None
        u, w = generator.random((2, *self._common_shape(n=np.empty(n))))
        return u, self.conditional_quantile(w, u)

    def tau(self) -> Array:
        """Kendall's τ, in the shape of `theta`."""
        return kendall.tau_by_quadrature(self)

    def transposed(self) -> "Copula":
        """The copula of (V, U)."""
        return symmetry.transposed_family(type(self)).unchecked(*self.values)

    def _common_shape(self, **arrays: Array) -> tuple[int, ...]:
        try:
            return shape_of(self, *arrays.values())
        except ValueError:
            named = arrays | dict(zip(self.parameters, self.values, strict=True))
            shapes = ", ".join(f"{key} {np.shape(value)}" for key, value in named.items())
            raise InputError(f"these shapes do not broadcast together: {shapes}") from None

    def _checked_logs(self, **arguments: Any) -> list[Array]:
        checked = {key: PROBABILITY.check(key, value) for key, value in arguments.items()}
        self._common_shape(**checked)
        with np.errstate(divide="ignore"):
            return [np.log(value) for value in checked.values()]

    # What the models call: logarithms in and out, no validation and no warnings.

    def log_cdf_at(self, log_u: Any, log_v: Any) -> Array:
        """log C(u, v)."""
        log_cdf = np.minimum(self._inside(self._log_cdf, log_u, log_v), np.minimum(log_u, log_v))
        for log_edge, log_other in (log_u, log_v), (log_v, log_u):
            if np.any(on_edge := np.equal(log_edge, 0)):
                log_cdf = np.where(on_edge, log_other, log_cdf)
        return log_cdf

    def log_density_at(self, log_u: Any, log_v: Any) -> Array:
        """log c(u, v)."""
        return self._inside(self._log_density, log_u, log_v)

    def log_conditional_at(self, log_u: Any, log_v: Any) -> Array:
        """log P(V ≤ v | U = u). Near 0 it carries the digits of 1 − P."""
        return _keep_ends(self._inside(self._log_conditional, log_u, log_v), log_v)

    def log_conditional_quantile_at(self, log_u: Any, log_w: Any) -> Array:
        """log v, where P(V ≤ v | U = u) = w."""
        return _keep_ends(self._inside(self._log_quantile, log_u, log_w), log_w)

    def _inside(self, formula: Callable[[Array, Array], Array], first: Any, second: Any) -> Array:
        with np.errstate(all="ignore"):
            values = formula(interior(first), interior(second))
        return filled(values, shape_of(self, first, second))

    # The same four inside the square. A `LogScaleCopula` replaces them with its own formulas.

    def _log_cdf(self, log_u: Array, log_v: Array) -> Array:
        return plain.log_cdf(self, log_u, log_v)

    def _log_density(self, log_u: Array, log_v: Array) -> Array:
        return plain.log_density(self, log_u, log_v)

    def _log_conditional(self, log_u: Array, log_v: Array) -> Array:
        return plain.log_conditional(self, log_u, log_v)

    def _log_quantile(self, log_u: Array, log_w: Array) -> Array:
        if self._states("conditional_quantile"):
            return plain.log_quantile(self, log_u, log_w)
        return inversion.log_quantile(self, log_u, log_w)

    # The family as a whole.

    @classmethod
    def search_range(cls, parameter: str = "theta") -> tuple[float, float]:
        """The finite, closed box in which a fit looks for θ."""
        valid = cls.parameters[parameter]
        lower, upper = super().search_range(parameter)
        if not isfinite(lower):
            lower = -_SEARCH_CAP + (upper if upper <= -_SEARCH_CAP else 0)
        if not isfinite(upper):
            upper = _SEARCH_CAP + (lower if lower >= _SEARCH_CAP else 0)
        if lower == valid.lower and not valid.includes_lower:
            lower += _INSIDE_OPEN_END
        if upper == valid.upper and not valid.includes_upper:
            upper -= _INSIDE_OPEN_END
        return float(lower), float(upper)

    @classmethod
    def from_tau(cls, tau: Any) -> Self:
        """The member, or batch, in the search box whose Kendall's τ is nearest to `tau`."""
        tau = _TAU.check("tau", tau)
        if not cls.parameters:
            return cls.unchecked()
        theta = cls._theta_from_tau(np.clip(tau, *cls.tau_range()))
        return cls.unchecked(np.clip(theta, *cls.search_range()))

    @classmethod
    def _theta_from_tau(cls, tau: Array) -> Array:
        return kendall.theta_from_tau(cls, tau)

    @classmethod
    def tau_range(cls) -> tuple[float, float]:
        """The lowest and the highest Kendall's τ in the search box."""
        return kendall.tau_range(cls)

    @classmethod
    def independence(cls) -> float | None:
        """The θ in the search box at which this is the independence copula, if there is one."""
        theta = symmetry.independent_theta(cls)
        return None if theta is None else float(np.clip(theta, *cls.search_range()))

    @classmethod
    def rotated(cls, degrees: int) -> "type[Copula]":
        """The family of (1 − U, V) for 90, of (1 − U, 1 − V) for 180, of (U, 1 − V) for 270."""
        from stress_strength.copulas.core.rotation import rotate  # It subclasses this class.

        return rotate(cls, degrees)


def _guarded(formula: Callable[..., Any], public: Callable[..., Any]) -> Callable[..., Any]:
    """Give a subclass's plain formula the checks and edges of the public method that it hides."""

    @wraps(public)
    def method(self: Copula, *arguments: Any, **named: Any) -> Any:
        return (formula if self._unguarded else public)(self, *arguments, **named)

    vars(method)["is_guarded"] = True
    return method


def _keep_ends(log_result: Array, log_p: Any) -> Array:
    """A conditional CDF and its inverse both take 0 to 0 and 1 to 1."""
    at_end = np.equal(log_p, 0) | np.equal(log_p, -np.inf)
    return np.where(at_end, log_p, log_result) if at_end.any() else log_result
