"""The default priors: what they find of a family, and that no unit or form of data upsets them."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from stress_strength import (
    Censored,
    Clayton,
    Copula,
    Gamma,
    InputError,
    Margin,
    MarginModel,
    Pair,
    PairModel,
    Range,
    System,
    SystemModel,
    Weibull,
)
from stress_strength.copulas import copula_families
from stress_strength.inference.posterior.roles import roles_of
from stress_strength.margins import find_margin, margin_families

X, Y = Pair(Weibull(shape=4, scale=0.5), Weibull(shape=3, scale=0.3), Clayton(1)).sample(30, 1)


class Rate(Margin):
    name, parameters = "rate", {"rate": Range(0), "power": Range(0)}

    def cdf(self, x):
        return 1 - np.exp(-self.rate * x**self.power)

    def log_density(self, x):
        return np.log(self.rate * self.power * x ** (self.power - 1)) - self.rate * x**self.power


class Gompertz(Margin):
    name, parameters = "gompertz", {"level": Range(0), "growth": Range(0)}

    def cdf(self, x):
        return -np.expm1(-self.level / self.growth * np.expm1(self.growth * x))

    def log_density(self, x):
        hazard = self.level / self.growth * np.expm1(self.growth * x)
        return np.log(self.level) + self.growth * x - hazard


class Chen(Margin):
    name, parameters = "chen", {"lam": Range(0), "beta": Range(0)}

    def cdf(self, x):
        return -np.expm1(-self.lam * np.expm1(x**self.beta))

    def log_density(self, x):
        power = x**self.beta
        return np.log(self.lam * self.beta * power / x) + power - self.lam * np.expm1(power)


class AliMikhailHaq(Copula):
    name, parameters = "amh", {"theta": Range(-1, 1, closed="lower")}

    def cdf(self, u, v):
        return u * v / (1 - self.theta * (1 - u) * (1 - v))

    def log_density(self, u, v):
        t, both = self.theta, (1 - u) * (1 - v)
        return np.log((1 + t * ((1 + u) * (1 + v) - 3) + t * t * both) / (1 - t * both) ** 3)


@pytest.mark.parametrize(
    ("family", "place", "by_hazard", "spread", "powers"),
    [
        ("normal", "mu", False, "sigma", [1, 1]),
        ("lognormal", "mu", False, "sigma", [1, 0]),
        ("gamma", "scale", False, None, [0, 1]),
        ("weibull3", "threshold", False, None, [0, 1, 1]),
        ("modified-weibull", "a", True, None, [0, 0, -1]),
        ("scipy:t", "loc", False, None, [0, 1, 1]),
        (Rate, "rate", True, "power", [0, 0]),
        (Gompertz, "level", True, None, [0, -1]),
        (Chen, "lam", True, None, None),
    ],
)
def test_each_parameters_role_is_found(family, place, by_hazard, spread, powers):
    roles = roles_of(find_margin(family), False)
    assert (roles.place, roles.by_hazard, roles.spread) == (place, by_hazard, spread)
    assert (roles.powers and list(roles.powers.values())) == powers


def slow(*values):
    return [pytest.param(value, marks=pytest.mark.slow) for value in values]


@pytest.mark.parametrize(
    "family",
    [
        *(name for name in margin_families() if name not in ("kumaraswamy", "weibull3")),
        *slow("weibull3", "scipy:burr12", "scipy:t", Rate, Gompertz),
    ],
)
def test_the_default_does_not_depend_on_the_unit(family):
    first, second = (
        PairModel(family).fit(X * unit, known_stress=0.3 * unit, rivals=False).posterior(seed=1)
        for unit in (1, 1000)
    )
    assert "not-converged" not in {each.code for each in (*first.warnings, *second.warnings)}
    draws = (each.draws["reliability"] for each in (first, second))
    assert stats.ks_2samp(*draws, method="asymp").statistic < 1.95 * np.sqrt(
        2 / first.effective_size
    )


def test_a_family_that_depends_on_the_unit_needs_a_prior_by_name():
    fit = MarginModel(Chen).fit(X)
    with pytest.raises(InputError, match="no default prior for beta,"):
        fit.posterior()
    posterior = fit.posterior({"beta": Gamma(1, 10)}, seed=1)
    assert posterior.interval("beta") == pytest.approx(fit.interval("beta"), rel=0.1)


@pytest.mark.parametrize("copula", ["gumbel-180", *slow(*copula_families(), AliMikhailHaq)])
def test_every_copula_has_a_default_that_follows_the_data(copula):
    fit = PairModel("weibull", "weibull", copula).fit(X, Y, method="joint", rivals=False)
    posterior = fit.posterior(draws=1000, seed=1)
    assert "not-converged" not in {each.code for each in posterior.warnings}
    assert posterior.estimate() == pytest.approx(fit.reliability, abs=0.04)
    assert posterior.estimate("tau") == pytest.approx(fit.derived["tau"], abs=0.16)


@pytest.mark.parametrize("copula", ["frank", "clayton-90", *slow("plackett", AliMikhailHaq)])
def test_the_default_makes_kendalls_tau_uniform(copula):
    posterior = (
        PairModel("weibull", "weibull", copula).fit(X, Y, rivals=False).posterior(draws=500, seed=1)
    )
    target = posterior._target
    points = target.prior_points(300, posterior._stream)
    member = target.model.at(points).copula
    low, high = member.tau_range()
    assert stats.kstest(np.ravel(member.tau()), stats.uniform(low, high - low).cdf).pvalue > 0.001


def minima():
    system = System(Weibull(7, 3), Weibull(4, 3), Weibull(4, 3), Clayton(2), s=2, k=4)
    first, second, stress = system.sample(10, 1)
    return SystemModel(2).fit(z=np.minimum(first, second), stress=stress, rivals=False)


def passes_and_fails():
    loads = np.resize([0.35, 0.45, 0.55], 30)
    seen = Censored(np.where(loads < X, loads, -np.inf), np.where(loads < X, np.inf, loads))
    return MarginModel("normal").fit(seen)


def proof_loaded():
    return MarginModel("normal").fit(pd.DataFrame({"strength": X[X > 0.4], "entry": 0.4}))


@pytest.mark.parametrize(
    ("fit", "names"),
    [
        pytest.param(minima, ["x1.scale", "x2.scale", "alpha"], marks=pytest.mark.slow),
        (passes_and_fails, ["mu", "sigma"]),
        (proof_loaded, ["mu", "sigma"]),
    ],
)
def test_no_prior_is_flat_where_the_likelihood_has_a_plateau(fit, names):
    posterior = fit().posterior(draws=1000, seed=1)
    assert not any("flat" in posterior.prior[name] for name in names)
    assert "not-converged" not in {each.code for each in posterior.warnings}


@pytest.mark.parametrize(
    ("margin", "options", "fitting"),
    [
        ("weibull", {"common_shape": True}, {}),
        ("weibull", {"share": ["scale"]}, {}),
        ("weibull", {"share": ["a"]}, {}),
        ("normal", {"share": ["sigma"]}, {}),
        ("normal", {"share": ["mu"]}, {}),
        ("kumaraswamy", {"share": ["a"]}, {}),
        ("modified-weibull", {}, {"fix": {"lambda": 0}}),
        ("weibull", {}, {"fix": {"strength.scale": 0.5}}),
        ("weibull", {}, {"bounds": {"strength.b": (3, 4.5), "stress.scale": (0.1, 0.31)}}),
    ],
)
def test_shared_fixed_and_bounded_parameters_hold_in_every_draw(margin, options, fitting):
    model = PairModel(margin, margin, "independence", **options)
    fit = model.fit(X, Y, rivals=False, **fitting)
    posterior = fit.posterior(draws=1000, seed=1)
    draws = posterior.derived_draws | posterior.draws
    assert posterior.estimate() == pytest.approx(fit.reliability, abs=0.03)
    for name in options.get("share", ["b"] if options else []):
        assert draws[f"strength.{name}"] == pytest.approx(draws[f"stress.{name}"])
    for name, value in fit.fixed.items():
        assert draws[name] == pytest.approx(value)
    for name, (low, high) in fitting.get("bounds", {}).items():
        assert low <= draws[name].min()
        assert draws[name].max() <= high
