"""Student's t and BB1, against published values, SciPy, 150-digit arithmetic and their limits."""

from decimal import Decimal, localcontext
from itertools import product

import numpy as np
import pytest
from scipy import stats
from scipy.integrate import quad
from scipy.special import stdtr, stdtrit

from stress_strength.copulas import BB1, Clayton, Gaussian, Gumbel, Student
from stress_strength.copulas.special import student_t

pytestmark = pytest.mark.filterwarnings("error")

FUNCTIONS = ["log_cdf_at", "log_density_at", "log_conditional_at", "log_conditional_quantile_at"]
LOGS = [-25.0, -3.0, -0.9, -0.7, -1e-4, -1e-12]
LOG_U, LOG_V = (side.ravel() for side in np.meshgrid(LOGS, LOGS))


# From pyvinecopulib 1.0, and for the t copula's CDF from quadrature.
@pytest.mark.parametrize(
    ("copula", "u", "v", "expected"),
    [
        (Student(0.5, 4), 0.3, 0.7, (0.261427837, 0.831762145, 0.831014690, 1 / 3)),
        (Student(0.5, 2.5), 0.999, 0.99, (0.989667821, 12.7056051, 0.411171684, 1 / 3)),
        (BB1(0.5, 1.5), 0.3, 0.7, (0.280578673, 0.751546457, 0.872261975, 7 / 15)),
        (BB1(2, 3), 0.999, 0.99, (0.989996849, 1.94857141, 0.00946510423, 5 / 6)),
    ],
)
def test_reference_values(copula, u, v, expected):
    computed = copula.cdf(u, v), copula.pdf(u, v), copula.conditional_cdf(v, u), copula.tau()
    assert computed == pytest.approx(expected, rel=3e-9)


@pytest.mark.parametrize("df", [1, 1.3, 2.5, 7, 30, 300, 1e4, 1e8])
def test_t_distribution_in_both_tails(df):
    x = -np.logspace(-1, 30, 400)
    x = x[stdtr(df, x) > 1e-240]
    size, tail = np.log1p(x**2 / df), stdtr(df, x)
    np.testing.assert_allclose(student_t.log_cdf(x, size, df), np.log(tail), rtol=1e-12)
    np.testing.assert_allclose(student_t.log_cdf(-x, size, df), np.log1p(-tail), rtol=1e-10)
    for log_p, side in (np.log(tail), -1), (np.log1p(-tail), 1):
        sign, found = student_t.quantile(log_p, df)
        np.testing.assert_allclose(np.sign(sign) * found, side * size, rtol=1e-11)


def t_score(df, log_p):
    return np.where(log_p < -1, stdtrit(df, np.exp(log_p)), -stdtrit(df, -np.expm1(log_p)))


@pytest.mark.parametrize(("rho", "df"), list(product([-0.99, 0, 0.6], [1, 2.5, 40])))
def test_t_density_is_scipys_bivariate_t_over_its_margins(rho, df):
    x, y = t_score(df, LOG_U), t_score(df, LOG_V)
    joint = stats.multivariate_t(shape=[[1, rho], [rho, 1]], df=df).logpdf(np.column_stack([x, y]))
    expected = joint - stats.t.logpdf(x, df) - stats.t.logpdf(y, df)
    np.testing.assert_allclose(Student(rho, df).log_density_at(LOG_U, LOG_V), expected, atol=1e-9)


def t_orthant(rho, df, log_u, log_v):
    """C as the integral of SciPy's conditional t along the shorter side."""
    low, high = sorted([log_u, log_v])
    y = t_score(df, high)

    def integrand(log_share):
        x = t_score(df, low + log_share)
        residual = (y - rho * x) / np.sqrt((df + x * x) * (1 - rho**2) / (df + 1))
        return np.exp(log_share) * stdtr(df + 1, residual)

    breaks = -np.logspace(-4, 1, 6)
    return np.exp(low) * quad(integrand, -45, 0, points=breaks, epsabs=0, epsrel=1e-10)[0]


@pytest.mark.parametrize(("rho", "df"), list(product([-0.9995, -0.4, 0.5, 0.9995], [1, 4.5, 60])))
def test_t_cdf_in_both_tails(rho, df):
    points = [(-25, -25), (-25, -0.1), (-3, -2.999), (-3, -1e-4), (-0.7, -0.69), (-0.2, -0.9)]
    for logs in points:
        expected = np.log(t_orthant(rho, df, *logs))
        assert Student(rho, df).log_cdf_at(*logs) == pytest.approx(expected, abs=3e-8)
    corner = t_orthant(rho, df, np.log(1e-15), np.log(3e-15))
    computed = Student(rho, df).log_cdf_at(-1e-15, -3e-15)
    assert computed == pytest.approx(corner - 4e-15, rel=1e-8, abs=0)


@pytest.mark.parametrize(("theta", "delta"), [(1e-9, 1 + 1e-9), (0.5, 1.5), (4, 1.01), (0.01, 9)])
def test_bb1_keeps_its_digits_in_both_tails(theta, delta):
    copula, t, d = BB1(theta, delta), Decimal(theta), Decimal(delta)
    for log_u, log_v in product([-25.0, -0.8, -1e-12], [-20.0, -0.7, -1e-11]):
        with localcontext(prec=190):
            u, v = Decimal(log_u).exp(), Decimal(log_v).exp()
            du, dv = (Decimal("1e-15") * p * (1 - p) for p in (u, v))
            a, next_a, b, next_b = ((p**-t - 1) ** d for p in (u, u + du, v, v + dv))
            here, right, above, both = (
                (1 + (x + y) ** (1 / d)) ** (-1 / t) for y in (b, next_b) for x in (a, next_a)
            )
            exact = here, (both - above - right + here) / (du * dv), (right - here) / du
            exact = [float(value.ln()) for value in exact]
        computed = [getattr(copula, function)(log_u, log_v) for function in FUNCTIONS[:3]]
        assert computed[::2] == pytest.approx(exact[::2], rel=1e-10, abs=0)
        assert computed[1] == pytest.approx(exact[1], rel=1e-11, abs=1e-11)


@pytest.mark.parametrize("function", FUNCTIONS)
@pytest.mark.parametrize(
    ("copula", "limit"),
    [
        (Student(0.7, np.inf), Gaussian(0.7)),
        (Student(-0.3, np.inf), Gaussian(-0.3)),
        (BB1(0, 2.5), Gumbel(2.5)),
        (BB1(3, 1), Clayton(3)),
    ],
)
def test_limits_are_the_simpler_families(copula, limit, function):
    computed, expected = (getattr(c, function)(LOG_U, LOG_V) for c in (copula, limit))
    np.testing.assert_allclose(computed, expected, rtol=1e-7)


def test_the_score_in_reciprocal_df_at_the_gaussian_bound():
    # The expansion of the t density in 1/ν, with the scores x = z + (z³ + z)/4ν.
    rho, (x, y) = 0.6, np.random.default_rng(1).normal(size=(2, 50))
    q = (x * x - 2 * rho * x * y + y * y) / (1 - rho**2)
    expected = q * q / 4 - q
    for own, other in (x, y), (y, x):
        expected -= (own**4 - 2 * own**2 - 1) / 4
        expected += (own - (own - rho * other) / (1 - rho**2)) * (own**3 + own) / 4
    bound, step = Student(rho, Student.search_range("df")[1]).to_search(), 1e-6
    assert bound[0, 1] == Student.search_bounds()[1, 1]
    members = Student.from_search(bound - [[0, 0], [0, step]])
    at_bound, inside = members.log_density(stats.norm.cdf(x), stats.norm.cdf(y))
    np.testing.assert_allclose((inside - at_bound) / step, expected, atol=2e-3)


@pytest.mark.parametrize("function", FUNCTIONS[:3])
@pytest.mark.parametrize("copula", [Student(0.5, 3), Student(-0.8, 200), BB1(0.01, 2)])
def test_second_differences_do_not_depend_on_the_step(copula, function):
    eta = np.log(-np.log(np.random.default_rng(2).random((2, 200))))

    def curvatures(step):
        for move in np.eye(4) * step:
            shifts = np.outer([-1, 0, 1], move)
            members = type(copula).from_search(copula.to_search() + shifts[:, 2:])
            logs = -np.exp(eta[:, None] + shifts.T[:2, :, None])
            yield [1, -2, 1] @ getattr(members, function)(*logs) / step**2

    # The t copula's CDF is a quadrature, whose small error ripples beside the two diagonals.
    rtol = 1e-2 if function == "log_cdf_at" else 1e-4
    np.testing.assert_allclose([*curvatures(1e-4)], [*curvatures(2e-4)], rtol=rtol, atol=1e-3)
