"""The margins and copulas that the release added, and users' files with several parameters."""

import numpy as np
import pytest
from scipy import stats

import stress_strength as ss
from stress_strength.copulas import simpler_family
from stress_strength.testing import COPULA_CHECKS, MARGIN_CHECKS, check_copula, check_margin

U, V = np.array([0.02, 0.3, 0.9]), np.array([0.1, 0.7, 0.95])
X = np.array([0.5, 0.9, 3.0])
MARGINS = {
    "Weibull": {"shape": 2.5, "scale": 1.2},
    "Weibull3": {"shape": 3.5, "scale": 1.2, "threshold": 0.3},
    "Exponential": {"scale": 1.2},
    "LogLogistic": {"shape": 4.0, "scale": 1.2},
    "LargestExtremeValue": {"location": 1.0, "scale": 0.4},
    "GeneralizedExponential": {"alpha": 12.0, "rate": 1.5},
    "ShiftedRayleigh": {"threshold": 0.3, "width": 1.2},
    "Rayleigh": {"width": 1.2},
}
COPULAS = {
    "Student": {"theta": 0.6, "df": 4.0},
    "BB1": {"theta": 0.8, "delta": 1.5},
    "BB10": {"theta": 2.0, "delta": 0.9},
    "Plackett": {"odds": 6.0},
    "FGM": {"tilt": 0.6},
}
OF_A_MARGIN = ["pdf", "cdf", "survival", "hazard", "cumulative_hazard"]
OF_A_MARGIN += ["log_density", "log_cdf", "log_survival", "log_hazard"]


@pytest.fixture
def family(defined, name):
    return defined.get(name) or getattr(ss, name)


def test_the_public_names(held):
    held(names={name: hasattr(ss, name) for name in ss.__all__})


@pytest.mark.parametrize("name", MARGINS)
def test_a_margin(held, family, name):
    margin = family(**MARGINS[name])
    assert isinstance(margin, ss.Margin)
    if name != "Weibull":  # Its positional parameters are a and b.
        assert family(*MARGINS[name].values()).cdf(0.9) == margin.cdf(0.9)
    x = margin.sample(n=60, seed=7)
    held(
        functions={function: getattr(margin, function)(X) for function in OF_A_MARGIN},
        quantile=margin.quantile([1e-4, 0.4, 0.999]),
        sample=x[:3],
        about=[family.name, [str(float(end)) for end in margin.support()]],
        rel_tol=1e-6,
        abs_tol=1e-12,
    )
    held(moments=margin.moments(), derived=margin.derived(), rel_tol=1e-4)
    fits = {method: ss.MarginModel(family).fit(x, method) for method in ["mle", "mps"]}
    held(fits={method: [fit.parameters, fit.loglik] for method, fit in fits.items()}, rel_tol=2e-3)


def test_the_derived_quantities_of_the_older_margins(held):
    margins = [ss.ModifiedWeibull(0.75, 1.5, 0.6), ss.Lognormal(0.2, 0.6), ss.Gamma(2.5, 0.4)]
    held(derived=[margin.derived() for margin in [*margins, ss.Normal(1, 0.8)]], rel_tol=1e-4)


def test_scipys_distributions(held):
    truth = ss.Pair(stats.norm(500, 20), stats.gumbel_r(400, 25))
    x, y = truth.sample(60, seed=1)
    fit = ss.PairModel(stats.norm, stats.gumbel_r, "independence").fit(x, y)
    held(reliability=truth.reliability().value, sample=[x[:3], y[:3]], rel_tol=1e-6)
    held(fit=[fit.parameters, fit.reliability])
    held(anchored=ss.MarginModel("scipy:gamma").fit(y).parameters)


@pytest.mark.parametrize(
    "name", ["Student", "BB1", pytest.param("BB10", marks=pytest.mark.slow), "Plackett", "FGM"]
)
def test_a_copula(held, family, name):
    parameters = COPULAS[name]
    copula = family(**parameters)
    assert isinstance(copula, ss.Copula)
    assert family.from_tau(0.15).tau() == pytest.approx(0.15, abs=1e-3)
    pair = ss.Pair(ss.Weibull(1, 2), ss.Weibull(3, 2), copula)
    held(
        functions=[copula.cdf(U, V), copula.pdf(U, V), copula.conditional_cdf(V, given=U)],
        quantile=copula.conditional_quantile(V, given=U),
        rotated=family.rotated(90)(*parameters.values()).cdf(U, V),
        sample=copula.sample(3, seed=7),
        about=[family.name, copula.tau(), [family.search_range(key) for key in parameters]],
        reliability=pair.reliability().value,
        rel_tol=1e-4,
    )
    fit = ss.fit_copula(*copula.sample(200, seed=1), family)
    held(fit=[fit.parameters, fit.loglik, fit.aic], rel_tol=5e-3)


def test_the_limits_of_copulas_with_two_parameters(held):
    assert simpler_family(ss.BB1(2, 1)) is ss.Clayton
    assert simpler_family(ss.BB1(0, 2)) is ss.Gumbel
    assert simpler_family(ss.Student(0.5, np.inf)) is ss.Gaussian
    assert simpler_family(ss.BB1(1, 2)) is None
    held(independence=ss.BB1.independence(), taus=[ss.BB1.tau_range(), ss.Student.tau_range()])
    u, v = ss.BB1(0.8, 1.5).sample(100, seed=1)
    fit = ss.fit_copula(u, v, "bb1", start={"theta": 1}, bounds={"delta": (2, None)})
    held(bounded=[fit.parameters, fit.on_bound])


@pytest.mark.parametrize("name", ["Student", "BB1", pytest.param("BB10", marks=pytest.mark.slow)])
def test_a_pair_with_two_parameters_of_dependence(held, family, name):
    truth = ss.Pair(ss.Weibull(1, 2), ss.Weibull(3, 2), family(**COPULAS[name]))
    fit = ss.PairModel("weibull", "weibull", family).fit(*truth.sample(150, seed=2))
    held(fit=[fit.parameters, fit.derived["tau"], fit.reliability, fit.aic], rel_tol=5e-3)
    held(interval=fit.interval(kind="logit-jackknife"), rel_tol=5e-3)


def test_checking_a_margin(held, defined):
    genexp = defined["GeneralizedExponential"]
    assert check_margin(genexp, members=[genexp(12, 1.5)]) == list(MARGIN_CHECKS)
    held(checks=dict.fromkeys(MARGIN_CHECKS, True))

    class Slipped(genexp):
        def log_density(self, x):
            return super().log_density(x) + 0.1

    with pytest.raises(AssertionError):
        check_margin(Slipped)


@pytest.mark.slow
def test_checking_a_copula_with_two_parameters(held, defined):
    assert check_copula(defined["BB10"]) == list(COPULA_CHECKS)
    held(checks=dict.fromkeys(COPULA_CHECKS, True))


@pytest.mark.parametrize("name", ["plackett", "fgm-180"])
def test_a_users_copula_keeps_its_name(held, command, lasting, name):
    line = f"pair pair.csv --margin weibull --family-file namesakes.py --copula {name} --json"
    [fit] = lasting(command(line).json)["fits"]
    held(fit=[fit["copula"], fit["parameters"], fit["reliability"], fit["loglik"]])


@pytest.mark.slow
def test_a_users_margin_keeps_its_name(held, command, folder):
    shares = stats.beta(2, 5).ppf(np.linspace(0.02, 0.98, 30))
    np.savetxt(folder / "shares.csv", shares, fmt="%.4f", header="share", comments="")
    line = "margin shares.csv --family-file namesakes.py --margin kumaraswamy --json"
    [fit] = command(line).json["fits"]
    held(fit=[fit["parameters"], fit["loglik"]])


@pytest.mark.slow
def test_a_users_copula_is_compared_once_among_the_defaults(command):
    fits = command("compare pair.csv --margin weibull --family-file namesakes.py --json").json[
        "fits"
    ]
    for name, parameter in {"plackett": "odds", "fgm": "tilt"}.items():
        [fit] = [fit for fit in fits if fit["copula"] == name]
        assert parameter in fit["parameters"]
    assert {"student", "bb1", "bb1-180"} <= {fit["copula"] for fit in fits}
