"""What a competent user would first write: one draw at a time, with `minimize` and `quad`.

Nothing here comes from the package. Each fit is L-BFGS-B with numerical gradients, from the truth.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import integrate, optimize, special

Array = NDArray[Any]
POSITIVE, _THETA = (1e-5, None), (1e-5, 100)


class Draw(NamedTuple):
    """`criterion` is −log L: of the two margins for the pair, and of all for the system."""

    parameters: Array
    criterion: float
    reliability: float


def fit(loss: Callable[[Array], float], start: Array, bounds: Sequence[Any]) -> Any:
    return optimize.minimize(loss, start, method="L-BFGS-B", bounds=bounds)


def _cdf(x: Any, a: float, b: float, rate: float) -> Any:
    return -np.expm1(-a * x**b * np.exp(rate * x))


def _quantile(p: Any, a: float, b: float, rate: float) -> Any:
    log_power = np.log(-np.log1p(-p) / a) / b
    return (
        b / rate * special.wrightomega(log_power + np.log(rate / b)) if rate else np.exp(log_power)
    )


def _partner(u: Array, w: Array, theta: float) -> Array:
    return (1 + u**-theta * (w ** (-theta / (1 + theta)) - 1)) ** (-1 / theta)


def pair_reliability(parameters: Array, **accuracy: Any) -> float:
    theta = parameters[6]

    def integrand(u: float) -> float:
        v = _cdf(_quantile(u, *parameters[:3]), *parameters[3:6])
        return (1 + u**theta * (v**-theta - 1)) ** (-1 - 1 / theta)

    return float(integrate.quad(integrand, 0, 1, **accuracy)[0])


def pair_draw(truth: Array, uniforms: Array) -> Draw:
    u, w = np.split(uniforms, 2)
    x, y = _quantile(u, *truth[:3]), _quantile(_partner(u, w, truth[6]), *truth[3:6])

    def fit_margin(x: Array, start: Array) -> Any:
        def loss(parameters: Array) -> float:
            a, b, rate = parameters
            hazard = a * x**b * np.exp(rate * x)
            return -np.sum(np.log(hazard * (b / x + rate)) - hazard)

        return fit(loss, start, [POSITIVE] * 3)

    first, second = fit_margin(x, truth[:3]), fit_margin(y, truth[3:6])
    u, v = _cdf(x, *first.x), _cdf(y, *second.x)

    def copula_loss(parameters: Array) -> float:
        (theta,) = parameters
        joint = (2 + 1 / theta) * np.log(u**-theta + v**-theta - 1)
        return -np.sum(np.log1p(theta) - (1 + theta) * np.log(u * v) - joint)

    parameters = np.r_[first.x, second.x, fit(copula_loss, truth[6:], [_THETA]).x]
    return Draw(parameters, first.fun + second.fun, pair_reliability(parameters))


def system_reliability(parameters: Array, s: int, k: int, **accuracy: Any) -> float:
    first, second, third, _, theta = parameters
    low, high = sorted((first, second))

    def integrand(u: float) -> float:
        bracket = 1 + np.exp(theta * (low - high) * u) - np.exp(-theta * high * u)
        survives = np.exp(-high * u) * bracket ** (-1 / theta)
        return special.bdtrc(s - 1, k, min(survives, 1.0)) * third * np.exp(-third * u)

    return float(integrate.quad(integrand, 0, np.inf, **accuracy)[0])


def system_draw(truth: Array, uniforms: Array, s: int, k: int) -> Draw:
    count = len(uniforms) // (2 * k + 1) * k
    u, w, rest = np.split(uniforms, [count, 2 * count])
    hazards = -np.log(u) / truth[0], -np.log(_partner(u, w, truth[4])) / truth[1]
    z, t = np.minimum(*hazards) ** (1 / truth[3]), (-np.log(rest) / truth[2]) ** (1 / truth[3])

    def loss(parameters: Array) -> float:
        first, second, third, alpha, theta = parameters
        one, other = theta * first * z**alpha, theta * second * z**alpha
        top = np.maximum(one, other)
        one, other = np.exp(one - top), np.exp(other - top)
        minima = (
            np.log(alpha * z ** (alpha - 1) * (first * one + second * other))
            - (1 + 1 / theta) * np.log(one + other - np.exp(-top))
            - top / theta
        )
        return -minima.sum() - np.sum(np.log(third * alpha * t ** (alpha - 1)) - third * t**alpha)

    found = fit(loss, truth, [POSITIVE] * 4 + [_THETA])
    return Draw(found.x, found.fun, system_reliability(found.x, s, k))
