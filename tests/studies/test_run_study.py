"""`run_study` and the command `study`, against theory and against each other."""

import numpy as np
import pandas as pd
import pytest
import yaml
from scipy import stats
from scipy.special import ndtr

import stress_strength as ss
from stress_strength.cli.main import main
from stress_strength.examples import example_path
from stress_strength.io.study.file import read
from stress_strength.text import progress

NORMALS = {"strength": "normal:mu=1,sigma=1", "stress": "normal:mu=0,sigma=1"}
PAIR = NORMALS | {"model": "pair", "copula": "gaussian:theta=0.6", "n": [100]}
LIFE = {"model": "known-stress", "strength": "exponential:scale=2", "stress": 0.5, "n": [10, 20]}


def summary(study, replications, quantity="reliability"):
    found = ss.run_study({"replications": replications, "studies": {"mine": study}}).summary
    return found[found.quantity == quantity]


def command(*words):
    with pytest.raises(SystemExit) as stop:
        main(list(map(str, words)))
    return stop.value.code


def test_a_progressive_exponential_test_has_the_chi_square_law():
    study = LIFE | {"n": 20, "censoring": {"strength": {"failures": 8, "withdraw": "first"}}}
    [row] = summary(study | {"intervals": "log"}, 3000, "strength.scale").itertuples()
    ratio, reach = stats.gamma(8, scale=1 / 8), np.exp(stats.norm.ppf([0.975, 0.95]) / 8**0.5)
    expected = {
        "bias": 0,
        "mse": 4 / 8,
        "coverage": ratio.cdf(reach[0]) - ratio.cdf(1 / reach[0]),
        "lower_coverage": ratio.cdf(reach[1]),
        "mean_length": 2 * (reach[0] - 1 / reach[0]),
    }
    for name, value in expected.items():
        assert getattr(row, name) == pytest.approx(value, abs=3.5 * getattr(row, f"{name}_se"))


@pytest.mark.slow
def test_a_wrong_copula_has_the_bias_that_theory_gives():
    right, wrong = summary(PAIR | {"fit": ["gaussian", "independence"]}, 300).itertuples()
    truth, if_independent = ndtr(1 / np.sqrt([2 - 2 * 0.6, 2]))
    assert (right.truth, right.bias) == (pytest.approx(truth), pytest.approx(0, abs=0.005))
    assert wrong.bias == pytest.approx(if_independent - truth, abs=0.005)
    assert right.coverage == pytest.approx(0.95, abs=3 * (0.95 * 0.05 / 300) ** 0.5)
    assert wrong.coverage < 0.05


@pytest.mark.slow
def test_failed_fits_are_counted_and_are_misses():
    # With no failure before the limit, which has the chance exp(−10 × 0.2 / 2), there is no fit.
    [row] = summary(LIFE | {"n": 10, "censoring": {"strength": {"limit": 0.2}}}, 500).itertuples()
    assert row.failed / 500 == pytest.approx(np.exp(-1), abs=0.07)
    assert row.coverage <= 1 - row.failed / 500
    assert np.isfinite(row.bias)


def test_each_method_gets_the_intervals_that_apply_to_it():
    study = PAIR | {"n": 15, "method": ["mle", "mps"], "resamples": 10}
    found = summary(study | {"intervals": ["default", "percentile"]}, 3)
    assert found[["method", "interval", "kind"]].to_numpy().tolist() == [
        ["mle", "default", "r-star"],
        ["mle", "percentile", "percentile"],
        ["mps", "percentile", "percentile"],
    ]
    assert summary(study | {"method": "mps"}, 3).coverage.isna().tolist() == [True]


@pytest.mark.slow
def test_plain_components_have_the_closed_form_and_can_share_a_parameter():
    study = {"model": "system", "strength": "exponential:scale=2", "stress": "exponential:scale=1"}
    found = summary(study | {"s_of_k": [[1, 3], [2, 4]], "n": 20}, 100)
    expected = [1 - np.prod([j / (j + 2) for j in js]) for js in ((1, 2, 3), (2, 3, 4))]
    assert (found.truth.tolist(), found.k.tolist()) == (pytest.approx(expected), [3, 4])
    assert (found.bias.abs() < 0.02).all()
    shared = NORMALS | {"model": "unpaired", "n": [[10, 30]], "share": "sigma"}
    rows = ss.run_study({"replications": 5, "studies": {"mine": shared}}).summary
    means = rows.set_index("quantity")["mean"]
    assert means["strength.sigma"] == pytest.approx(means["stress.sigma"])


@pytest.mark.slow
def test_a_parameter_that_the_data_cannot_determine_has_no_bias():
    study = {"model": "system", "first": "weibull:a=7,b=3", "second": "weibull:a=4,b=3", "n": 20}
    study |= {"stress": "weibull:a=4,b=3", "copula": "gumbel:theta=2", "s": 2, "k": 4}
    rows = ss.run_study({"replications": 20, "studies": {"a": study | {"minima_only": True}}})
    found = rows.summary.set_index("quantity")
    assert found.loc["theta", ["bias", "mse", "coverage"]].isna().all()
    assert (found.truth["theta"], found.undetermined["theta"]) == (2, 20)
    assert (found.coverage[["reliability", "alpha"]] > 0.7).all()


def test_a_family_may_be_a_class():
    class Rayleigh(ss.Margin):
        name, parameters = "rayleigh", {"sigma": ss.Range(0)}

        def cdf(self, x):
            return -np.expm1(-((x / self.sigma) ** 2) / 2)

        def log_density(self, x):
            return np.log(x / self.sigma**2) - (x / self.sigma) ** 2 / 2

    found = summary(LIFE | {"n": 20, "strength": {"family": Rayleigh, "sigma": 1}}, 5)
    assert (found.truth.item(), found.failed.item()) == (pytest.approx(np.exp(-1 / 8)), 0)


@pytest.mark.slow
def test_the_summary_follows_from_the_replications_on_any_number_of_cores():
    file = {"replications": 600, "studies": {"life": LIFE}}
    one, two = (ss.run_study(file, cores=cores) for cores in (1, 2))
    pd.testing.assert_frame_equal(one.replications, two.replications, check_exact=True)
    means = one.replications.groupby(["design", "quantity"], sort=False).estimate.mean()
    np.testing.assert_allclose(means, one.summary["mean"])


def test_a_long_run_says_how_long_is_left(monkeypatch, capsys):
    ss.run_study(file := {"replications": 5, "studies": {"life": LIFE}})
    assert not capsys.readouterr().err
    monkeypatch.setattr(progress, "_FIRST_LINE", 0)
    ss.run_study(file)
    assert capsys.readouterr().err.startswith("Replications: 5 of 10, about ")


def test_the_example_is_a_valid_file(capsys):
    assert command("example", "study") == 0
    assert yaml.safe_load(capsys.readouterr().out)["studies"]
    assert len(read(example_path("study")).procedures) == 20


@pytest.mark.slow
def test_the_command_writes_a_paper_s_files_and_spares_a_user_s(tmp_path, capsys):
    name, out, file = "=<b>50% & more", tmp_path / "out", tmp_path / "study.yaml"
    study = LIFE | {"caption": "Lives at 50% load", "label": "tab:life", "names": {"mle": "MLE"}}
    file.write_text(yaml.safe_dump({"replications": 30, "studies": {name: study}}))
    assert command("study", file, "--out", out, "--cores", 1) == 0
    assert "MLE bias" in capsys.readouterr().out
    written, expected = pd.read_csv(out / "summary.csv"), ss.run_study(file).summary
    pd.testing.assert_frame_equal(written.iloc[:, 1:], expected.iloc[:, 1:])
    assert set(written.study) == set(pd.read_csv(out / "replications.csv").study) == {f"'{name}"}
    table = pd.read_csv(out / "tables/b-50-more-estimates.csv")
    np.testing.assert_allclose(table["mle bias"], expected.bias[::2], atol=1e-4)
    latex = (out / "tables/b-50-more-estimates.tex").read_text("utf-8")
    assert r"\caption{Lives at 50\% load}" in latex
    assert r"\label{tab:life}" in latex
    assert "<b>" not in (out / "index.html").read_text("utf-8")
    assert (out / "figures/b-50-more.pdf").read_bytes().startswith(b"%PDF")

    (out / "tables/mine.csv").write_text("mine")
    ss.run_study({"replications": 2, "studies": {"other": LIFE}}).write(out)
    assert {path.name[:4] for path in out.glob("*/*")} == {"mine", "othe"}
    (out / "tables/other-intervals.tex").write_text("edited")
    file.write_text(yaml.safe_dump({"replications": 10**9, "studies": {"other": LIFE}}))
    assert command("study", file, "--out", out) == 2
    assert "tables/other-intervals.tex" in capsys.readouterr().err


@pytest.mark.slow
def test_the_plot_shows_the_summary():
    result = ss.run_study({"replications": 30, "studies": {"life": LIFE}})
    rows = result.summary.query("quantity == 'strength.scale'")
    for axes, measure in zip(
        result.plot(quantity="strength.scale").axes, ("rmse", "coverage"), strict=True
    ):
        np.testing.assert_array_equal(axes.lines[0].get_ydata(), rows[measure])
        assert [tick.get_text() for tick in axes.get_xticklabels()] == ["10", "20"]
