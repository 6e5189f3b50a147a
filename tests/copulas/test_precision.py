"""The built-in formulas against the textbook's CDFs, differenced in 150-digit arithmetic."""

from decimal import Decimal, localcontext
from functools import cache
from itertools import product

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import log_ndtr, ndtri_exp

from stress_strength.copulas import Gaussian, find_copula

LOGS = [-25.0, -0.9, -0.7, -1e-4, -1e-18]
STEP, RESOLVED = Decimal("1e-20"), Decimal("1e-55")


@cache
def power(base, exponent):
    return base**exponent


@cache
def exp(exponent):
    return exponent.exp()


@cache
def ln(value):
    return value.ln()


def clayton(u, v, theta):
    return (power(u, -theta) + power(v, -theta) - 1) ** (-1 / theta)


def gumbel(u, v, theta):
    return exp(-((power(-ln(u), theta) + power(-ln(v), theta)) ** (1 / theta)))


def joe(u, v, theta):
    a, b = power(1 - u, theta), power(1 - v, theta)
    return 1 - (a + b - a * b) ** (1 / theta)


def frank(u, v, theta):
    a, b, whole = exp(-theta * u), exp(-theta * v), exp(-theta)
    return -ln((whole + a * b - a - b) / (whole - 1)) / theta


def plackett(u, v, theta):
    total = 1 + (theta - 1) * (u + v)
    return (total - (total**2 - 4 * theta * (theta - 1) * u * v).sqrt()) / (2 * (theta - 1))


def fgm(u, v, theta):
    return u * v * (1 + theta * (1 - u) * (1 - v))


def exact_logs(formula, theta, degrees, log_u, log_v):
    """log C, log ∂C/∂u and log c; nan where even these digits do not resolve them."""

    def cdf(u, v):
        corner = formula(1 - u if degrees in (90, 180) else u, 1 - v if degrees > 90 else v, theta)
        return {0: corner, 90: v - corner, 180: u + v - 1 + corner, 270: u - corner}[degrees]

    def log(value, probability=True):
        resolved = value > RESOLVED and (not probability or 1 - value > RESOLVED)
        return float(value.ln()) if resolved else np.nan

    with localcontext(prec=150):
        theta, u, v = Decimal(theta), exp(Decimal(log_u)), exp(Decimal(log_v))
        du, dv = STEP * u * (1 - u), STEP * v * (1 - v)
        here = cdf(u, v)
        slope, next_slope = (
            (cdf(u + du, v) - here) / du,
            (cdf(u + du, v + dv) - cdf(u, v + dv)) / du,
        )
        return log(here), log(slope), log((next_slope - slope) / dv, probability=False)


CASES = [
    *product([clayton], [1e-12, 2, 100], [0]),
    *product([gumbel, joe], [1, 1 + 1e-9, 2.5, 100], [0]),
    *product([frank], [-200, -3, -1e-9, 1e-9, 3, 200], [0]),
    *product([plackett], [1e-4, 0.3, 1 - 1e-9, 1 + 1e-12, 5, 1e4], [0]),
    *product([fgm], [-1, -0.4, 0, 1e-9, 0.7, 1], [0]),
    *product([clayton, gumbel, joe], [3], [90, 180, 270]),
    *product([clayton, gumbel], [50], [90, 180]),
]


@pytest.mark.parametrize(("formula", "theta", "degrees"), CASES)
def test_both_tails_keep_their_digits(formula, theta, degrees):
    copula = find_copula(formula.__name__).rotated(degrees)(theta)
    points = np.array(list(product(LOGS, LOGS)))
    exact = np.array([exact_logs(formula, theta, degrees, *point) for point in points]).T
    computed = [f(*points.T) for f in (copula.log_cdf_at, copula.log_conditional_at)]
    known = np.isfinite(exact)
    assert known.sum(axis=1).min() >= 3
    rtol = 1e-8 if degrees else 1e-11
    np.testing.assert_allclose(computed[0][known[0]], exact[0][known[0]], rtol=rtol)
    np.testing.assert_allclose(computed[1][known[1]], exact[1][known[1]], rtol=1e-10)
    log_density = copula.log_density_at(*points.T)
    np.testing.assert_allclose(log_density[known[2]], exact[2][known[2]], rtol=1e-11, atol=1e-11)


def log_normal_orthant(rho, log_u, log_v):
    """log Φ₂ by adaptive quadrature along the shorter side."""
    x, y = sorted(ndtri_exp([log_u, log_v]))

    def log_integrand(s):
        return log_ndtr((y - rho * s) / np.sqrt(1 - rho**2)) - s**2 / 2 - np.log(2 * np.pi) / 2

    top, breaks = log_integrand(x), x - np.logspace(-6, 1, 15)
    area, _ = quad(
        lambda s: np.exp(log_integrand(s) - top), x - 20, x, points=breaks, epsabs=0, limit=200
    )
    return top + np.log(area)


@pytest.mark.parametrize("rho", [-0.9995, -0.6, 0, 0.3, 0.9, 0.9995])
def test_gaussian_cdf_in_both_tails(rho):
    logs = [-300, -40, -15, -3, np.log(0.5), -0.1, -1e-9]
    for log_u, log_v in product(logs[:-1], logs):
        exact = log_normal_orthant(rho, log_u, log_v)
        assert Gaussian(rho).log_cdf_at(log_u, log_v) == pytest.approx(exact, rel=1e-7)
    corner = np.exp(log_normal_orthant(rho, np.log(1e-15), np.log(3e-15)))
    computed = Gaussian(rho).log_cdf_at(-1e-15, -3e-15)
    assert computed == pytest.approx(corner - 4e-15, rel=1e-8, abs=0)
