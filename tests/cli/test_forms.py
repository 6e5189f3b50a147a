"""Each form of data through the commands, on the examples that come with the package."""

from pathlib import Path

import pandas as pd
import pytest

from stress_strength import Normal, Pair
from stress_strength.examples import example_path, recipes
from stress_strength.io.read import read_file

APART, LOAD = Pair(recipes.STRENGTH, recipes.STRESS), 1 - Normal(500, 20).cdf(470)
PAIR, SYSTEM = recipes.PAIR.reliability().value, recipes.SYSTEM.reliability().value
WEIBULL, KNOWN = "--margin weibull --method joint", "--margin normal --known-stress"
# The command, the layout and n that it should find, and the true R or scale.
FORMS = [
    ("pair unpaired.csv --unpaired --margin normal", "unpaired", 65, APART.reliability().value),
    (f"pair strengths.csv {KNOWN} 470", "known-stress", 30, LOAD),
    (
        f"pair strengths.csv {KNOWN} normal:mu=440,sigma=30",
        "known-stress",
        30,
        APART.reliability().value,
    ),
    (f"pair long.csv {WEIBULL}", "paired", 20, PAIR),
    (f"pair censored.csv {WEIBULL}", "paired", 60, PAIR),
    ("margin life-test.csv --margin weibull", "single", 50, 1000),
    ("margin binned.csv --margin weibull", "single", 200, 1000),
    ("margin progressive.csv --margin weibull", "single", 30, 1000),
    ("system censored-minima.csv --s 2", "system", 30, SYSTEM),
    ("system outlasted.csv --s 2", "system", 30, SYSTEM),
]
NAMES = [form[0].split()[1] for form in FORMS]


@pytest.mark.parametrize("name", recipes.RECIPES)
def test_an_example_is_what_its_recipe_draws(name):
    assert example_path(name).read_text(encoding="utf-8") == recipes.simulated(name)


@pytest.mark.parametrize(("command", "layout", "n", "truth"), FORMS, ids=NAMES)
@pytest.mark.slow
def test_each_form_has_every_interval(run, command, layout, n, truth):
    document = run(f"{command} --bootstrap 40 --seed 1 --cores 1 --level 0.999 --json").json
    [fit], quantity = document["fits"], "scale" if layout == "single" else "reliability"
    assert (document["layout"], document["n"], fit["bootstrap_failures"]) == (layout, n, 0)
    assert list(fit["intervals"]) == ["asymptotic", "profile", "bootstrap"]
    estimate = fit["derived"]["scale"] if layout == "single" else fit["reliability"]
    for source, intervals in fit["intervals"].items():
        lower, upper = intervals[quantity]
        assert lower < estimate < upper
        assert source == "bootstrap" or lower < truth < upper
        assert layout == "single" or lower <= fit["lower_bounds"][source] < estimate


@pytest.mark.parametrize("command", [form[0] for form in FORMS], ids=NAMES)
@pytest.mark.slow
def test_each_form_takes_groups(run, command):
    name = command.split()[1]
    table, alone = pd.read_csv(name, dtype=str), run(f"{command} --json").fit
    table.assign(batch=table.index // (2 if len(table) < 20 else 4)).to_csv(name, index=False)
    fit = run(f"{command} --group batch --bootstrap 20 --seed 1 --cores 1 --json").fit
    assert fit["loglik"] == pytest.approx(alone["loglik"])
    assert fit["interval_kinds"]["asymptotic"] in ("r-star", "logit-jackknife")
    assert fit["intervals"]["asymptotic"] != alone["intervals"]["asymptotic"]
    assert fit["intervals"]["asymptotic"] != alone["intervals"]["asymptotic"]
    assert None not in [
        end
        for each in fit["intervals"].values()
        for end in each.get("reliability", each.get("scale"))
    ]


@pytest.mark.parametrize(("command", "layout", "n", "truth"), FORMS, ids=NAMES)
def test_each_example_is_read_whole(command, layout, n, truth):
    expected = "any" if layout in ("paired", "unpaired") else layout
    data = read_file(example_path(command.split()[1].removesuffix(".csv")), expected)
    assert (data.layout, data.n) == (layout, n)


@pytest.mark.slow
def test_two_files_are_two_samples(run):
    table = pd.read_csv("unpaired.csv")
    table.strength.dropna().to_csv("bars.csv", index=False, header=["MPa"])
    table.stress.to_csv("loads.csv", index=False, header=False, sep=";", decimal=",")
    Path("loads.csv").write_text("Peak\n" + Path("loads.csv").read_text())
    apart = run("pair bars.csv --stress-file loads.csv --margin normal --json").fit
    together = run("pair unpaired.csv --unpaired --margin normal --json").fit
    assert (apart["copula"], apart["intervals"]) == ("independence", together["intervals"])


@pytest.mark.slow
def test_compare_takes_censored_and_unpaired_data(run):
    def ranked(arguments):
        return run(f"compare {arguments} --json").json["fits"]

    fits = ranked("censored.csv --margin weibull --copula independence,clayton")
    assert [fit["copula"] for fit in fits] == ["clayton", "independence"]
    assert len(ranked("outlasted.csv --s 2 --copula independence,frank")) == 2
    assert [fit["copula"] for fit in ranked("unpaired.csv --unpaired")] == ["independence"]


@pytest.mark.slow
def test_what_has_no_censored_form_is_named_and_the_rest_stands(run):
    found = run("margin life-test.csv --margin weibull --method all --test-fit 9 --json")
    assert (found.fit["method"], set(found.json["failures"])) == ("mle", {"lse", "wlse", "mps"})
    assert "Kolmogorov–Smirnov test has no sound form" in found.err


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("pair censored.csv --method lse", "Use the method mle"),
        ("pair strengths.csv", "--stress-file or --known-stress"),
        ("pair strengths.csv --known-stress 4,5", "with a decimal point"),
        ("pair strengths.csv --known-stress normal:mu=4", "sigma"),
        ("pair strengths.csv --known-stress 4 --unpaired", "takes the place of a sample"),
        ("pair strengths.csv --stress-file absent.csv", "absent.csv: cannot read"),
        ("pair pair.csv --column batch", "choose two columns with --strength and --stress"),
        ("pair pair.csv --header-row -1", "--header-row must be at least 0"),
        ("margin life-test.csv --count n", "there is no column 'n'"),
        ("example dams", "choose one of binned"),
    ],
)
def test_options_that_do_not_fit_the_data_are_refused(run, command, message):
    found = run(command)
    assert (found.status, found.out, message in found.err) == (2, "", True), found.err


@pytest.mark.parametrize("form", [0, 1, 4, 6, 9], ids=NAMES.__getitem__)
@pytest.mark.slow
def test_each_layout_has_a_report_with_plots(run, form):
    found = run(f"{FORMS[form][0]} --report report")
    page = Path("report/index.html").read_text(encoding="utf-8")
    assert found.out.splitlines()[0].partition(" for ")[0] in page
    assert page.count("<img") >= 2
    assert pd.read_csv("report/fits.csv").n.tolist() == [FORMS[form][2]]
