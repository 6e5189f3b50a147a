"""Student's t copula: that of a bivariate t with correlation θ and ν degrees of freedom.

The formulas see a t score x through its size ξ = log(1 + x²/ν) and through x/√(ν + x²), which lies
between −1 and 1. They hold from ν = 1, where x overflows a float, to the Gaussian limit.
"""

from math import inf

import numpy as np

from stress_strength.copulas.core.log_scale import LogScaleCopula
from stress_strength.copulas.core.tails import radially_symmetric_log_cdf
from stress_strength.copulas.special import student_t
from stress_strength.copulas.special.logs import softplus
from stress_strength.families import Range
from stress_strength.numerics.arrays import Array, in_blocks, row_dot

# With this many degrees of freedom the formulas give the Gaussian limit to the last digit.
_LARGEST_DF = 1e25
_STARTING_DF = 8.0
_LARGEST_EXPONENT = 100.0
# The CDF's integral ends where its integrand has fallen by this many powers of e.
_FALL = 27.0
_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(48)


class _DegreesOfFreedom(Range):
    """Searched in −1/ν, in which the likelihood is regular at the Gaussian limit."""

    def to_search(self, value: Array) -> Array:
        return -1 / value

    def from_search(self, position: Array) -> Array:
        return 1 / np.maximum(-position, 1 / _LARGEST_DF)


class Student(LogScaleCopula):
    """Student's t copula: dependence of either sign, and in both tails.

    Kendall's τ is 2 arcsin(θ) / π, whatever `df` is. No member is the independence copula.

    Parameters
    ----------
    theta : float or array
        The correlation, between −1 and 1.
    df : float or array
        The degrees of freedom, at least 1 and not necessarily whole. Infinity gives the Gaussian
        copula. A fit that ends at that limit reports 1e8.

    Examples
    --------
    >>> print(f"{Student(theta=0.5, df=4).cdf(0.3, 0.7):.6f}")
    0.261428
    """

    name = "student"
    parameters = {
        "theta": Range(-1, 1, search=(-0.9999, 0.9999)),
        "df": _DegreesOfFreedom(1, inf, closed="both", search=(1, 1e8)),
    }

    @property
    def _df(self) -> Array:
        return np.minimum(self.df, _LARGEST_DF)

    @property
    def _residual_sd(self) -> Array:
        return np.sqrt((1 - self.theta) * (1 + self.theta))

    def _residual(self, log_u: Array, log_v: Array) -> tuple[Array, Array, Array, Array]:
        """The sizes of x and y, and the sign and size of y's standardised residual given x.

        That is r = (y − θx) / √((1 − θ²)(ν + x²)), and r√(ν + 1) is t with ν + 1 degrees.
        """
        (x, size_x), (y, size_y) = (_score(log_p, self._df) for log_p in (log_u, log_v))
        log_ratio = (size_y - size_x) / 2
        capped = np.minimum(log_ratio, _LARGEST_EXPONENT)
        residual = (y * np.exp(capped) - self.theta * x) / self._residual_sd
        return size_x, size_y, residual, np.log1p(residual**2) + 2 * (log_ratio - capped)

    def _log_density(self, log_u: Array, log_v: Array) -> Array:
        # The density of y given x, over the density of y.
        size_x, size_y, _, size = self._residual(log_u, log_v)
        constant = -2 * student_t.log_peak_ratio(self._df) - np.log(self._residual_sd)
        return constant + ((self._df + 1) * (size_y - size) - size - size_x) / 2

    def _log_conditional(self, log_u: Array, log_v: Array) -> Array:
        return student_t.log_cdf(*self._residual(log_u, log_v)[2:], self._df + 1)

    def _log_quantile(self, log_u: Array, log_w: Array) -> Array:
        (x, size_x), (r, size_r) = _score(log_u, self._df), _score(log_w, self._df + 1)
        y = self.theta * x * np.exp(-size_r / 2) + self._residual_sd * r
        return student_t.log_cdf(y, softplus(size_x + size_r + np.log(y * y)), self._df)

    def _log_cdf(self, log_u: Array, log_v: Array) -> Array:
        return radially_symmetric_log_cdf(self._log_lower_cdf, log_u, log_v)

    def _log_lower_cdf(self, log_u: Array, log_v: Array) -> Array:
        """For u + v ≤ 1, C rises from 0 to min(u, v) as s = artanh θ runs over the line.

        Its slope is sech(s) P^(−ν/2) / 2π, where P = 1 + (x² − 2θxy + y²) / (ν(1 − θ²)). That is
        log-concave in s, so the integral from s away from the peak is the smaller part of
        min(u, v): it is C or min(u, v) − C, and nothing cancels.
        """
        theta, df, low = self.theta, self._df, np.minimum(log_u, log_v)
        (x, size_x), (y, size_y) = _score(low, df), _score(np.maximum(log_u, log_v), df)
        y = y * np.exp(np.minimum(size_y - size_x, 0) / 2)
        squared_residual = ((y - theta * x) / self._residual_sd) ** 2
        # The shares of P that are proportional to exp(−2s) and to exp(2s).
        odds, whole = (1 + theta) / (1 - theta), 4 + 4 * squared_residual
        falling, rising = (x + y) ** 2 / (odds * whole), (x - y) ** 2 * odds / whole
        upwards = df * (falling - rising) < theta
        columns = np.broadcast_arrays(
            np.where(upwards, odds, 1 / odds),
            np.where(upwards, falling, rising),
            np.where(upwards, rising, falling),
            df,
        )
        flat = [column.reshape(-1, 1) for column in columns]
        (area,) = in_blocks(
            lambda rows: (_area_beyond(*(c[rows] for c in flat)),), len(flat[0]), len(_POINTS)
        )
        log_slope = -df / 2 * (size_x + np.log1p(squared_residual))
        log_part = log_slope + np.log(area.reshape(upwards.shape) * self._residual_sd / (2 * np.pi))
        return np.where(upwards, low + np.log1p(-np.exp(np.fmin(log_part - low, -0.1))), log_part)

    def tau(self) -> Array:
        """Kendall's τ = 2 arcsin(θ) / π, in the shape of the parameters."""
        return 2 / np.pi * np.arcsin(self.theta) + np.zeros(np.shape(self.df))

    @classmethod
    def _values_from_tau(cls, tau: Array) -> tuple[Array, ...]:
        return np.sin(np.pi / 2 * tau), np.full_like(tau, _STARTING_DF)


def _score(log_p: Array, df: Array) -> tuple[Array, Array]:
    """x/√(ν + x²) and log(1 + x²/ν), for the quantile x."""
    sign, size = student_t.quantile(log_p, df)
    return np.copysign(np.sqrt(-np.expm1(-size)), sign), size


def _area_beyond(odds: Array, falling: Array, rising: Array, df: Array) -> Array:
    """∫ g(s + t)/g(s) dt over t > 0, for g = sech · P^(−ν/2) and `odds` = exp(2s).

    P(s + t)/P(s) = 1 + (1 − exp(−2t)) (`rising` exp(2t) − `falling`). The rule is Gauss–Legendre's
    in p = exp(−t/4), which turns the exponential tail into a polynomial.
    """
    # The end is where P alone has brought the fall about: a quadratic equation in exp(2t) − 1.
    growth = np.expm1(2 / df * (_FALL - np.log(np.minimum(odds, 1)) / 2))
    linear = rising - falling - growth
    root = np.sqrt(linear**2 + 4 * rising * growth)
    end = np.where(linear > 0, 2 * growth / (root + linear), (root - linear) / (2 * rising))
    width = -np.expm1(-np.log1p(end) / 8)

    rest = width * ((1 + _POINTS) / 2)
    p = 1 - rest
    square = p * p
    fourth = square * square
    eighth = fourth * fourth
    rest *= (1 + p) * (1 + square) * (1 + fourth)
    heights = np.exp(-df / 2 * np.log1p(rest * (rising / eighth - falling)))
    heights *= p * square / (odds + eighth)
    return row_dot(heights, _WEIGHTS) * (2 * width * (1 + odds))[:, 0]
