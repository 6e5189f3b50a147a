"""Users' files of copulas and margins, as the release's manual describes them."""

import runpy
from pathlib import Path

import numpy as np
import pytest

import stress_strength as ss
from stress_strength.testing import COPULA_CHECKS, check_copula

U, V = np.array([0.02, 0.3, 0.9]), np.array([0.1, 0.7, 0.95])
COPULAS = {"AliMikhailHaq": [0.8], "Morgenstern": [0.6], "Lopsided": [], "TextbookClayton": [2]}


@pytest.fixture(scope="module")
def defined():
    """What the files define, by the name of the class."""
    files = sorted(Path(__file__).parent.glob("families/*.py"))
    return {name: value for file in files for name, value in runpy.run_path(str(file)).items()}


@pytest.mark.parametrize("name", COPULAS)
def test_a_users_copula(held, defined, name):
    copula = defined[name](*COPULAS[name])
    pair = ss.Pair(ss.Weibull(a=1, b=2), ss.Weibull(a=3, b=2), copula)
    x, y = pair.sample(60, seed=1)
    fit = ss.PairModel(ss.Weibull, ss.Weibull, defined[name]).fit(x, y)
    held(
        functions=[copula.cdf(U, V), copula.pdf(U, V), copula.conditional_cdf(V, given=U)],
        quantile=copula.conditional_quantile(V, given=U),
        rotated=defined[name].rotated(90)(*COPULAS[name]).cdf(U, V),
        transposed=copula.transposed().cdf(U, V),
        tau=copula.tau(),
        sample=[x[:3], y[:3]],
        reliability=pair.reliability().value,
        rel_tol=1e-4,
    )
    held(fit=[fit.copula, fit.parameters, fit.reliability, fit.loglik])
    held(interval=fit.interval(), draws=fit.bootstrap(3, 1).draws["reliability"], rel_tol=5e-3)


@pytest.mark.parametrize("name", ["AliMikhailHaq", "Morgenstern", "TextbookClayton"])
def test_what_a_family_states_or_is_given(held, defined, name):
    family = defined[name]
    held(
        ranges=[family.search_range(), family.tau_range()],
        from_tau=family.from_tau(0.15).theta,
        independence=family.independence(),
        abs_tol=1e-4,
    )
    assert family(theta=0).cdf(U, V) == pytest.approx(U * V)


@pytest.mark.slow
def test_a_users_copula_in_a_system_and_a_comparison(held, defined, pairs, systems):
    amh = defined["AliMikhailHaq"]
    fit = ss.SystemModel(2, copula=amh).fit(systems)
    model = ss.PairModel(ss.Weibull, ss.Weibull, amh)
    ranked = ss.compare(model, pairs, copulas=[amh, amh.rotated(180), "clayton"])
    # The release's search failed for the unrotated copula, so there is no value of it to hold.
    ranked = [f for f in ranked if f.copula != "amh"]
    held(system=[fit.parameters, fit.reliability], ranked=[[f.copula, f.aic] for f in ranked])


@pytest.mark.parametrize("name", ["LogLogistic", "WholeLine"])
@pytest.mark.slow
def test_a_users_margin(held, defined, pairs, name):
    family = defined[name]
    margin = family(2, 4)
    held(
        functions=[margin.pdf(1.5), margin.survival(1.5), margin.hazard(1.5)],
        quantile=margin.quantile(U),
        sample=margin.sample(3, seed=1),
        rel_tol=1e-6,
    )
    fits = [ss.MarginModel(family).fit(pairs.strength, m) for m in ("mle", "lse", "wlse", "mps")]
    pair = ss.PairModel(strength=family, stress="weibull").fit(pairs)
    held(fits=[fit.parameters for fit in fits], pair=[pair.parameters, pair.reliability])
    held(interval=pair.interval(), rel_tol=5e-3)


@pytest.mark.slow
def test_checking_a_family(held, defined):
    assert check_copula(defined["AliMikhailHaq"]) == list(COPULA_CHECKS)
    held(checks=dict.fromkeys(COPULA_CHECKS, True))

    class Slipped(defined["Morgenstern"]):
        def log_density(self, u, v):
            return np.log1p(0.5 * self.theta * (1 - 2 * u) * (1 - 2 * v))

    with pytest.raises(AssertionError):
        COPULA_CHECKS["density"](Slipped)


@pytest.mark.slow
def test_a_users_family_is_the_one_that_its_name_means(command, folder):
    """Even if a later release has a family of the same name."""
    text = (folder / "loglogistic.py").read_text(encoding="utf-8")
    (folder / "own.py").write_text(text.replace("scale", "middle"), encoding="utf-8")
    found = command(
        "margin pair.csv --column stress --family-file own.py --margin log-logistic --json"
    )
    assert {"middle", "shape"} == set(found.json["fits"][0]["parameters"])
