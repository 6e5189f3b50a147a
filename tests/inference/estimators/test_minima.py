from dataclasses import replace

import numpy as np
import pytest
from statsmodels.tools.numdiff import approx_fprime, approx_hess

from stress_strength import (
    Clayton,
    Copula,
    Frank,
    Independence,
    Lognormal,
    MarginModel,
    Range,
    System,
    SystemModel,
    Weibull,
)
from stress_strength.copulas import find_copula
from stress_strength.inference.estimators import minima as summary_search
from stress_strength.inference.estimators.clayton_minima import ClaytonMinima
from stress_strength.inference.estimators.estimator import Estimator
from stress_strength.inference.estimators.minima import DENSE_STARTS, MinimaSearch, starting_points
from stress_strength.models.likelihood import Likelihood
from stress_strength.models.system import system_model, system_plan
from stress_strength.numerics.newton import best_of
from stress_strength.numerics.streams import Stream
from stress_strength.studies.design import Design
from stress_strength.studies.procedures import Fitting


@pytest.fixture
def fit_shasta(shasta):
    def fit(minima_only=True, unit=1.0, **model):
        data = {name: unit * getattr(shasta, name) for name in ("x1", "x2", "stress")}
        return SystemModel(s=2, **model).fit(**data, minima_only=minima_only)

    return fit


@pytest.fixture(scope="module")
def study():
    truth = System(Weibull(7, 3), Weibull(4, 3), Weibull(4, 3), Clayton(2), 2, 4)
    return Fitting(Design(truth, system_plan(20, 4, ("z",)), Stream(1)))


@pytest.mark.slow
def test_shastas_minima_as_a_separate_implementation_fits_them(fit_shasta):
    fit = fit_shasta()
    assert list(fit.parameters) == ["lambda1", "lambda2", "lambda3", "alpha", "theta"]
    np.testing.assert_allclose(
        list(fit.parameters.values()), [8.070, 10.039, 6.947, 4.808, 3.530], atol=1e-3
    )
    assert (fit.loglik, fit.reliability) == pytest.approx((18.3659, 0.51409), abs=5e-5)
    errors = list(fit.standard_errors().values())
    np.testing.assert_allclose(errors, [4.97, 3.13, 3.26, 0.647, 2.75, 0.143], rtol=2e-3)
    assert fit.interval(kind="profile") == pytest.approx((0.250, 0.768), abs=5e-4)


def test_shastas_two_elements(fit_shasta):
    fit = fit_shasta(minima_only=False)
    np.testing.assert_allclose(
        list(fit.parameters.values()), [4.676, 5.601, 3.857, 3.216, 15.85], rtol=2e-4
    )
    assert (fit.loglik, fit.reliability) == pytest.approx((82.1188, 0.54395), abs=5e-5)


def test_independent_minima_leave_the_rates_open_but_not_r(fit_shasta):
    fit = fit_shasta(copula=Independence)
    assert (fit.loglik, fit.reliability) == pytest.approx((17.0210, 0.53007), abs=5e-5)
    assert fit.information_is_singular
    assert np.isnan(fit.interval("lambda1")).all()
    assert fit.interval() == pytest.approx(fit.interval(kind="profile"), abs=0.02)


@pytest.mark.slow
@pytest.mark.parametrize("minima_only", [True, False])
def test_acre_feet_give_the_same_r(fit_shasta, minima_only):
    fraction, volume = fit_shasta(minima_only), fit_shasta(minima_only, 4_552_000)
    assert volume.reliability == pytest.approx(fraction.reliability, abs=1e-7)
    assert volume.interval() == pytest.approx(fraction.interval(), abs=1e-5)


@pytest.mark.slow
def test_a_separate_shape_is_the_stresss_own_fit(fit_shasta, shasta):
    common, separate = fit_shasta(False), fit_shasta(False, separate_shape=True)
    own = MarginModel(Weibull).fit(shasta.stress).parameters
    assert (own["a"], own["b"]) == pytest.approx((17.840763, 7.549248), rel=1e-4)
    assert separate.parameters["alpha_stress"] == pytest.approx(own["b"], rel=1e-5)
    for fit in (common, separate):
        assert fit.common_shape_test().statistic == pytest.approx(
            2 * (separate.loglik - common.loglik), abs=1e-5
        )


@pytest.mark.parametrize("point", [[0.3, 3, 0.3], [2, 2.5, -0.6], [-3, 3.2, 0.01], [5.5, 3, 0.2]])
def test_the_fast_likelihood_is_the_plain_one(study, point):
    kernel, rows, point = (
        ClaytonMinima(study.model, study.design.example),
        np.array([0]),
        np.array(point, float),
    )

    def plain(point):
        return -Likelihood(study.model, study.design.example).value(
            kernel.expanded(point[None], rows)
        )[0]

    expected = plain(point), approx_fprime(point, plain, centered=True), approx_hess(point, plain)
    for ours, theirs in zip(kernel.objective(point[None], rows)[0], expected, strict=True):
        np.testing.assert_allclose(ours[0], theirs, rtol=1e-4, atol=1e-3)


def test_the_exact_information_is_that_by_differences(study):
    sample = study.design.samples(range(40))
    point = study.estimator.fit(sample).point
    arguments = sample, point, study.model.scales(point, study.model.typical(sample))
    with np.errstate(all="ignore"):
        exact = study.estimator.information(*arguments)
    # Some of these end at θ's limit, where the differences are taken a step inside it.
    np.testing.assert_allclose(
        exact, Estimator.information(study.estimator, *arguments), rtol=2e-3, atol=5e-3
    )


def test_the_information_at_thetas_limit_is_right_and_free_of_rounding_noise(study):
    sample = study.design.samples(range(100))
    point = study.estimator.fit(sample).point
    rows = np.flatnonzero(study.model.parameters(point)[:, 4] > 99.999)
    sample, point = sample.take(rows), point[rows]
    scales = study.model.scales(point, study.model.typical(sample))
    exact = study.estimator.information(sample, point, scales)
    nudged = study.estimator.information(sample, point * (1 - 4e-16), scales)
    np.testing.assert_allclose(nudged, exact, rtol=0, atol=1e-9 * np.abs(exact).max())

    first = sample.take([0])
    curvature = approx_hess(point[0], lambda at: -Likelihood(study.model, first).value(at[None])[0])
    np.testing.assert_allclose(exact[0], curvature, rtol=1e-3, atol=1e-3)


class TextbookClayton(Copula):
    name = "textbook"
    parameters = {"theta": Range(0)}

    def cdf(self, u, v):
        return (u**-self.theta + v**-self.theta - 1) ** (-1 / self.theta)

    def log_density(self, u, v):
        power = (1 + 2 * self.theta) * np.log(self.cdf(u, v)) - (1 + self.theta) * np.log(u * v)
        return np.log1p(self.theta) + power


@pytest.mark.slow
def test_a_copula_with_only_its_cdf_and_density_gives_the_exact_standard_errors(fit_shasta):
    exact, plain = fit_shasta(), fit_shasta(copula=TextbookClayton)
    assert plain.standard_errors() == pytest.approx(exact.standard_errors(), rel=2e-3)


def test_the_general_search_finds_the_fast_ones_maxima(study, monkeypatch):
    sample = study.design.samples(range(30))
    fast = study.estimator.fit(sample)
    monkeypatch.setattr(ClaytonMinima, "serves", lambda *_: False)
    gaps = np.abs(study.estimator.fit(sample).value - fast.value)
    assert np.mean(gaps < 0.01) >= 0.9


@pytest.mark.slow
def test_the_default_starts_rarely_miss_the_highest_maximum(study):
    sample = study.design.samples(range(300))
    found, dense = (
        study.estimator.fit(sample),
        MinimaSearch(study.model, DENSE_STARTS).fit(sample),
    )
    assert found.converged.all()
    assert np.mean(found.value > dense.value + 0.01) <= 0.02


@pytest.mark.slow
def test_rates_are_labelled_by_the_stated_rules(study):
    estimates = study.run(range(40))["estimate"]
    first, second = estimates["lambda1"], estimates["lambda2"]
    assert (first >= second * (1 - 1e-12)).all()  # as in the truth
    x1, x2, stress = study.design.truth.sample(200, seed=1)
    fit = SystemModel(2).fit(z=np.minimum(x1, x2), stress=stress)
    draws = fit.bootstrap(40, seed=1).draws
    assert fit.parameters["lambda1"] <= fit.parameters["lambda2"]
    assert (draws["lambda1"] <= draws["lambda2"] * (1 + 1e-12)).all()


@pytest.mark.slow
@pytest.mark.parametrize("minima_only", [True, False])
def test_other_families_recover_r(minima_only):
    truth = System(Lognormal(1, 0.3), Lognormal(1.2, 0.5), Weibull(0.3, 2), Frank(-4), 2, 3)
    x1, x2, stress = truth.sample(400, seed=2)
    model = SystemModel(2, strength=Lognormal, copula=Frank)
    fit = model.fit(x1=x1, x2=x2, stress=stress, minima_only=minima_only)
    lower, upper = fit.interval(level=0.999)
    assert lower < truth.reliability().value < upper < lower + 0.2


@pytest.mark.parametrize("minima_only", [True, False])
@pytest.mark.parametrize("copula", ["clayton", "gumbel"])
def test_one_shape_for_narrow_strengths_and_a_wide_stress_is_fitted_and_rejected(
    copula, minima_only
):
    truth = System(Weibull(1, 5000), Weibull(2, 5000), Weibull(1, 0.5), Clayton(2), 1, 3)
    x1, x2, stress = truth.sample(20, seed=1)
    fit = SystemModel(1, copula=copula).fit(x1=x1, x2=x2, stress=stress, minima_only=minima_only)
    assert fit.common_shape_test().p_value < 1e-10


@pytest.mark.parametrize(
    ("copula", "symmetric"),
    [(Clayton, True), (Clayton.rotated(180), True), (Clayton.rotated(90), False)],
)
def test_only_a_symmetric_copula_lets_the_elements_change_places(study, copula, symmetric):
    model = system_model((Weibull, Weibull, copula), study.design.example, 2, 4)
    search = MinimaSearch(model)
    assert search.is_symmetric == symmetric
    weaker_first = np.array([[1.0, 0.0, 0.0, 3.0, 0.5]])
    labelled = search.labelled_like(weaker_first, None)
    assert labelled[0, :2].tolist() == ([0, 1] if symmetric else [1, 0])

    fitted = dict.fromkeys(model.margins, np.array([[0.0, 3.0]]))
    starts = starting_points(model, fitted, np.zeros((1, 1)), [(0.4, 0.5)], symmetric)
    orders = {bool(start[0, 0] > start[0, 1]) for start in starts}
    assert orders == ({True} if symmetric else {True, False})


def test_a_poor_summary_still_leads_to_the_whole_samples_maximum(study, monkeypatch):
    sample = study.design.samples(range(10))
    monkeypatch.setattr(summary_search, "_FULL", summary_search._FULL._replace(fewest_minima=10**6))
    whole = study.estimator.fit(sample)
    monkeypatch.undo()
    monkeypatch.setattr(summary_search, "_FULL", summary_search._FULL._replace(nodes=3))
    found = study.estimator.fit(sample)
    assert found.converged.all()
    # The likelihood has several maxima, so a few searches may end at another one.
    assert np.sum(np.abs(found.value - whole.value) < 1e-5) >= 8


def test_the_papers_model_is_known_by_its_structure_and_not_by_its_names(study):
    model, sample = study.model, study.design.example
    renamed = replace(model, renamed={key: name.upper() for key, name in model.renamed.items()})
    assert ClaytonMinima.serves(model, sample)
    assert ClaytonMinima.serves(renamed, sample)
    for other in (
        system_model((Weibull, Weibull, Clayton), sample, 2, 4, separate_shape=True),
        system_model((Weibull, Weibull, Clayton.rotated(180)), sample, 2, 4),
        model.constrained({"theta": (0, 5)}, {}),
    ):
        assert not ClaytonMinima.serves(other, sample)


def study_under(family, n):
    truth = System(Weibull(7, 3), Weibull(4, 3), Weibull(4, 3), family.from_tau(0.5), 2, 4)
    return Fitting(Design(truth, system_plan(n, truth.k, ("z",)), Stream(3)))


@pytest.mark.slow
@pytest.mark.parametrize("name", ["frank", "gaussian", "plackett", "joe"])
def test_a_race_ends_as_high_as_a_full_search(name):
    own = study_under(find_copula(name), 30)
    sample = own.design.samples(range(40))
    assert own.estimator.can_race(sample)
    raced, full = own.estimator.fit(sample), best_of(*own.estimator.maxima(sample))
    likelihood = Likelihood(own.model, sample)
    assert raced.converged.all()
    np.testing.assert_allclose(-raced.value, likelihood.value(raced.point), atol=1e-4)
    assert np.sum(raced.value > full.value + 0.01) <= 2


def test_a_samples_race_is_the_same_in_any_batch():
    own = study_under(Frank, 12)
    together, alone = (own.estimator.fit(own.design.samples(range(first, 4))) for first in (0, 3))
    np.testing.assert_array_equal(together.point[3], alone.point[0])


@pytest.mark.slow
def test_a_race_survives_minima_with_too_few_distinct_values_for_a_summary():
    own = study_under(Frank, 20)
    x1, x2, stress = own.design.truth.sample(20, seed=1)
    fit = SystemModel(2, copula=Frank).fit(z=np.ceil(np.minimum(x1, x2) * 7) / 7, stress=stress)
    search, sample = MinimaSearch(fit._model), fit._solution.sample
    raced, full = search.fit(sample), best_of(*search.maxima(sample))
    assert raced.converged.all()
    assert raced.value < full.value + 0.01


@pytest.mark.slow
def test_a_full_search_follows_a_race_whose_leader_never_settles(study, monkeypatch):
    x1, x2, stress = study.design.truth.sample(30, seed=1)
    model = SystemModel(2, strength="normal", copula="gaussian")
    fit = model.fit(z=np.minimum(x1, x2), stress=stress)
    search, sample = MinimaSearch(fit._model), fit._solution.sample
    assert not search.can_race(sample)
    monkeypatch.setattr(search, "can_race", lambda _: True)
    assert search.fit(sample).converged.all()
