"""The conditional quantile of any copula, by Newton's method."""

import numpy as np

from stress_strength.copulas.core.primitives import HIGHEST_LOG, Primitives
from stress_strength.copulas.special.logs import log_odds, softplus
from stress_strength.copulas.special.roots import solve_increasing
from stress_strength.numerics.arrays import Array


def log_quantile(copula: Primitives, log_u: Array, log_w: Array) -> Array:
    """Invert the conditional CDF in the log odds of v and of w, where its tails are straight."""

    def equation(odds: Array, log_u: Array, target: Array, *values: Array) -> tuple[Array, Array]:
        members = copula.unchecked(*values)
        log_v = np.minimum(-softplus(-odds), HIGHEST_LOG)
        log_p = members.log_conditional_at(log_u, log_v)
        log_q = np.log(-np.expm1(log_p))
        # d logit(p) / d logit(v) = c · v(1 − v) / (p(1 − p))
        log_slope = members.log_density_at(log_u, log_v) + 2 * log_v - odds - log_p - log_q
        return log_p - log_q - target, np.exp(log_slope)

    target = np.broadcast_to(log_odds(log_w), copula._shape(log_u, log_w))
    tolerance = copula._inversion_tolerance
    odds = solve_increasing(equation, target, log_u, target, *copula.values, tolerance=tolerance)
    return -softplus(-odds)
