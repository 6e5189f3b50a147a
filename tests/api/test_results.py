import pickle
import subprocess
import sys

import numpy as np
import pytest

import stress_strength
from stress_strength import (
    Clayton,
    FitError,
    FitWarning,
    Frank,
    Gaussian,
    Gumbel,
    Lognormal,
    MarginModel,
    Normal,
    Pair,
    PairModel,
    SystemModel,
    Weibull,
    compare,
)

X, Y = Pair(Weibull(1, 2), Weibull(3, 2), Gumbel(2.5)).sample(200, seed=1)
MODEL = PairModel(Weibull, Weibull, Gumbel)


@pytest.mark.slow
def test_the_public_names_load_on_first_use_and_bring_nothing_heavy():
    assert all(getattr(stress_strength, name) for name in stress_strength.__all__)
    code = (
        "import sys, stress_strength as s; assert 'numpy' not in sys.modules; s.PairModel; "
        "print(list({'pandas', 'matplotlib', 'scipy.stats', 'snakemake'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
def test_a_well_behaved_sample_has_no_warning_and_shows_its_results():
    fit = MODEL.fit(X, Y)
    for result in (fit, fit.bootstrap(200, seed=1)):
        frame = result.to_frame(level=0.9)
        assert list(frame.loc["reliability"]) == [fit.reliability, *result.interval(level=0.9)]
        assert list(frame.index) == [*fit.parameters, "reliability"]
        assert f"{np.floor(1e4 * result.interval().lower) / 1e4:.4g}" in repr(result)
        assert f"<td>{fit.reliability:.4g}</td>" in result._repr_html_()
        assert result.plot().axes


def test_a_users_name_stays_text_in_a_notebook():
    class Marked(Frank):
        name = "<b>mine</b>"

    assert "&lt;b&gt;mine" in PairModel(Weibull, Weibull, Marked).fit(X, Y)._repr_html_()


def test_a_fit_survives_pickling():
    fit = PairModel(Weibull, "modified-weibull", "clayton-180").fit(X, Y)
    assert pickle.loads(pickle.dumps(fit)).interval() == fit.interval()


def test_a_rare_failure_is_not_rounded_to_certainty():
    x, y = Pair(Normal(7, 1), Normal(0, 1), Gaussian(0.3)).sample(200, seed=1)
    with pytest.warns(FitWarning, match="Every pair in the sample held"):
        fit = PairModel(Normal, Normal, Gaussian).fit(x, y)
    assert fit.failure_probability == pytest.approx(
        Normal(np.mean(x - y), np.std(x - y)).cdf(0), rel=1e-4
    )
    assert "0.99999999" in repr(fit)
    for kind in fit.interval_kinds:
        assert (
            0
            <= fit.interval(kind=kind).lower
            < fit.reliability
            < fit.interval(kind=kind).upper
            <= 1
        )


@pytest.mark.parametrize(
    ("x", "y", "options", "message"),
    [
        (X, 1 / Y, {}, "cannot express negative dependence.*frank"),
        (X, 0.9 * X, {}, "the data may be more dependent than the fit"),
        (np.sort(X), Y[np.argsort(X)], {}, "Successive rows of strength are correlated"),
        (X[:10], Y[:10], {}, "With n = 10"),
        (X, Y, {"group": np.arange(200) % 4}, "With only 4 groups"),
        (X.round(1) + 0.1, Y, {"method": "mps"}, "strength has tied values"),
        (X.round() + 1, Y, {}, "strength takes only . different values"),
        (np.r_[X[1:], 1e9], Y, {}, "hard to reconcile with R"),
        (np.r_[X[1:], 1e9], Y, {}, "The fit to strength is poor"),
    ],
)
def test_caveats_are_stored_and_issued(x, y, options, message):
    with pytest.warns(FitWarning, match=message) as issued:
        fit = MODEL.fit(x, y, **options)
    assert [str(warning.message) for warning in issued] == list(fit.warnings)
    assert issued[0].filename == __file__


def test_a_group_answers_the_warning_about_successive_rows():
    blocks = np.argsort(X).reshape(20, 10)
    order = np.random.default_rng(1).permutation(blocks).ravel()
    assert "serial-correlation" in [each.code for each in MODEL.fit(X[order], Y[order]).warnings]
    assert MODEL.fit(X[order], Y[order], group=np.arange(200) // 10).warnings == ()


class Broken(Frank):
    name = "broken"

    def log_density_at(self, log_u, log_v):
        return np.nan * (log_u + self.theta)


def test_a_fit_that_cannot_be_made_says_what_to_try():
    with pytest.raises(FitError, match="try another margin, method or copula"):
        PairModel(Weibull, Weibull, Broken).fit(X, Y)


@pytest.mark.slow
def test_compare_ranks_each_model_once():
    ranked = compare(MODEL, X, Y)
    names = [fit.copula for fit in ranked]
    assert names[0] == "gumbel"
    assert {"independence", "frank", "joe-180", "clayton-90", "gumbel-270"} < set(names)
    assert not {"frank-180", "gaussian-180", "gaussian-90", "independence-90"} & set(names)
    frame = ranked.to_frame()
    assert frame["aic"].round(6).is_monotonic_increasing
    assert tuple(frame.loc["gumbel", ["lower", "upper"]]) == MODEL.fit(X, Y).interval()


def test_compare_lists_a_family_that_fails():
    with pytest.warns(FitWarning, match="broken has no fit"):
        ranked = compare(MODEL, X, Y, copulas=[Clayton, Broken], by="bic")
    assert ([fit.copula for fit in ranked], list(ranked.failures)) == (["clayton"], ["broken"])


def test_minima_do_not_list_a_copula_and_its_mirror_image(shasta):
    data = {"x1": shasta.x1, "x2": shasta.x2, "stress": shasta.stress}
    for minima_only, count in ((True, 1), (False, 2)):
        ranked = compare(
            SystemModel(2), **data, minima_only=minima_only, copulas=["joe-90", "joe-270"]
        )
        assert len(ranked) == count


def test_plots_take_the_users_labels():
    captions = [caption for caption, _ in MarginModel(Lognormal).fit(X).plots(["load"])]
    assert len(captions) == 3
    assert all("load" in caption for caption in captions)


@pytest.mark.parametrize("gap", [60, -60])
def test_no_bound_claims_more_certainty_than_is_computed(gap):
    x, y = Pair(Normal(gap, 1), Normal(0, 1)).sample(40, seed=1)
    fit = PairModel(Normal, Normal, Gaussian).fit(x, y)
    for lower, upper in (fit.interval(), fit.bootstrap(50, seed=1).interval()):
        assert 0 <= lower <= fit.reliability <= upper <= 1
        assert upper - lower == pytest.approx(1e-15, rel=0.01, abs=0)
    said = {each.code: each for each in fit.warnings}
    assert "within 1e-15" in said["beyond-resolution"]
    # Forty successes in forty trials have the chance 5% at 0.92784.
    assert ("above 0.927" if gap > 0 else "below 0.0722") in said["one-outcome"]
