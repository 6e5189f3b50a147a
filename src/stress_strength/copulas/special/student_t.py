"""Student's t distribution with ν ≥ 1 degrees of freedom: quick, smooth in ν, and in both tails.

A value x is carried as its sign and its *size* ξ = log(1 + x²/ν), which cannot overflow. The root
w = √(νξ) has a density proportional to exp(−w²/2) √(ξ / (1 − exp(−ξ))), so it is nearly normal for
every ν. Its ratio to the normal score z of the same probability is therefore a gentle function,
which one polynomial in two variables gives to about 13 digits. SciPy's `stdtr` and `stdtrit` take
several times as long, and hold neither a tail below 1e-308 nor a probability within 1e-16 of 1.
"""

from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.polynomial import chebyshev, legendre
from scipy.special import erfcx, log_ndtr, ndtri_exp

from stress_strength.numerics.arrays import Array

# Beyond this size, the tail is a power of x to the last digit.
_POWER_TAIL = 36.0
# The polynomial's variables are log(1 + ξ/4) and 1/(ν + 1), each scaled to [−1, 1].
_KNEE = 4.0
_SPAN = np.log1p(_POWER_TAIL / _KNEE)
_SIZE_TERMS, _DF_TERMS = 32, 18


def log_cdf(sign: Array, size: Array, df: Array) -> Array:
    """log P(T ≤ x), for the x with the sign of `sign` and log(1 + x²/ν) = `size`."""
    near = np.minimum(size, _POWER_TAIL)
    z = np.sqrt(df * near) * _evaluate(_polynomial(_score_over_root), near, df)
    log_p = log_ndtr(np.copysign(z, sign))
    if (far := size > near).any():
        log_tail = log_ndtr(-z) + df / 2 * (near - size)
        log_p = np.where(far, np.where(sign < 0, log_tail, np.log1p(-np.exp(log_tail))), log_p)
    return log_p


def quantile(log_p: Array, df: Array) -> tuple[Array, Array]:
    """The x at which log P(T ≤ x) = `log_p`: a number with its sign, and log(1 + x²/ν)."""
    z = ndtri_exp(log_p)
    normal_size = z * z / df
    near = np.minimum(normal_size, _POWER_TAIL)
    size = near * _evaluate(_polynomial(_root_over_score), near, df) ** 2
    if (far := normal_size > near).any():
        log_tail = np.where(z < 0, log_p, np.log(-np.expm1(log_p)))
        size = size + np.where(far, log_ndtr(-np.sqrt(df * _POWER_TAIL)) - log_tail, 0) * 2 / df
    return z, size


def log_peak_ratio(df: Array) -> Array:
    """log of the density at 0 over the normal's. Log gammas would cancel at a large ν."""
    return np.log(_evaluate(_polynomial(_score_over_root), np.zeros(()), df))


def _evaluate(coefficients: Array, size: Array, df: Array) -> Array:
    """Horner's rule: in ν once for each ν, and then in the size for each element."""
    padded = coefficients.reshape(*coefficients.shape, *[1] * np.ndim(df))
    by_power = _horner(padded, 4 / (df + 1) - 1)
    return _horner(by_power, np.log(size + _KNEE) * (2 / _SPAN) - (2 * np.log(_KNEE) / _SPAN + 1))


def _horner(coefficients: Array, x: Array) -> Array:
    total = coefficients[-1] * x
    for coefficient in coefficients[-2:0:-1]:
        total += coefficient
        total *= x
    return total + coefficients[0]


@cache
def _polynomial(ratio: Callable[[Array, Array], Array]) -> Array:
    """The coefficients, by powers of the two variables, of `ratio`'s Chebyshev interpolant."""
    in_df, in_size = chebyshev.chebpts1(_DF_TERMS), chebyshev.chebpts1(_SIZE_TERMS)
    df, size = 4 / (in_df[:, None] + 1) - 1, _KNEE * np.expm1((in_size + 1) * _SPAN / 2)
    series = chebyshev.chebfit(in_df, ratio(np.sqrt(df * size), df) - 1, _DF_TERMS - 1)
    series = chebyshev.chebfit(in_size, series.T, _SIZE_TERMS - 1).T
    powers = _to_powers(_DF_TERMS).T @ series @ _to_powers(_SIZE_TERMS)
    powers[0, 0] += 1
    return powers


def _to_powers(terms: int) -> Array:
    rows = [chebyshev.cheb2poly(unit) for unit in np.eye(terms)]
    return np.array([np.pad(row, (0, terms - len(row))) for row in rows])


def _score_over_root(root: Array, df: Array) -> Array:
    """z/w, by Newton's method on the logs of the two tails."""
    log_tail = np.log(_scaled_tail(root, df) / _scaled_tail(0 * root, df))
    z = root
    for _ in range(6):
        scaled = erfcx(z / np.sqrt(2))
        gap = np.log(scaled) - log_tail + (root - z) * (root + z) / 2
        z = z + gap * scaled * np.sqrt(np.pi / 2)
    return z / root


def _root_over_score(z: Array, df: Array) -> Array:
    """w/z, by Newton's method in the same way."""
    log_tail = np.log(erfcx(z / np.sqrt(2)) * _scaled_tail(0 * z, df))
    root = z
    for _ in range(6):
        scaled = _scaled_tail(root, df)
        gap = np.log(scaled) - log_tail + (z - root) * (z + root) / 2
        root = root + gap * scaled / _density_factor(root**2 / df)
    return root / z


def _density_factor(size: Array) -> Array:
    return np.sqrt(size / -np.expm1(-size))


def _scaled_tail(root: Array, df: Array) -> Array:
    """exp(w²/2) times the integral of the root's unnormalised density beyond w."""
    points, weights = _rule()
    reach = 80 / (root + np.sqrt(root**2 + 80))
    steps, start = reach[..., None] * (points + 1) / 2, root[..., None]
    factor = _density_factor((start + steps) ** 2 / df[..., None])
    return (np.exp(-steps * (start + steps / 2)) * factor) @ weights * reach / 2


@cache
def _rule() -> tuple[Array, Array]:
    return legendre.leggauss(48)
