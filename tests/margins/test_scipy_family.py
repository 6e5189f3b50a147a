import pickle

import numpy as np
import pytest
from scipy import stats

from stress_strength import InputError, MarginModel, Normal, Pair, Range
from stress_strength.io.specs import read_spec
from stress_strength.margins import as_margin, find_margin


class Maxwellian(stats.rv_continuous):
    """A user's own distribution, of which SciPy knows only the density."""

    def _pdf(self, x, k):
        return np.sqrt(2 / np.pi) * k**3 * x**2 * np.exp(-((k * x) ** 2) / 2)


FROZEN = [
    stats.burr12(2, 3, scale=5),
    stats.burr12(2, 3, 40, 5),
    stats.t(df=5, loc=-3),
    stats.uniform(2, 3),
    stats.genextreme(0.2, 100, 10),
]


@pytest.mark.parametrize("frozen", FROZEN, ids=lambda frozen: frozen.dist.name)
def test_a_frozen_distribution_keeps_its_functions_through_pickle(frozen):
    margin, p = pickle.loads(pickle.dumps(as_margin(frozen))), np.array([0, 1e-6, 0.4, 0.999, 1])
    assert type(margin) is type(as_margin(frozen))
    x = np.r_[frozen.ppf(p[1:-1]), -1e3, 1e3]
    np.testing.assert_allclose(margin.quantile(p), frozen.ppf(p))
    np.testing.assert_allclose(margin.cdf(x), frozen.cdf(x))
    np.testing.assert_allclose(margin.survival(x), frozen.sf(x))
    np.testing.assert_allclose(margin.pdf(x), frozen.pdf(x))
    assert margin.moments() == pytest.approx((frozen.mean(), frozen.std()))


@pytest.mark.parametrize(
    ("name", "parameters", "positive", "moving"),
    [
        ("burr12", "c d scale", True, False),
        ("t", "df loc scale", False, False),
        ("uniform", "scale", True, True),
        ("genpareto", "c scale", True, True),
        ("genextreme", "c loc scale", False, True),
        ("pareto", "b loc scale", False, True),
        ("pearson3", "skew loc scale", False, True),
    ],
)
def test_a_support_that_starts_at_loc_starts_at_zero(name, parameters, positive, moving):
    family = find_margin(f"scipy:{name}")
    assert family is find_margin(getattr(stats, name))
    assert list(family.parameters) == parameters.split()
    assert (family.positive, family.moving_support) == (positive, moving)


def test_the_ranges_are_scipys():
    assert find_margin("scipy:burr12").parameters["c"] == Range(0)
    assert find_margin("scipy:triang").parameters["c"] == Range(0, 1, "both")
    assert find_margin("scipy:skewnorm").parameters["a"] == Range()
    assert find_margin("scipy:skewcauchy").parameters["a"] == Range(-1, 1)


@pytest.mark.slow
@pytest.mark.parametrize("unit", [1e-7, 1e7])
@pytest.mark.parametrize(
    ("truth", "fixed"),
    [(stats.invgauss(0.3), {"floc": 0}), (stats.logistic(), {}), (stats.genextreme(0.1, 9), {})],
)
def test_a_fit_is_as_likely_as_scipys_in_any_unit(truth, fixed, unit):
    x = truth.rvs(80, random_state=1)
    best = -truth.dist.nnlf(truth.dist.fit(x, *truth.args[: truth.dist.numargs], **fixed), x)
    fit = MarginModel(truth.dist).fit(x * unit)
    assert fit.loglik + len(x) * np.log(unit) == pytest.approx(best, abs=1e-4)


def test_a_cdf_that_scipy_integrates_stays_right_far_from_the_bulk():
    frozen, x = Maxwellian(a=0, name="maxwellian")(2, scale=10), np.array([3, 9, 1e3, 1e7])
    assert frozen.cdf(x[-1]) < 0.5
    np.testing.assert_allclose(as_margin(frozen).cdf(x), stats.maxwell.cdf(x, scale=5))


def test_a_mixture_of_scipys_newer_kind_serves_as_a_load():
    parts = [stats.Normal(mu=400, sigma=25), stats.Normal(mu=480, sigma=40)]
    load = as_margin(stats.Mixture(parts, weights=[0.85, 0.15]))
    expected = stats.norm.cdf([110 / np.hypot(25, 25), 30 / np.hypot(25, 40)]) @ [0.85, 0.15]
    assert Pair(Normal(510, 25), load).reliability().value == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    ("spec", "reference"),
    [
        ("scipy:burr12:c=2,d=3,scale=5", stats.burr12(2, 3, scale=5)),
        ("SciPy:Burr12:c=2,d=3,loc=1", stats.burr12(2, 3, loc=1)),
        ("scipy:exponnorm:k=2", stats.exponnorm(2)),
        ("scipy:norm", stats.norm()),
        ("weibull:shape=2,scale=3", stats.weibull_min(2, scale=3)),
    ],
)
def test_a_spec_names_a_member(spec, reference):
    assert read_spec("--stress", spec, find_margin).cdf(1.7) == pytest.approx(reference.cdf(1.7))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: find_margin("scipy:bur12"), "nearest names are burr12"),
        (lambda: find_margin("scipy:poisson"), "no continuous distribution 'poisson'"),
        (lambda: find_margin("scipy:vonmises"), "use scipy:vonmises_line"),
        (lambda: find_margin(stats.poisson), "unknown margin"),
        (lambda: as_margin(stats.gamma(-1)), r"a of scipy:gamma must be in \(0, inf\)"),
        (lambda: as_margin(stats.truncnorm(2, 1)), "SciPy does not accept"),
        (lambda: MarginModel("scipy:erlang").fit([1, 2, 4, 5]), "a must be a whole number"),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(InputError, match=message):
        call()
