"""Margins, copulas, pairs and systems with known parameters."""

import numpy as np
import pytest

import stress_strength as ss
from stress_strength.copulas import copula_families, distinct_copulas, find_copula, sign_advice

FORMULA = {"rel_tol": 1e-7, "abs_tol": 1e-12}
U, V = np.array([0.02, 0.3, 0.9]), np.array([0.1, 0.7, 0.95])
MARGINS = {
    "Weibull": {"a": 0.7, "b": 1.8},
    "ModifiedWeibull": {"a": 0.75, "b": 1.5, "lambda_": 0.6},
    "Lognormal": {"mu": 0.2, "sigma": 0.6},
    "Normal": {"mu": 1.0, "sigma": 0.8},
    "Gamma": {"shape": 2.5, "scale": 0.4},
}
THETAS = {"Clayton": 2.0, "Gumbel": 1.8, "Frank": -4.0, "Joe": 2.2, "Gaussian": 0.6}
OF_A_MARGIN = ["pdf", "cdf", "survival", "hazard", "cumulative_hazard"]
OF_A_MARGIN += ["log_density", "log_cdf", "log_survival", "log_hazard"]
IN_LOGARITHMS = [
    "log_cdf_at",
    "log_density_at",
    "log_conditional_at",
    "log_conditional_quantile_at",
]


def test_the_public_names(held):
    held(names={name: hasattr(ss, name) for name in ss.__all__})
    assert issubclass(ss.InputError, ValueError)
    assert issubclass(ss.FitError, Exception)
    assert issubclass(ss.FitWarning, Warning)


@pytest.mark.parametrize("name", MARGINS)
def test_a_margin(held, name):
    family, parameters, x = getattr(ss, name), MARGINS[name], [0.05, 0.9, 3.0]
    margin = family(**parameters)
    assert isinstance(margin, ss.Margin)
    assert family(*parameters.values()).cdf(0.9) == margin.cdf(0.9)
    assert {key: getattr(margin, key) for key in parameters} == pytest.approx(parameters)
    held(
        functions={function: getattr(margin, function)(x) for function in OF_A_MARGIN},
        quantile=margin.quantile([1e-6, 0.4, 0.999]),
        sample=margin.sample(n=4, seed=7),
        name=family.name,
        **FORMULA,
    )


def test_a_modified_weibull_with_a_parameter_of_zero(held):
    held(cdf=[ss.ModifiedWeibull(*p).cdf(0.8) for p in [(1, 0, 2), (1, 2, 0)]], **FORMULA)


@pytest.mark.parametrize("degrees", [0, 90, 180, 270])
@pytest.mark.parametrize("name", THETAS)
def test_a_copula(held, name, degrees):
    family = getattr(ss, name).rotated(degrees=degrees) if degrees else getattr(ss, name)
    copula = family(theta=THETAS[name])
    assert isinstance(copula, ss.Copula)
    held(
        values={
            "name": family.name,
            "cdf": copula.cdf(u=U, v=V),
            "pdf": copula.pdf(u=U, v=V),
            "log_density": copula.log_density(u=U, v=V),
            "conditional_cdf": copula.conditional_cdf(v=V, given=U),
            "conditional_quantile": copula.conditional_quantile(probability=V, given=U),
            "sample": copula.sample(n=3, seed=7),
            "tau": copula.tau(),
            "transposed": copula.transposed().cdf(U, V),
            "from_tau": family.from_tau(tau=copula.tau() / 2).theta,
            "tau_range": family.tau_range(),
            "search_range": family.search_range(),
            "independence": family.independence(),
        }
        | {method: getattr(copula, method)(np.log(U), np.log(V)) for method in IN_LOGARITHMS},
        rel_tol=1e-5,
        abs_tol=1e-10,
    )


def test_independence_and_a_column_of_thetas(held):
    held(
        independent=[ss.Independence().cdf(U, V), ss.Independence().tau()],
        sample=ss.Independence().sample(3, 7),
        batch=ss.Clayton(np.array([[0.0], [3.0]])).cdf(U, V),
        twice_rotated=ss.Clayton.rotated(90).rotated(180)(2).cdf(U, V),
        **FORMULA,
    )


def test_looking_up_copulas():
    assert {"independence", *map(str.lower, THETAS)} <= set(copula_families())
    assert copula_families()["joe"] is find_copula("joe") is ss.Joe
    assert find_copula("gumbel-180").name == "gumbel-180"
    assert distinct_copulas([ss.Frank, ss.Frank.rotated(180), ss.Joe]) == [ss.Frank, ss.Joe]
    assert "clayton-90" in sign_advice(ss.Clayton, -0.4)
    assert sign_advice(ss.Clayton, 0.4) is None


def answers(model):
    exact, simulated = model.reliability(), model.monte_carlo(draws=2000, seed=3)
    assert isinstance(exact, ss.Reliability)
    value, failure_probability, error = exact
    assert (value, failure_probability, error) == (
        exact.value,
        exact.failure_probability,
        exact.error,
    )
    assert float(exact) == value
    assert error < 1e-6
    return {"exact": exact[:2], "simulated": simulated, "sample": model.sample(n=3, seed=3)}


@pytest.mark.parametrize("name", THETAS)
def test_a_known_pair(held, name):
    copula = getattr(ss, name)(THETAS[name])
    pair = ss.Pair(strength=ss.Lognormal(0.5, 0.4), stress=ss.Gamma(2, 0.5), copula=copula)
    held(answers=answers(pair), parts=[pair.strength.mu, pair.stress.shape], rel_tol=1e-5)


@pytest.mark.parametrize("name", THETAS)
def test_a_known_system(held, name):
    system = ss.System(
        first=ss.Weibull(7, 3),
        second=ss.Weibull(4, 3),
        stress=ss.Weibull(4, 2),
        copula=getattr(ss, name)(THETAS[name]),
        s=2,
        k=3,
    )
    held(
        answers=answers(system),
        component=[system.component_cdf([0.2, 0.6]), system.component_pdf([0.2, 0.6])],
        ignoring=system.ignoring_dependence().reliability().value,
        parts=[system.first.a, system.second.a, system.stress.b, system.s, system.k],
        rel_tol=1e-5,
    )


def test_a_rare_failure_and_a_large_system(held):
    rare = ss.Pair(ss.Normal(50, 4), ss.Normal(30, 3), ss.Gaussian(0.6))
    large = ss.System(*[ss.Weibull(a, 3) for a in (7, 4, 4)], ss.Clayton(2), 400, 1000)
    held(
        rare=rare.reliability().failure_probability,
        large=large.reliability().value,
        rel_tol=1e-5,
        abs_tol=0,
    )


@pytest.mark.parametrize(
    ("call", "named"),
    [
        (lambda: ss.Weibull(1, -2), "b"),
        (lambda: ss.Clayton(-1), "theta"),
        (lambda: ss.Clayton(1).cdf(1.5, 0.5), "u"),
        (lambda: ss.PairModel(copula="nonesuch"), "nonesuch"),
        (lambda: ss.MarginModel("weibull").fit([1, 2, np.nan, 4, 5]), "x"),
    ],
)
def test_bad_input_is_named(call, named):
    with pytest.raises(ss.InputError, match=rf"\b{named}\b"):
        call()
