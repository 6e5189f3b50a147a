import contextlib
import importlib.metadata
import os
import pty
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from stress_strength import FitError, PairModel
from stress_strength.examples import example_path
from stress_strength.replication import scaffold

PROGRAM = [sys.executable, "-m", "stress_strength"]
BATCH = np.arange(100) // 5
STRENGTH, STRESS = np.loadtxt(example_path("pair"), delimiter=",", skiprows=1, usecols=(1, 2)).T
FGM = """
import numpy as np
from stress_strength import Copula, Range

class Fgm(Copula):
    name = "fgm"
    parameters = {"theta": Range(-1, 1, closed="both")}

    def cdf(self, u, v):
        return u * v * (1 + self.theta * (1 - u) * (1 - v))

    def log_density(self, u, v):
        return np.log1p(self.theta * (1 - 2 * u) * (1 - 2 * v))
"""

pytestmark = pytest.mark.filterwarnings("ignore::stress_strength.FitWarning")


def test_pair_gives_the_apis_numbers_under_the_promised_keys(run):
    found, expected = run("pair pair.csv --json --level 0.9"), PairModel().fit(STRENGTH, STRESS)
    fit = found.fit
    assert (found.json["n"], fit["method"], fit["copula"]) == (100, "mle", "clayton")
    assert fit["parameters"] == expected.parameters
    assert (fit["loglik"], fit["aic"], fit["bic"]) == (expected.loglik, expected.aic, expected.bic)
    assert fit["reliability"] + fit["failure_probability"] == pytest.approx(1)
    intervals = expected.intervals(level=0.9, derived=True)
    assert fit["intervals"] == {"asymptotic": {key: list(ends) for key, ends in intervals.items()}}
    assert fit["lower_bounds"] == {"asymptotic": expected.lower_bound(level=0.9)}
    assert (fit["recommended_interval"], fit["bootstrap_failures"]) == ("asymptotic", 0)
    lower, upper = fit["intervals"]["asymptotic"]["reliability"]
    assert lower < 0.92095 < upper  # The example's true R


@pytest.mark.slow
def test_the_text_leads_with_r_and_sends_warnings_to_standard_error(run):
    found = run("system shasta.csv --s 2")
    first, second = found.out.splitlines()[:2]
    assert first.startswith("R = 0.54")
    assert "95% interval" in first
    assert second.startswith("With 95% confidence, R is at least 0.")
    assert "at least 2 of a system's 5 components" in found.out
    assert "Warning" not in found.out
    assert "Warning: With n = 6" in found.err


def test_only_a_likelihood_fit_has_an_interval_without_a_bootstrap(run):
    found = run("pair pair.csv --method all --json")
    assert [(fit["method"], fit["recommended_interval"]) for fit in found.json["fits"]] == [
        ("mle", "asymptotic"),
        ("lse", None),
        ("wlse", None),
        ("mps", None),
    ]
    assert found.json["fits"][1]["intervals"] == {}
    assert "add --bootstrap" in found.err


def test_a_bootstrap_repeats_from_its_printed_seed_on_any_number_of_cores(run):
    line = "pair pair.csv --method lse --bootstrap 40 --json"
    first = run(line, "--cores=1")
    assert first.fit["recommended_interval"] == "bootstrap"
    assert run(line, "--cores=2", f"--seed={first.json['seed']}").out == first.out


@pytest.mark.parametrize(
    ("options", "keywords"),
    [
        ("--method joint", {"method": "joint"}),
        ("--method wlse --one-step", {"method": "wlse", "one_step": True}),
        ("--group batch", {"group": BATCH}),
    ],
)
@pytest.mark.slow
def test_options_reach_the_fit_and_its_bootstrap(run, options, keywords):
    families = "--margin weibull --stress-margin gamma --copula gumbel-180"
    resampling = "--bootstrap 30 --bootstrap-interval bca --seed 3"
    fit = run(f"pair pair.csv {families} {resampling} {options} --json").fit
    expected = PairModel("weibull", "gamma", "gumbel-180").fit(STRENGTH, STRESS, **keywords)
    assert fit["parameters"] == expected.parameters
    assert fit["intervals"]["bootstrap"]["reliability"] == pytest.approx(
        expected.bootstrap(30, 3).interval(kind="bca")
    )
    assert ("profile" in fit["intervals"]) == ("joint" in options)


@pytest.mark.slow
def test_shasta_from_minima_and_from_both_elements(run):
    minima = run("system shasta.csv --s 2 --minima-only --json").fit
    assert list(minima["parameters"]) == ["lambda1", "lambda2", "lambda3", "alpha", "theta"]
    assert (minima["loglik"], minima["reliability"]) == pytest.approx((18.3659, 0.51409), abs=1e-4)
    assert minima["intervals"]["profile"] == {"reliability": pytest.approx([0.25, 0.768], abs=2e-3)}
    both = run("system shasta.csv --s 2 --json").fit
    assert (both["loglik"], both["reliability"]) == pytest.approx((82.1188, 0.54395), abs=1e-4)


@pytest.mark.slow
def test_a_separate_shape_comes_with_its_likelihood_ratio_test(run):
    fit = run("system shasta.csv --s 2 --separate-shape --json").fit
    deviance = 2 * (fit["loglik"] - 82.1188)
    test = fit["tests"]["common_shape"]
    assert test["statistic"] == pytest.approx(deviance, abs=1e-3)
    assert test["p_value"] == pytest.approx(stats.chi2(1).sf(deviance), abs=1e-4)


def test_margin_has_bare_names_and_rejects_shastas_weibull(run):
    fit = run("margin shasta.csv --column x1 --margin weibull --test-fit 499 --seed 1 --json").fit
    assert fit["parameters"] == pytest.approx({"a": 6.228912, "b": 4.002481}, rel=1e-5)
    assert "reliability" not in fit
    assert fit["tests"]["ks"]["statistic"] == pytest.approx(0.171673, abs=1e-5)
    assert fit["tests"]["ks"]["p_value"] < 0.05


@pytest.mark.parametrize("line", ["compare pair.csv", "compare shasta.csv --s 2"])
@pytest.mark.parametrize("by", ["aic", "bic"])
def test_compare_lists_each_model_once_and_the_best_first(run, line, by):
    fits = run(f"{line} --by {by} --copula frank,frank-180,independence --copula clayton --json")
    names, scores = zip(*((fit["copula"], fit[by]) for fit in fits.json["fits"]), strict=True)
    assert sorted(names) == ["clayton", "frank", "independence"]
    assert list(scores) == sorted(scores)


@pytest.mark.slow
def test_a_users_family_serves_every_command(run):
    Path("fgm.py").write_text(FGM)
    spec = "--strength weibull:a=1,b=1 --stress weibull:a=2,b=1 --copula fgm:theta=1"
    # For exponential margins of rates 1 and 2, R = 2/3 + θ(2/3 − 2/4 − 4/5 + 4/6).
    found = run(f"reliability {spec} --family-file fgm.py --json").json
    assert found["reliability"] == pytest.approx(0.7, abs=1e-6)
    fits = run("compare pair.csv --margin weibull --family-file fgm.py --json").json["fits"]
    assert "fgm" in [fit["copula"] for fit in fits]


def test_a_fault_in_a_users_family_is_located_without_a_traceback(run):
    Path("fgm.py").write_text(FGM.replace("np.log1p", "log1p"))
    found = run("pair pair.csv --copula fgm --family-file fgm.py")
    assert found.status in (1, 2)
    assert "log1p" in found.err
    assert "Traceback" not in found.err


def test_a_failure_probability_beyond_the_quadrature_is_given_as_a_bound(run):
    found = run("reliability --strength normal:mu=70,sigma=4 --stress normal:mu=10,sigma=3")
    assert "1 - R, is below 1e-15." in found.out


def test_reliability_from_known_parameters(run):
    margins = "--strength modified-weibull:a=0.75,b=1.5,lambda=0.6 --stress"
    found = run(
        f"reliability --json --copula clayton:theta=2 {margins}",
        "Modified-Weibull: a=1.2, b=.5, LAMBDA=9e-1",
    )
    assert found.json["reliability"] == pytest.approx(0.9209503549, abs=1e-8)


def test_a_rare_failure_keeps_its_digits(run):
    line = "reliability --strength normal:mu=60,sigma=4 --stress normal:mu=30,sigma=3"
    assert run(line, "--json").json["failure_probability"] == pytest.approx(
        stats.norm.sf(6), 1e-4, 0
    )
    assert run(line).out.startswith("R = 0.999999999")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("pair absent.csv", "absent.csv: cannot read the file"),
        ("pair .", "cannot read the file"),
        ("pair pair.csv --strength load", "no column 'load'; the columns are 'batch'"),
        ("pair pair.csv --copula placket", "gumbel"),
        ("pair pair.csv --margin beta", "one of: exponential, gamma"),
        ("pair pair.csv --method best", "'mle'"),
        ("pair pair.csv --one-step", "--one-step needs"),
        ("pair pair.csv --level 95", "such as 0.95"),
        ("pair pair.csv --level nan", "such as 0.95"),
        ("pair pair.csv --bootstrap -5", "--bootstrap must be at least 2"),
        ("pair pair.csv --bootstrap-interval bca", "needs --bootstrap"),
        ("pair pair.csv --seed -1", "--seed must be a whole number of at least 0"),
        ("pair pair.csv --decimal dash", "one of point, comma"),
        ("pair pair.csv --encoding klingon", "unknown encoding"),
        ("pair pair.csv --family-file absent.py", "cannot read the family file"),
        ("pair shasta.csv", "Use the command system"),
        ("system pair.csv --s 1", "system, x1, x2 and stress"),
        ("system shasta.csv --s 2 --group x1", "two different groups"),
        ("margin pair.csv", "Choose with --column"),
        ("compare pair.csv --method all", "one --method"),
        ("compare pair.csv --minima-only", "need --s"),
        *(
            (f"reliability --stress normal:mu=0,sigma=1 --strength {spec}", message)
            for spec, message in [
                ("weibull:a=1", "--strength: weibull takes a in (0, inf), b in"),
                ("weibull:a=1,b=-2", "b of weibull must be in"),
                ("weibull:a=1,5,b=2", "or weibull:a=NUMBER,b=NUMBER"),
                ("weibull:a=nan,b=2", "cannot read 'a=nan'"),
                ("weibull:a=1,a=2,b=2", "a is given twice"),
                ("weibull:a=1,b=2 --copula gumbel:theta=0.5", "--copula: theta of gumbel"),
            ]
        ),
    ],
)
def test_bad_input_exits_with_2_and_names_the_cause(run, line, message):
    found = run(line)
    assert (found.status, found.out) == (2, "")
    assert message in found.err


def test_a_fit_that_fails_exits_with_1_unless_another_method_succeeds(run, monkeypatch):
    fit = PairModel.fit

    def fails_by_lse(self, **arguments):
        if arguments["method"] == "lse":
            raise FitError("no optimum")
        return fit(self, **arguments)

    monkeypatch.setattr(PairModel, "fit", fails_by_lse)
    alone, together = run("pair pair.csv --method lse"), run("pair pair.csv --method all --json")
    assert (alone.status, alone.out, alone.err) == (1, "", "Error: no optimum\n")
    assert together.json["failures"] == {"lse": "no optimum"}
    assert "lse has no fit" in together.err


def test_what_is_noticed_in_the_file_is_said_even_if_there_is_no_fit(run, save):
    save(x=[1, 2, "", ""], y=[2, 3, 4, 5])
    found = run("pair data.csv --drop-missing")
    assert found.status == 2
    assert "Left out 2 of 4 rows" in found.err


def test_replicate_hands_over_all_that_follows_the_folder(run, monkeypatch):
    calls = []
    monkeypatch.setattr(scaffold, "replicate", lambda *given: calls.append(given) or 3)
    assert run("replicate study -n --cores 2 --version -- all").status == 3
    assert "Examples:" in run("replicate study --help").out
    assert calls == [(Path("study"), ["-n", "--cores", "2", "--version", "--", "all"])]


def test_version(run):
    assert run("--version").out.split()[1] == importlib.metadata.version("stress-strength")


@pytest.mark.parametrize(
    ("line", "unwanted"),
    [
        ("pair --help", ["numpy"]),
        (
            "pair - --method all --bootstrap 20 --cores 1",
            ["pandas", "matplotlib", "scipy.stats", "snakemake", "openpyxl", "jinja2", "rich"],
        ),
    ],
)
@pytest.mark.slow
def test_a_real_process_loads_only_what_it_uses_even_in_an_ascii_locale(line, unwanted):
    locale = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    done = subprocess.run(
        [sys.executable, "-X", "importtime", *PROGRAM[1:], *line.split()],
        input=example_path("pair").read_bytes().replace(b"strength", "Ömerli".encode()),
        env=os.environ | locale,
        capture_output=True,
        check=True,
    )
    loaded = {row.split("|")[-1].strip() for row in done.stderr.decode().splitlines()}
    assert "typer" in loaded
    assert loaded.isdisjoint(unwanted)


@pytest.mark.slow
def test_progress_shows_on_a_terminal_only(run):
    line = "pair pair.csv --bootstrap 200 --seed 1"
    screen, terminal = pty.openpty()
    with subprocess.Popen(
        [*PROGRAM, *line.split()],
        stdout=subprocess.PIPE,
        stderr=terminal,
        env=os.environ | {"TERM": "xterm", "COLUMNS": "100"},
    ) as process:
        os.close(terminal)
        shown = b""
        with open(screen, "rb", buffering=0) as display, contextlib.suppress(OSError):
            while piece := display.read(4096):
                shown += piece
        out = process.stdout.read().decode()
    piped = run(line)
    assert b"200/200" in shown
    assert (piped.out, piped.err) == (out, "")
