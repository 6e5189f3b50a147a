"""The assembler, against printed formulas, SciPy's bivariate normal and differences."""

from itertools import product

import numpy as np
import pytest
from scipy import integrate, stats
from statsmodels.tools.numdiff import approx_fprime, approx_hess

from stress_strength import (
    Clayton,
    Gamma,
    Gaussian,
    Gumbel,
    Lognormal,
    ModifiedWeibull,
    Normal,
    Pair,
    System,
    Weibull,
)
from stress_strength.data.samples import observed, variable
from stress_strength.inference.estimators.clayton_minima import ClaytonMinima, reduced
from stress_strength.models.likelihood import Likelihood, on_coordinates
from stress_strength.models.model import margin_model
from stress_strength.models.pair import pair_model
from stress_strength.models.system import system_model

WAYS = {
    "exact": lambda x: (x, x),
    "above": lambda x: (0.8 * x, np.full_like(x, np.inf)),
    "below": lambda x: (np.full_like(x, -np.inf), 1.2 * x),
    "between": lambda x: (0.9 * x, 1.3 * x),
}
ROW = np.arange(1)


def ends_of(values, **more):
    return variable(*values, **more) if isinstance(values, tuple) else variable(values, **more)


def log_likelihood(model, sample, truth):
    return Likelihood(model, sample).of_the_values(model.point(truth.joint))[0]


def systems(components, stress):
    n, k = len(stress), len(np.ravel(next(iter(components.values()))[0]))
    k = k // n if isinstance(next(iter(components.values())), tuple) else k
    return observed(
        {name: ends_of(v) for name, v in components.items()},
        {"stress": ends_of(stress)},
        owners=np.repeat(np.arange(n), k),
    )


def equation_15(z, t, l1, l2, l3, alpha, theta):
    n, k = z.shape
    e1, e2 = np.exp(l1 * theta * z**alpha), np.exp(l2 * theta * z**alpha)
    return (
        np.sum(
            -(1 + theta) / theta * np.log(e1 + e2 - 1)
            + np.log(l1 * e1 + l2 * e2)
            + (alpha - 1) * np.log(z)
        )
        + n * (k + 1) * np.log(alpha)
        + n * np.log(l3)
        + (alpha - 1) * np.sum(np.log(t))
        - l3 * np.sum(t**alpha)
    )


@pytest.mark.parametrize("values", [(7, 4, 4, 3, 2), (1, 2, 4, 0.7, 0.1), (2, 3, 4, 3, 40)])
def test_the_assembler_and_the_kernel_give_equation_15(values):
    *rates, alpha, theta = values
    truth = System(*(Weibull(rate, alpha) for rate in rates), Clayton(theta), 2, 4)
    x1, x2, t = truth.sample(12, seed=1)
    z = np.minimum(x1, x2)
    sample = systems({"z": z}, t)
    model = system_model((Weibull, Weibull, Clayton), sample, 2, 4)
    assert log_likelihood(model, sample, truth) == pytest.approx(equation_15(z, t, *values), 1e-12)

    kernel, point = ClaytonMinima(model, on_coordinates(model, sample)), model.point(truth.joint)
    profiled = model.parameters(kernel.expanded(reduced(point), ROW))[0]
    of_the_values = kernel.value(point, ROW)[0] - np.log(z).sum() - np.log(t).sum()
    assert of_the_values == pytest.approx(equation_15(z, t, *profiled), 1e-12)
    assert profiled[2] == pytest.approx(len(t) / np.sum(t**alpha))  # equation 18


@pytest.mark.parametrize("ways", list(product(WAYS, repeat=2)), ids="-".join)
@pytest.mark.parametrize("on_survival", [False, True], ids=["pair", "elements"])
def test_each_way_of_seeing_two_values_integrates_the_bivariate_normal(ways, on_survival):
    x, y = (WAYS[way](np.array([value])) for way, value in zip(ways, (2.5, 1.5), strict=True))
    margins, copula = (Normal(3, 1), Normal(1, 2)), Gaussian(0.6)
    if on_survival:  # This copula is the same on the survival functions.
        truth = System(*margins, Normal(0, 1), copula, 1, 1)
        sample = systems({"x1": x, "x2": y}, np.zeros(1))
        model, rest = system_model((Normal, Normal, Gaussian), sample, 1, 1), stats.norm.logpdf(0)
    else:
        truth, sample = (
            Pair(*margins, copula),
            observed({"strength": ends_of(x), "stress": ends_of(y)}),
        )
        model, rest = pair_model((Normal, Normal, Gaussian), sample), 0

    def seen(ends, mean, sd):
        lower, upper = np.ravel(ends)
        law = stats.norm(mean, sd)
        return law.pdf(lower) if lower == upper else law.cdf(upper) - law.cdf(lower)

    def given(at):
        return np.exp(-((at - 3) ** 2) / 2) / np.sqrt(2 * np.pi) * seen(y, 1.2 * at - 2.6, 1.6)

    lower, upper = np.clip(np.ravel(x), -6, 12)
    expected = (
        given(lower) if lower == upper else integrate.fixed_quad(given, lower, upper, n=60)[0]
    )
    assert log_likelihood(model, sample, truth) - rest == pytest.approx(np.log(expected), abs=1e-9)


@pytest.mark.parametrize("way", WAYS)
def test_a_minimum_is_seen_with_its_own_distribution(way):
    truth = System(Weibull(7, 3), Weibull(2, 3), Weibull(1, 3), Gumbel.rotated(90)(2), 1, 1)
    ends = WAYS[way](np.array([0.4]))
    sample = systems({"z": ends}, np.ones(1))
    model = system_model((Weibull, Weibull, type(truth.copula)), sample, 1, 1)
    cdf = truth.component_cdf
    slope = (cdf(0.4 + 1e-6) - cdf(0.4 - 1e-6)) / 2e-6
    expected = slope if way == "exact" else np.diff(cdf(np.clip(np.ravel(ends), 0, 9)))[0]
    found = log_likelihood(model, sample, truth) - truth.stress.log_density(1.0)
    assert found == pytest.approx(np.log(expected), abs=1e-8)


def mixed(x, seed):
    chosen = np.random.default_rng(seed).integers(4, size=x.size)
    return tuple(np.choose(chosen, [way(x.ravel()) for way in WAYS.values()]))


def cases():
    pair = Pair(ModifiedWeibull(0.75, 1.5, 0.6), Gamma(2, 0.3), Gumbel.rotated(270)(1.5))
    x, y = pair.sample(60, seed=1)
    rows = {
        "strength": ends_of(mixed(x, 1), count=np.arange(60) % 3 + 1),
        "stress": ends_of(mixed(y, 2), count=np.arange(60) % 3 + 1),
    }
    families = ModifiedWeibull, Gamma, type(pair.copula)
    yield pair, pair_model(families, observed(rows)), observed(rows)
    for element, copula in (Weibull(7, 3), Clayton(2)), (Lognormal(-1, 0.4), Gaussian(-0.4)):
        system = System(element, type(element)(*element.values), Weibull(4, 3), copula, 1, 3)
        x1, x2, t = system.sample(20, seed=2)
        for seen in {"z": mixed(np.minimum(x1, x2), 3)}, {"x1": mixed(x1, 4), "x2": mixed(x2, 5)}:
            sample = systems(seen, t)
            yield system, system_model((type(element), Weibull, type(copula)), sample, 1, 3), sample


@pytest.mark.slow
@pytest.mark.parametrize(("truth", "model", "sample"), list(cases()))
def test_derivatives_are_those_of_the_value(truth, model, sample):
    likelihood = Likelihood(model, sample)
    point = model.point(truth.joint) + np.linspace(0, 0.1, len(model.estimated))
    scales = model.scales(point, model.typical(sample))

    def value(at):
        return likelihood.value(at[None])[0]

    with np.errstate(all="ignore"):
        found = likelihood.derivatives(point, ROW, scales)
        _, scores, hessians = zip(*likelihood.by_observation(point, ROW, scales), strict=True)
        at = point[0]
        expected = value(at), approx_fprime(at, value, centered=True), approx_hess(at, value, 1e-4)
    for ours, theirs in zip(found, expected, strict=True):
        np.testing.assert_allclose(ours[0], theirs, rtol=1e-4, atol=1e-3)
    np.testing.assert_allclose(np.concatenate(scores, -1).sum(-1).T, found[1], atol=1e-9)
    np.testing.assert_allclose(np.concatenate(hessians, -1).sum(-1).T, found[2], atol=1e-9)


@pytest.mark.parametrize("family", [Weibull, Lognormal])
def test_narrow_intervals_carry_the_information_of_exact_values(family):
    x = Weibull(1, 2).sample(30, seed=1)
    exact, narrow = observed({"x": ends_of(x)}), observed({"x": variable(x, x * (1 + 1e-05))})
    model = margin_model(family, exact)
    point = model.parts["x"].start(np.log(x)[None])
    one, other = (
        Likelihood(model, sample).derivatives(point, ROW, np.ones((1, 2)))[2]
        for sample in (exact, narrow)
    )
    np.testing.assert_allclose(other, one, rtol=0, atol=2e-3 * np.abs(one).max())
