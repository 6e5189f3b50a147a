"""The second steps that printed the vignette's θ under LSE, WLSE and MPS (K1 to K3).

None of them is sound. The library's own are in `inference/estimators/copula.py`.
"""

import numpy as np

from stress_strength.copulas import Clayton, Copula
from stress_strength.inference.estimators.copula import CopulaCriterion
from stress_strength.numerics.arrays import Array, row_dot

_BISECTIONS = 50


def uncapped_weights(ecdf: Array) -> Array:
    """An observation with Ĥ = 1 gets the weight 10⁶, against about 4 to n for the rest (K2)."""
    return 1 / (ecdf * (1 - ecdf) + 1e-6)


def printed_derivatives(theta: Array, log_u: Array, log_v: Array) -> tuple[Array, Array, Array]:
    """Clayton's C, its ∂/∂θ, and the expression that stands in for ∂²C/∂θ² (K1)."""
    u_power, v_power = np.exp(-theta * log_u), np.exp(-theta * log_v)
    total = u_power + v_power - 1  # S
    log_total = np.log(total)
    first = -(log_u * u_power + log_v * v_power) / total  # S′/S
    second = (log_u**2 * u_power + log_v**2 * v_power) / total  # S″/S
    cdf = np.exp(-log_total / theta)
    slope = cdf * (log_total / theta**2 - first / theta)
    square = (log_total / theta**2 + first / theta) ** 2
    return cdf, slope, cdf * (square - 2 * log_total / theta**3 + (second - first**2) / theta)


def step_with_printed_derivative(
    theta: Array, log_u: Array, log_v: Array, ecdf: Array, weights: Array
) -> Array:
    """One Newton step on Σ w (C − Ĥ)² from the column `theta`, with that wrong curvature."""
    cdf, slope, curvature = printed_derivatives(theta, log_u, log_v)
    residual = cdf - ecdf
    step = row_dot(weights * residual, slope) / row_dot(weights, slope**2 + residual * curvature)
    return theta - step[:, None]


def spacings_of_sorted_cdf(log_u: Array, log_v: Array) -> CopulaCriterion:
    """−Σ log of the spacings of the sorted C(uᵢ, vᵢ), which are not uniform (K3).

    It is infinite wherever two of them cross, and so has an optimum between any two crossings.
    """

    def criterion(copula: Copula, rows: Array) -> Array:
        ordered = np.sort(np.exp(copula.log_cdf_at(log_u[rows], log_v[rows])), axis=1)
        with np.errstate(divide="ignore"):
            return -np.log(np.diff(ordered, axis=1, prepend=0.0, append=1.0)).sum(axis=1)

    return criterion


def spacings_of_sorted_margins(log_u: Array, log_v: Array) -> CopulaCriterion:
    """The vignette's M₃ times −(n + 1). Sorting u and v apart discards their pairing (K3)."""
    return spacings_of_sorted_cdf(np.sort(log_u, axis=1), np.sort(log_v, axis=1))


def optimum_between_crossings(start: Array, log_u: Array, log_v: Array) -> Array:
    """The optimum of `spacings_of_sorted_cdf` between the two crossings that enclose `start`.

    A search that takes steps may jump a crossing, and then ends wherever its path takes it. This
    one bisects on the slope, and so depends on the start alone.
    """
    order = np.argsort(Clayton.unchecked(start).log_cdf_at(log_u, log_v), axis=1, kind="stable")
    log_u, log_v = (np.take_along_axis(logs, order, axis=1) for logs in (log_u, log_v))
    low, high = (np.full_like(start, end) for end in Clayton.search_range())
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        with np.errstate(all="ignore"):
            cdf, slope, _ = printed_derivatives(middle, log_u, log_v)
            spacings = np.diff(cdf, axis=1, prepend=0.0, append=1.0)
            growth = (np.diff(slope, axis=1, prepend=0.0, append=0.0) / spacings).sum(axis=1)
        same_order = (spacings > 0).all(axis=1, keepdims=True)
        too_far = np.where(same_order, growth[:, None] < 0, middle > start)
        low, high = np.where(too_far, low, middle), np.where(too_far, middle, high)
    return (low + high) / 2
