"""Shape and scale, the derived quantities, --fix, --common-shape, and lists of margins."""

import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

CASES = Path(__file__).parent / "cases"
DERIVED = ["mean", "sd", "median", "B10"]


@pytest.fixture(autouse=True)
def cases(tmp_path):
    shutil.copytree(CASES, tmp_path, dirs_exist_ok=True)


def quantities(text):
    """The first word of each row of the table of estimates."""
    table = next(part for part in text.split("\n\n") if part.split()[0] == "estimate")
    return [line.split()[0] for line in table.splitlines()[1:]]


@pytest.mark.parametrize("margin", ["--margin weibull", ""])
@pytest.mark.slow
def test_a_weibull_in_pascals_shows_its_shape_and_scale(run, margin):
    line = f"margin weibull-in-pascals.csv {margin}"
    fit, truth = run(f"{line} --json").fit, stats.weibull_min(49.718, scale=5.19084e8)
    expected = [49.718, 5.19084e8, truth.mean(), truth.std(), *truth.ppf([0.5, 0.1])]
    names = ["shape", "scale", *DERIVED]
    assert fit["derived"] == pytest.approx(dict(zip(names, expected, strict=True)), rel=2e-5)
    assert {"a", "b"} <= set(fit["parameters"])
    for intervals in fit["intervals"].values():
        assert all(intervals[name][0] < fit["derived"][name] < intervals[name][1] for name in names)
    shown = quantities(run(line).out)
    assert shown[:6] == names
    assert "a" not in shown


@pytest.mark.slow
def test_a_pair_near_500_prints_no_unreadable_number(run):
    text = run("pair normal-pairs.csv").out
    assert quantities(text)[:3] == ["R", "strength.shape", "strength.scale"]
    assert "e-76" not in text
    assert " inf" not in text
    fit = run("pair normal-pairs.csv --json --bootstrap 20 --cores 1").fit
    assert fit["parameters"]["strength.a"] == pytest.approx(6.365e-76, rel=0.01, abs=0)
    theta = fit["parameters"]["theta"]
    assert fit["derived"]["tau"] == pytest.approx(theta / (theta + 2))
    assert all(set(fit["derived"]) < set(found) for found in fit["intervals"].values())


@pytest.mark.slow
def test_the_documents_parameters_follow_where_they_can_be_read(run):
    shown = quantities(run("system shasta.csv --s 2").out)
    assert shown[1:3] == ["x1.shape", "x1.scale"]
    assert shown[-4:] == ["lambda1", "lambda2", "lambda3", "alpha"]


@pytest.mark.slow
def test_fix_holds_a_parameter(run):
    x = pd.read_csv("normal-pairs.csv").strength
    line = "margin normal-pairs.csv --column strength --fix shape=3"
    fit = run(f"{line} --json").fit
    assert (fit["margins"], fit["fixed"]) == ({"column": "weibull"}, {"b": 3, "shape": 3})
    assert fit["derived"]["scale"] == pytest.approx(np.mean(x**3) ** (1 / 3))
    assert fit["aic"] == pytest.approx(2 - 2 * fit["loglik"])
    assert "shape 3 fixed scale" in " ".join(run(line).out.split())

    fixes = "--fix strength.sigma=20 --fix stress.mu=400 --fix stress.sigma=30"
    fit = run(f"pair normal-pairs.csv --margin normal --copula independence {fixes} --json").fit
    assert fit["reliability"] == pytest.approx(stats.norm.cdf((x.mean() - 400) / np.hypot(20, 30)))
    assert run("system shasta.csv --s 2 --fix shape=3 --json").fit["parameters"]["alpha"] == 3


@pytest.mark.parametrize("command", ["pair --copula independence", "compare --unpaired"])
def test_a_common_shape_gives_r_in_closed_form(run, command):
    fit = run(f"{command} normal-pairs.csv --common-shape --json").fit
    found = fit["derived"]
    assert found["strength.shape"] == found["stress.shape"]
    ratio = (found["stress.scale"] / found["strength.scale"]) ** found["stress.shape"]
    assert fit["reliability"] == pytest.approx(1 / (1 + ratio))


@pytest.mark.slow
def test_compare_takes_lists_of_margins(run):
    line = "compare normal-pairs.csv --margin normal,gamma --stress-margin normal --copula frank"
    fits = run(f"{line} --margin weibull --json").json["fits"]
    assert sorted(fit["margins"]["strength"] for fit in fits) == ["gamma", "normal", "weibull"]
    assert [fit["aic"] for fit in fits] == sorted(fit["aic"] for fit in fits)
    text = run(f"{line} --report out --bootstrap 2 --test-fit 1 --cores 1").out
    assert "strength stress copula R" in " ".join(text.split())
    for table in "estimates", "fits", "tests", "bootstrap":
        assert set(pd.read_csv(f"out/{table}.csv").margins) == {"normal/normal", "gamma/normal"}


@pytest.mark.parametrize(
    ("data", "models"),
    [("unpaired.csv --unpaired", 4), ("strengths.csv --known-stress 420", 2), ("censored.csv", 12)],
)
@pytest.mark.slow
def test_compare_takes_each_form_of_data(run, data, models):
    copulas = "--copula student,bb1,independence" * (data == "censored.csv")
    found = run(f"compare {data} --margin normal,weibull {copulas} --json").json
    assert (len(found["fits"]), found["failures"]) == (models, {})
    best = found["fits"][0]
    margins = " ".join(f"--{part}-margin {name}" for part, name in best["margins"].items())
    margins = margins.partition("--stress")[0] if "known" in data else margins
    alone = run(f"pair {data} {margins} --copula {best['copula']} --json").fit
    assert best["intervals"] == alone["intervals"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--fix shape", "write NAME=NUMBER"),
        ("--fix shape=2,5", "with a decimal point"),
        ("--fix shape=2 --fix shape=3", "shape is given twice"),
        ("--fix shape=2 --fix stress.b=3", "fixed at both 2 and 3"),
        ("--fix shape=-1", "the fixed shape must be in (0, inf)"),
        ("--fix sigma=2", "this model's parameters are strength.a,"),
        ("--fix strength.a=2 --fix strength.scale=3", "set the same thing"),
        ("--margin normal --common-shape", "needs two weibull margins"),
        ("--margin exponential --fix scale=1 --fix theta=1", "nothing to estimate"),
    ],
)
def test_a_constraint_that_makes_no_sense_is_refused(run, options, message):
    refused = run(f"pair normal-pairs.csv {options}")
    assert refused.status == 2
    assert message in refused.err


@pytest.mark.slow
def test_the_generalized_exponential_finds_its_optimum_near_500(run):
    fit = run("pair pairs.csv --family-file genexp.py --margin genexp --json").fit
    found = fit["parameters"]["strength.alpha"], fit["parameters"]["strength.rate"]
    assert found == pytest.approx((240_981, 0.0257), rel=1e-3)


def test_a_cdf_that_contradicts_its_density_gives_no_number(run):
    right = Path("genexp.py").read_text()
    Path("wrong.py").write_text(right.replace(") ** self.alpha", ") ** (2 * self.alpha)"))
    refused = run("pair pairs.csv --family-file wrong.py --strength-margin genexp")
    assert (refused.status, refused.out) == (2, "")
    assert "the density must be the slope of the cdf" in refused.err
