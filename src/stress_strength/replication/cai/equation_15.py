"""The paper's log likelihood with its derivatives (equations 15–21), in its own five parameters.

Which local maximum Newton's method finds depends on the coordinates in which it steps. The library
searches in others, so replaying the paper's search needs the paper's form.

With a = θλ₁zᵅ and b = θλ₂zᵅ, a minimum z has the log density N − (1 + 1/θ)L + log(α/θz), where
L = log(eᵃ + eᵇ − 1) and N = log(aeᵃ + beᵇ). Both depend on the parameters through log a and log b
alone, and those are linear in (log λ₁, log λ₂, α, log θ).
"""

import numpy as np

from stress_strength.numerics.arrays import Array, row_dot, row_sum
from stress_strength.numerics.linear import outer

_LAMBDA3, _ALPHA, _THETA = 2, 3, 4
# The gradients of log a and log b in (log λ₁, log λ₂, log λ₃, α, log θ), as the coefficients of 1
# and of log z. The last is that of the stress's log cumulative hazard, log λ₃ + α log t.
_OF_A = np.array([[1.0, 0, 0, 0, 1], [0, 0, 0, 1, 0]])
_OF_B = np.array([[0.0, 1, 0, 0, 1], [0, 0, 0, 1, 0]])
_OF_STRESS = np.array([[0.0, 0, 1, 0, 0], [0, 0, 0, 1, 0]])


def log_likelihood(parameters: Array, log_z: Array, log_t: Array) -> tuple[Array, Array, Array]:
    """log L, its gradient and its Hessian, for rows of (λ₁, λ₂, λ₃, α, θ) and of log data."""
    first, second, stress, alpha, theta = parameters.T[:, :, None]
    z_power, hazard = theta * np.exp(alpha * log_z), stress * np.exp(alpha * log_t)
    a, b = first * z_power, second * z_power
    larger = np.maximum(a, b)
    exp_a, exp_b = np.exp(a - larger), np.exp(b - larger)  # Scaled, so that neither overflows.
    in_l, in_n = exp_a + exp_b - np.exp(-larger), a * exp_a + b * exp_b
    l_sum, n_sum = (row_sum(larger + np.log(inside)) for inside in (in_l, in_n))

    # A suffix names a derivative in log a or log b.
    l_a, l_b, share = a * exp_a / in_l, b * exp_b / in_l, a * exp_a / in_n
    n_a, n_b, power = share * (1 + a), (1 - share) * (1 + b), 1 + 1 / theta
    by_aa = share * a + n_a * (1 + a - n_a) - power * l_a * (1 + a - l_a)
    by_bb = (1 - share) * b + n_b * (1 + b - n_b) - power * l_b * (1 + b - l_b)
    mixed = _curvature(power * l_a * l_b - n_a * n_b, log_z, _OF_A, _OF_B)
    l_slope = _slope(l_a, log_z, _OF_A) + _slope(l_b, log_z, _OF_B)

    gradient = _slope(n_a, log_z, _OF_A) + _slope(n_b, log_z, _OF_B) - power * l_slope
    gradient += _slope(1 - hazard, log_t, _OF_STRESS)
    hessian = _curvature(by_aa, log_z, _OF_A, _OF_A) + _curvature(by_bb, log_z, _OF_B, _OF_B)
    hessian += mixed + mixed.swapaxes(1, 2) - _curvature(hazard, log_t, _OF_STRESS, _OF_STRESS)

    # α and θ also stand outside L and N.
    minima, stresses = log_z.shape[1], log_t.shape[1]
    stress, alpha, theta = (parameters[:, column] for column in (_LAMBDA3, _ALPHA, _THETA))
    value = n_sum - (1 + 1 / theta) * l_sum + minima * np.log(alpha / theta) - row_sum(log_z)
    value += stresses * np.log(stress * alpha) + (alpha - 1) * row_sum(log_t) - row_sum(hazard)
    gradient[:, _ALPHA] += (minima + stresses) / alpha
    gradient[:, _THETA] += l_sum / theta - minima
    hessian[:, _ALPHA, _ALPHA] -= (minima + stresses) / alpha**2
    hessian[:, _THETA, :] += l_slope / theta[:, None]
    hessian[:, :, _THETA] += l_slope / theta[:, None]
    hessian[:, _THETA, _THETA] -= l_sum / theta

    # From the logarithms back to the parameters themselves.
    is_logged = np.arange(5) != _ALPHA
    stretch = np.where(is_logged, 1 / parameters, 1.0)
    hessian -= (gradient * is_logged)[:, :, None] * np.eye(5)
    return value, gradient * stretch, hessian * outer(stretch, stretch)


def _slope(weights: Array, logs: Array, of: Array) -> Array:
    """Σ weight × the gradient that `of` describes."""
    return row_sum(weights)[:, None] * of[0] + row_dot(weights, logs)[:, None] * of[1]


def _curvature(weights: Array, logs: Array, left: Array, right: Array) -> Array:
    """Σ weight × the outer product of the gradients that `left` and `right` describe."""
    constant, linear = (_slope(each, logs, right) for each in (weights, weights * logs))
    return left[0][:, None] * constant[:, None] + left[1][:, None] * linear[:, None]
