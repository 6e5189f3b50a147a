"""The baseline for a system's minima under other copulas, from the textbook's closed forms.

As in `baseline.py`, nothing here comes from the package.
"""

from typing import Any, Protocol

import numpy as np
from baseline import POSITIVE, Array, Draw, fit
from scipy import integrate, special


class Formulas(Protocol):
    """θ's bounds, the CDF, ∂C/∂u, and the v at which ∂C/∂u is w."""

    bounds: tuple[float, float]

    def cdf(self, u: Any, v: Any, theta: float) -> Any: ...

    def conditional(self, u: Array, v: Array, theta: float) -> Array: ...

    def partner(self, u: Array, w: Array, theta: float) -> Array: ...


class Frank:
    bounds = (-200.0, 200.0)

    def _bracket(self, u: Any, v: Any, theta: float) -> Any:
        a, b = np.exp(-theta * u), np.exp(-theta * v)
        return a + b - a * b - np.exp(-theta)

    def cdf(self, u: Any, v: Any, theta: float) -> Any:
        return -np.log(self._bracket(u, v, theta) / -np.expm1(-theta)) / theta

    def conditional(self, u: Array, v: Array, theta: float) -> Array:
        return -np.exp(-theta * u) * np.expm1(-theta * v) / self._bracket(u, v, theta)

    def partner(self, u: Array, w: Array, theta: float) -> Array:
        return -np.log1p(w * np.expm1(-theta) / (w + (1 - w) * np.exp(-theta * u))) / theta


class Gaussian:
    bounds = (-0.9999, 0.9999)

    def cdf(self, u: Any, v: Any, theta: float) -> Any:
        x, y = special.ndtri(np.clip([u, v], 1e-300, 1 - 1e-16))
        spread = np.sqrt(1 - theta**2)
        wedges = sum(special.owens_t(a, (b / a - theta) / spread) for a, b in ((x, y), (y, x)))
        return (u + v - (x * y < 0)) / 2 - wedges

    def conditional(self, u: Array, v: Array, theta: float) -> Array:
        return special.ndtr((special.ndtri(v) - theta * special.ndtri(u)) / np.sqrt(1 - theta**2))

    def partner(self, u: Array, w: Array, theta: float) -> Array:
        return special.ndtr(theta * special.ndtri(u) + np.sqrt(1 - theta**2) * special.ndtri(w))


class Plackett:
    def __init__(self, bounds: tuple[float, float]) -> None:
        self.bounds = bounds

    def _root(self, u: Any, v: Any, theta: float) -> Any:
        return np.sqrt((1 + (theta - 1) * (u + v)) ** 2 - 4 * theta * (theta - 1) * u * v)

    def cdf(self, u: Any, v: Any, theta: float) -> Any:
        return 2 * theta * u * v / (1 + (theta - 1) * (u + v) + self._root(u, v, theta))

    def conditional(self, u: Array, v: Array, theta: float) -> Array:
        return (1 - (1 + (theta - 1) * u - (theta + 1) * v) / self._root(u, v, theta)) / 2

    def partner(self, u: Array, w: Array, theta: float) -> Array:
        a = w * (1 - w)
        middle = 2 * a * (u * theta**2 + 1 - u) + theta * (1 - 2 * a)
        root = np.sqrt(theta * (theta + 4 * a * u * (1 - u) * (1 - theta) ** 2))
        return (middle - (1 - 2 * w) * root) / (2 * (theta + a * (theta - 1) ** 2))


def system_reliability(
    copula: Formulas, parameters: Array, s: int, k: int, **accuracy: Any
) -> float:
    first, second, third, _, theta = parameters

    def integrand(u: float) -> float:
        survives = copula.cdf(np.exp(-first * u), np.exp(-second * u), theta)
        return special.bdtrc(s - 1, k, min(max(survives, 0.0), 1.0)) * third * np.exp(-third * u)

    return float(integrate.quad(integrand, 0, np.inf, **accuracy)[0])


def system_draw(copula: Formulas, truth: Array, uniforms: Array, s: int, k: int) -> Draw:
    count = len(uniforms) // (2 * k + 1) * k
    u, w, rest = np.split(uniforms, [count, 2 * count])
    hazards = -np.log(u) / truth[0], -np.log(copula.partner(u, w, truth[4])) / truth[1]
    z, t = np.minimum(*hazards) ** (1 / truth[3]), (-np.log(rest) / truth[2]) ** (1 / truth[3])

    def loss(parameters: Array) -> float:
        first, second, third, alpha, theta = parameters
        u, v = np.exp(-first * z**alpha), np.exp(-second * z**alpha)
        one, other = copula.conditional(u, v, theta), copula.conditional(v, u, theta)
        density = alpha * z ** (alpha - 1) * (first * u * one + second * v * other)
        minima = np.log(np.fmax(density, 1e-300))
        return -minima.sum() - np.sum(np.log(third * alpha * t ** (alpha - 1)) - third * t**alpha)

    found = fit(loss, truth, [POSITIVE] * 4 + [copula.bounds])
    return Draw(found.x, found.fun, system_reliability(copula, found.x, s, k))
