"""Samples that break reliability software: each gets the right value, or says what to try."""

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from stress_strength import Clayton, Pair, Weibull

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def plain_weibull(values):
    shape, _, scale = stats.weibull_min.fit(values, floc=0)
    return stats.weibull_min(shape, scale=scale)


def independent_reliability(x, y):
    strength, stress = plain_weibull(x), plain_weibull(y)
    return integrate.quad(lambda u: stress.cdf(strength.ppf(u)), 0, 1)[0]


def intervals_for_r(found):
    return [by["reliability"] for fit in found.json["fits"] for by in fit["intervals"].values()]


@pytest.mark.parametrize("unit", [1e6, 1e-6])
@pytest.mark.parametrize("margin", ["modified-weibull", "weibull", "gamma", "normal"])
@pytest.mark.slow
def test_r_does_not_change_with_the_unit(run, save, margin, unit):
    x, y = Pair(Weibull(1, 3), Weibull(3, 2.5), Clayton(1)).sample(40, seed=1)
    found = []
    for factor in 1, unit:
        save(strength=x * factor, stress=y * factor)
        fits = run(f"pair data.csv --margin {margin} --method all --json").json["fits"]
        found.append([fit["reliability"] for fit in fits])
        found[-1] += fits[0]["intervals"]["asymptotic"]["reliability"]
    assert found[1] == pytest.approx(found[0], abs=1e-5)


@pytest.mark.parametrize("unit", [4_552_000, 1e-6])
@pytest.mark.slow
def test_shasta_in_another_unit(run, save, unit):
    system, x1, x2, stress = np.loadtxt("shasta.csv", delimiter=",", skiprows=1).T
    save(system=system, x1=x1 * unit, x2=x2 * unit, stress=stress * unit)
    fit = run("system data.csv --s 2 --minima-only --json").fit
    assert fit["reliability"] == pytest.approx(0.51409, abs=1e-4)
    assert fit["intervals"]["profile"]["reliability"] == pytest.approx([0.25, 0.768], abs=2e-3)


def test_five_large_values_under_a_weibull(run, save):
    values = np.array([21400, 18850, 25010, 9300, 16720])
    save(life=values)
    fit = run("margin data.csv --margin weibull --json").fit
    x = values / 1e4
    shape = optimize.brentq(lambda b: 1 / b + np.log(x).mean() - x**b @ np.log(x) / sum(x**b), 1, 9)
    assert fit["parameters"]["b"] == pytest.approx(shape, rel=1e-6)
    assert fit["parameters"]["a"] == pytest.approx(1 / np.mean(values**shape), rel=1e-4, abs=0)
    lower, upper = fit["intervals"]["asymptotic"]["b"]
    assert 0 < lower < shape < upper


@pytest.mark.parametrize("command", ["pair", "compare", "margin --column x"])
@pytest.mark.parametrize(
    ("x", "message"), [([3, 4], "needs at least 3"), ([5, 5, 5, 5, 5], "is constant (5)")]
)
def test_two_rows_or_a_constant_column_are_refused(run, save, command, x, message):
    save(x=x, y=[2.5, 1, 3, 2, 4][: len(x)])
    found = run(f"{command} data.csv")
    assert (found.status, found.out) == (2, "")
    assert message in found.err


def test_heavily_rounded_data_under_mps(run, save):
    values = np.array([4, 4, 4, 5, 5, 7, 7, 7, 9, 12.0])
    save(x=values)
    fit = run("margin data.csv --margin weibull --method mps --json").fit

    def criterion(point):
        """Cheng and Amin's rule: the density stands in for a spacing between tied values."""
        law = stats.weibull_min(point[0], scale=point[1])
        spacings = np.diff(np.r_[0, law.cdf(values), 1])
        return -np.log(np.where(spacings > 0, spacings, law.pdf(np.r_[values, 1]))).sum()

    shape, scale = optimize.minimize(criterion, [2, 7], method="Nelder-Mead", tol=1e-9).x
    assert fit["parameters"] == pytest.approx({"a": scale**-shape, "b": shape}, rel=1e-4)
    assert any("tied" in warning for warning in fit["warnings"])


@pytest.mark.slow
def test_negative_dependence_under_clayton_gives_independence_and_advice(run, save):
    x, y = Pair(Weibull(1, 3), Weibull(3, 2), Clayton.rotated(90)(2)).sample(60, seed=2)
    save(strength=x, stress=y)
    found = run("pair data.csv --margin weibull --bootstrap 200 --seed 1 --json")
    assert found.fit["parameters"]["theta"] == 0
    assert found.fit["reliability"] == pytest.approx(independent_reliability(x, y), abs=1e-4)
    assert found.fit["bootstrap_failures"] == 0
    assert all(low < found.fit["reliability"] < high for low, high in intervals_for_r(found))
    assert "cannot express negative dependence" in found.err


@pytest.mark.slow
def test_draws_whose_theta_reaches_its_bound_are_kept(run, save):
    x, y = Pair(Weibull(1, 3), Weibull(3, 2), Clayton(0.1)).sample(40, seed=5)
    save(strength=x, stress=y)
    found = run("pair data.csv --method all --bootstrap 200 --seed 1 --json")
    fits = found.json["fits"]
    assert [fit["bootstrap_failures"] for fit in fits] == [0] * 4
    assert fits[0]["intervals"]["bootstrap"]["theta"][0] == 0
    assert "on a bound" not in found.err


@pytest.mark.parametrize("rate", [8, 300, 1e7])
@pytest.mark.slow
def test_strength_above_stress_in_every_row(run, save, rate):
    x, y = Pair(Weibull(1, 5), Weibull(rate, 5), Clayton(3)).sample(30, seed=3)
    assert (x > y).all()
    save(strength=x, stress=y)
    for options in "--method all", "--method joint --margin weibull":
        found = run(f"pair data.csv {options} --bootstrap 100 --seed 1 --json")
        assert all(fit["reliability"] > 0.95 for fit in found.json["fits"])
        assert all(0 <= lower <= upper <= 1 for lower, upper in intervals_for_r(found))
        assert "Every pair in the sample held" in found.err
    apart = run("pair data.csv --margin weibull --copula independence --json").fit
    assert apart["reliability"] == pytest.approx(independent_reliability(x, y), abs=1e-4)


@pytest.mark.slow
def test_systems_with_unequal_numbers_of_components(run, save):
    random = np.random.default_rng(4)
    system = random.permutation(np.repeat(np.arange(24), np.arange(24) % 3 + 2))
    x1, x2 = random.weibull(3, (2, system.size))
    stress = 0.6 * random.weibull(3, 24)
    save(system=system, x1=x1, x2=x2, stress=stress[system])
    unsure = run("system data.csv --s 2")
    assert unsure.status == 2
    assert "from 2 to 4 components" in unsure.err
    assert "--k" in unsure.err

    # With independent elements and one shape, each rate has a closed form, and so has R(1, 1).
    def rates(shape):
        return np.array([1 / np.mean(values**shape) for values in (x1, x2, stress)])

    def minus_log_likelihood(shape):
        pairs = zip((x1, x2, stress), rates(shape) ** (-1 / shape), strict=True)
        return -sum(stats.weibull_min.logpdf(v, shape, scale=scale).sum() for v, scale in pairs)

    best = optimize.minimize_scalar(minus_log_likelihood, bounds=(1, 9))
    fit = run("system data.csv --s 1 --k 1 --copula independence --json").fit
    assert fit["loglik"] == pytest.approx(-best.fun)
    assert fit["reliability"] == pytest.approx(rates(best.x)[2] / rates(best.x).sum(), abs=1e-5)
    resampled = run("system data.csv --s 2 --k 3 --minima-only --bootstrap 50 --seed 1 --json")
    assert all(
        low < resampled.fit["reliability"] < high for low, high in intervals_for_r(resampled)
    )


def test_a_system_given_two_stresses(run, save):
    save(system="AABBCC", z=[1, 2, 3, 4, 5, 6], stress=[1, 1, 2, 2.5, 3, 3])
    found = run("system data.csv --s 1")
    assert found.status == 2
    assert "system 'B' has two different stresses: '2' in row 4 and '2.5' in row 5" in found.err


@pytest.mark.parametrize("sizes", ["--s 6", "--s 0", "--s 3 --k 2"])
def test_s_outside_1_to_k(run, sizes):
    found = run(f"system shasta.csv {sizes}")
    assert (found.status, found.out) == (2, "")
    assert found.err.startswith("Error: s")
    assert "must be a whole number from 1 to" in found.err


@pytest.mark.slow
def test_a_parameter_beyond_a_float_is_blank_and_not_zero(run, save, tmp_path):
    save(load=1e6 * Weibull(1, 2).sample(40, seed=1) ** 1e-5)
    found = run("margin data.csv --margin weibull --bootstrap 200 --seed 1 --report out --json")
    assert found.fit["parameters"]["a"] is None
    assert "too small to print" in found.out
    assert "give no" not in found.out
    header, *draws = (tmp_path / "out/bootstrap.csv").read_text("utf-8-sig").splitlines()
    assert {draw.split(",")[header.split(",").index("a")] for draw in draws} == {""}
