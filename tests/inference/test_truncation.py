"""Left truncation, against the likelihood written out with SciPy."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats
from statsmodels.duration.survfunc import SurvfuncRight
from statsmodels.tools.numdiff import approx_hess

import stress_strength as ss
from stress_strength.data.samples import rows_of
from stress_strength.plots.empirical import Empirical

LIVES = pd.read_csv(Path(__file__).parents[1] / "cli/cases/truncated.csv")


def proof_loaded(n, seed):
    random = np.random.default_rng(seed)
    x, entry = random.normal(500, 40, 4 * n), random.choice([440.0, 480.0], 4 * n)
    return x[x > entry][:n], entry[x > entry][:n]


def test_lives_that_were_seen_only_from_their_entry():
    fit = ss.MarginModel("weibull").fit(LIVES, x="hours")
    found = fit.derived["shape"], fit.derived["scale"], fit.loglik
    assert found == pytest.approx((1.6597, 8655.2, -561.674), rel=1e-4)
    assert "poor-fit" not in [each.code for each in fit.warnings]
    ignored = ss.MarginModel("weibull").fit(LIVES, x="hours", entry="none")
    assert ignored.derived["shape"] == pytest.approx(2.110, abs=1e-3)


def test_censored_and_counted_strengths_with_their_standard_errors():
    x, entry = proof_loaded(60, 1)
    count, survived, x = np.arange(60) % 3 + 1, x > 560, np.minimum(x, 560)

    def minus_loglik(p):
        law = stats.norm(*p)
        return -count @ (np.where(survived, law.logsf(x), law.logpdf(x)) - law.logsf(entry))

    best = optimize.minimize(minus_loglik, [500, 40], method="Nelder-Mead", tol=1e-10)
    values = ss.Censored.right(x, survived)
    fit = ss.PairModel("normal").fit(values, known_stress=430, entry=entry, count=count)
    assert list(fit.parameters.values()) == pytest.approx(best.x, rel=1e-5)
    assert fit.loglik == pytest.approx(-best.fun)
    assert fit.reliability == pytest.approx(stats.norm(*best.x).sf(430), rel=1e-5)
    covariance = np.linalg.inv(approx_hess(best.x, minus_loglik))
    assert fit.covariance().to_numpy() == pytest.approx(covariance, rel=1e-2)
    assert fit.model_free is None
    assert "extrapolation" in [each.code for each in fit.warnings]


def test_the_bootstrap_and_the_intervals_allow_for_the_entries():
    x, entry = proof_loaded(400, 2)
    fit = ss.PairModel("normal").fit(x, known_stress=450, entry=entry, rivals=False)
    assert fit.interval_kind != "noncentral-t"
    for other in fit.bootstrap(300, 1).interval(), fit.interval(kind="profile"):
        assert other == pytest.approx(fit.interval(), abs=0.02)
    assert fit.interval().lower < stats.norm(500, 40).sf(450) < fit.interval().upper


def test_each_unpaired_sample_has_its_own_entries():
    (x, entry), y = proof_loaded(80, 3), np.random.default_rng(4).normal(420, 30, 50)
    both = ss.analyse(x, y, unpaired=True, entry={"strength": entry}, margins="normal")
    alone = ss.MarginModel("normal").fit(x, entry=entry)
    assert both.fits[0].parameters["strength.mu"] == pytest.approx(alone.parameters["mu"])
    assert both.fits[0].parameters["stress.mu"] == pytest.approx(y.mean())
    assert (both.basis, both.model_free) == ("models", None)


def test_what_does_not_allow_for_entries_refuses_them():
    x, entry = proof_loaded(30, 5)
    model = ss.MarginModel("normal")
    for refused in (
        lambda: model.fit(x, "lse", entry=entry),
        lambda: model.fit(x, entry=entry).ks_test(9),
        lambda: ss.PairModel().fit(x, x[::-1], entry=entry),
    ):
        with pytest.raises(ss.InputError, match=r"entr|trunc"):
            refused()


def rows(fit):
    return rows_of(fit._solution.sample)["x"]


def test_the_plots_use_the_product_limit_estimate_with_delayed_entry():
    x, entry = proof_loaded(200, 6)
    fit = ss.MarginModel("normal").fit(x, entry=entry)
    theirs = SurvfuncRight(x, np.ones(200), entry=entry)
    below = fit.distribution.cdf(440.0)
    expected = 1 - (1 - below) * theirs.surv_prob
    assert Empirical.of(rows(fit), fit.distribution.cdf).cdf(theirs.surv_times) == pytest.approx(
        expected
    )
    # Turnbull's estimate, from intervals that each hold one of the values, is the same.
    binned = ss.MarginModel("normal").fit(ss.Censored(x - 1e-6, x), entry=entry)._problem.data
    turnbull = Empirical.of(binned.variables["column"], fit.distribution.cdf)
    assert turnbull.cdf(theirs.surv_times) == pytest.approx(expected, abs=1e-4)
