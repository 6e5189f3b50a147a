"""`analyse`, in Python and on the command line.

The answer from the data alone and each candidate's fit keep their values. The candidates, their
weights and the averaged bounds may improve, so those are only required to make sense.
"""

import pandas as pd
import pytest
from matplotlib.figure import Figure

import stress_strength as ss

ANSWER = ["reliability", "failure_probability", "interval", "lower_bound"]
FEW = "--margin weibull,normal"
LINES = {
    "pairs": "analyse pair.csv --margin weibull,gamma --copula clayton,frank --level 0.9",
    "groups": "analyze pair.csv --group batch --strength-margin weibull --stress-margin gamma "
    "--copula clayton",
    "unpaired": f"analyse unpaired.csv --unpaired {FEW}",
    "fixed load": f"analyse strengths.csv --known-stress 480 {FEW}",
    "no failure": "analyse strengths.csv --known-stress 420",
    "known stress": f"analyse strengths.csv --known-stress normal:mu=440,sigma=30 {FEW}",
    "censored": "analyse censored.csv --margin normal --copula gaussian",
    "systems": "analyse shasta.csv --s 2 --k 4 --margin lognormal --copula frank",
    "minima": "analyse shasta.csv --s 2 --minima-only --margin lognormal --copula independence",
    "own family": "analyse strengths.csv --known-stress 480 --family-file optional.py "
    "--margin rayleigh",
}
# Here the interval from the data alone is Clopper and Pearson's, which is exact.
EXACT = ["pairs", "fixed load", "no failure", "minima"]


def makes_sense(reliability, failure_probability, interval, lower_bound):
    assert reliability + failure_probability == pytest.approx(1)
    assert 0 <= interval[0] <= lower_bound <= reliability <= interval[1] <= 1


def members(answer):
    return answer.reliability, answer.failure_probability, answer.interval(), answer.lower_bound()


@pytest.mark.parametrize("name", LINES)
def test_json(held, command, lasting, name):
    document = command(LINES[name], "--json").json
    averaged, fits = document["averaged"], document["fits"]
    headline = {"data": document["model_free"], "models": averaged}[document["basis"]]
    assert [document[key] for key in ANSWER] == [headline[key] for key in ANSWER]
    makes_sense(*[averaged[key] for key in ANSWER])
    least, greatest = averaged["failure_range"]
    assert 0 <= least <= greatest <= 1
    assert isinstance(document["conflict"], bool)
    assert all(isinstance(sentence, str) for sentence in document["warnings"])
    assert sum(fit["weight"] for fit in fits) == pytest.approx(1, abs=0.011)

    kept = lasting(document | {"fits": []})
    held(json=kept, rel_tol=1e-6)
    held(averaged=averaged["reliability"], abs_tol=0.05)
    if name in EXACT:
        held(model_free=document["model_free"], rel_tol=1e-6)
    if "--margin" in LINES[name]:
        best = min(fits, key=lambda fit: fit["aic"])
        assert best is fits[0]
        held(best=lasting(document | {"fits": [best]})["fits"], rel_tol=5e-3, abs_tol=1e-4)


@pytest.mark.slow
def test_the_headline(command):
    assert command(LINES["fixed load"], "--json").json["basis"] == "data"
    assert command(LINES["no failure"], "--json").json["basis"] == "models"
    done = command(LINES["fixed load"])
    assert done.status == 0
    assert "0.83" in done.out


@pytest.mark.slow
def test_the_tables_of_a_report(held, command, folder):
    document = command(LINES["fixed load"], "--json", "--report", "new").json
    assert (folder / "new/index.html").is_file()
    tables = {name: pd.read_csv(f"new/{name}.csv") for name in ["answers", "estimates", "fits"]}
    answers = tables["answers"].set_index("answer")
    assert answers.lower_bound["models"] == pytest.approx(document["averaged"]["lower_bound"])
    assert list(tables["fits"].weight) == pytest.approx([f["weight"] for f in document["fits"]])
    held(
        columns={name: dict.fromkeys(table, True) for name, table in tables.items()},
        data=answers.loc["data"].to_dict(),
        best=tables["fits"].drop(columns=["weight", "recommended_interval"]).iloc[0].to_dict(),
    )


def test_an_assessment(held, pairs):
    result = ss.analyse(pairs, margins=["weibull", ss.Gamma], copulas=["clayton", ss.Frank])
    assert isinstance(result, ss.Assessment)
    assert isinstance(result.fits, ss.Comparison)
    assert len(result.weights) == len(result.fits) == len(result.fits.names)
    assert members(result) == members(result.model_free)
    makes_sense(*members(result.averaged))
    assert result.averaged.lower_bound(level=0.99) < result.averaged.lower_bound(0.9)
    assert result.averaged.failure_range[0] <= result.averaged.failure_range[1]
    assert all(isinstance(s, str) for s in [result.model_free.description, *result.warnings])
    assert all(isinstance(sentence, str) for sentence in result.notes)
    assert "0.91" in str(result.summary(level=0.9, digits=3))
    assert "<table" in result.summary()._repr_html_()
    held(
        about=[result.basis, result.n, result.layout, result.conflict],
        headline=[*members(result), result.interval(0.9), result.interval(level=0.8)],
        bounds=[result.lower_bound(0.9), result.lower_bound(level=0.99)],
        best=[result.fits.names[0], result.fits[0].reliability, result.fits[0].aic],
    )


def test_a_plot(example):
    result = ss.analyse(example("strengths"), known_stress=480, margins=["normal"])
    assert isinstance(result.plot(labels=["Limit"]), Figure)


@pytest.mark.slow
def test_with_no_options(held, pairs):
    result = ss.analyse(pairs)
    makes_sense(*members(result.averaged))
    held(headline=[result.basis, *members(result)])
    held(averaged=result.averaged.reliability, abs_tol=0.02)


def test_the_ways_to_give_the_data(held, pairs, systems):
    x, y = pairs.strength, pairs.stress
    one = {"strength_margins": ["weibull"], "stress_margins": ["gamma"]}
    results = {
        "arrays": ss.analyse(x, y, copulas=["frank"], **one),
        "names": ss.analyse(
            "strength", "stress", data=pairs, group="batch", copulas=["frank"], **one
        ),
        "unpaired": ss.analyse(x, y[:40], unpaired=True, **one),
        "known": ss.analyse(x, known_stress=ss.Gamma(1, 0.3), margins=["weibull"]),
        "systems": ss.analyse(systems, s=2, margins=["lognormal"], copulas=["frank"]),
    }
    held(
        results={
            name: [found.layout, found.n, found.model_free.reliability, found.fits[0].reliability]
            for name, found in results.items()
        }
    )


def test_outcomes_that_censoring_leaves_open(held, example):
    x = example("strengths").strength
    options = {"known_stress": 500, "margins": ["normal"]}
    some = ss.analyse(ss.Censored.right(x.mask(x.index < 3, 470), x.index < 3), **options)
    assert some.model_free.reliability is None
    held(bounds=some.model_free.bounds, interval=some.model_free.interval())


def test_a_conflict_is_a_sentence(example):
    x = example("strengths").strength
    with pytest.warns(ss.FitWarning):
        result = ss.analyse(x, known_stress=420, margins=["exponential"])
    assert isinstance(result.conflict, str)


def test_a_users_family_joins_the_candidates(defined):
    rayleigh = defined["Rayleigh"]
    x = rayleigh(3).sample(60, seed=1)
    result = ss.analyse(x, known_stress=1, families=[rayleigh])
    assert any(name.startswith("rayleigh") for name in result.fits.names)
    assert any(name.startswith("weibull") for name in result.fits.names)
