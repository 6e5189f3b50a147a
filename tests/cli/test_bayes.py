import pandas as pd
import pytest
from scipy import stats

from stress_strength import SystemModel

QUICK = "--bayes --draws 600 --seed 1 --json"


@pytest.mark.slow
def test_the_command_gives_what_python_gives(run):
    entry = run(f"system shasta.csv --s 2 --prior alpha=scipy:gamma:a=4 {QUICK}").fit
    fit = SystemModel(2).fit(pd.read_csv("shasta.csv"))
    posterior = fit.posterior({"alpha": stats.gamma(4)}, 600, seed=1)
    assert entry["posterior"]["mean"]["reliability"] == pytest.approx(posterior.estimate())
    assert entry["posterior"]["prior"] == posterior.prior
    assert entry["intervals"]["hpd"]["theta"] == pytest.approx(posterior.interval("theta"))


@pytest.mark.slow
@pytest.mark.parametrize(
    "command",
    [
        "pair pair.csv --method all",
        "pair unpaired.csv --unpaired --margin lognormal",
        "pair censored.csv --margin weibull",
        "pair strengths.csv --margin weibull --known-stress normal:mu=400,sigma=30",
        "pair strengths.csv --margin normal --known-strength 600",
        "pair proof-loaded.csv --margin weibull --known-stress 450",
        "system censored-minima.csv --s 2",
        "system outlasted.csv --s 2",
        "system plain-components.csv --s 2",
        "system shasta.csv --s 2 --minima-only --copula gumbel",
        "system shasta.csv --s 2 --minima-only --margin lognormal --copula frank",
        "compare pair.csv --margin weibull --copula clayton,frank",
    ],
)
def test_every_form_of_data_has_a_posterior_near_its_fit(run, command):
    entry = run(f"{command} {QUICK}").json["fits"][0]
    lower, upper = entry["intervals"]["equal-tailed"]["reliability"]
    assert lower < entry["reliability"] < upper
    assert "not-converged" not in entry["warning_codes"]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["life-test", "binned", "progressive"])
def test_one_variable_has_a_posterior_for_its_quantiles(run, name):
    entry = run(f"margin {name}.csv --margin weibull {QUICK}").fit
    lower, upper = entry["intervals"]["hpd"]["B10"]
    assert lower < entry["derived"]["B10"] < upper


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--prior shape=gamma:shape=1,scale=1", "--prior needs --bayes"),
        ("--draws 100", "--draws needs --bayes"),
        ("--bayes --prior gamma:shape=1,scale=1", "write NAME=SPEC"),
        ("--bayes --prior shape=gama:shape=1", "the prior of shape: unknown margin"),
        ("--bayes --prior b=normal:mu=1,sigma=1 --prior b=normal:mu=2,sigma=1", "given twice"),
    ],
)
def test_a_slip_is_named(run, options, message):
    result = run(f"margin strengths.csv --margin weibull {options}")
    assert result.status == 2
    assert message in " ".join(result.err.split())


@pytest.mark.slow
def test_the_text_and_the_report_state_the_priors(run, tmp_path):
    result = run("pair strengths.csv --margin normal --known-stress 430 --bayes --report out")
    page = (tmp_path / "out/index.html").read_text(encoding="utf-8")
    for text in result.out, page:
        assert "Prior of strength.sigma: flat on the log scale" in text
        assert "95% HPD" in text
        assert "under LINEX loss" in text
        assert "The seed is" in text
    assert "Prior and posterior of strength.mu" in page
    rows = pd.read_csv("out/estimates.csv").query("method == 'bayes' and quantity == 'reliability'")
    assert list(rows.interval) == ["hpd", "equal-tailed"]
