"""`--require`, tests with no failure or only passes and fails, and the page to sign."""

import hashlib
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import stress_strength as ss
from stress_strength.examples import example_path

ROUNDS_UP = Path(__file__).parent / "cases/rounds-up.csv"
STRENGTHS = pd.read_csv(example_path("strengths")).strength.to_numpy()


@pytest.mark.slow
def test_a_bound_just_below_the_requirement_does_not_meet_it_or_seem_to(run):
    line = f"pair {ROUNDS_UP} --margin normal --require 0.999 --known-stress"
    text, found = run(line, "424.69"), run(line, "424.69", "--json")
    assert (text.status, found.status, run(line, "424.42").status) == (3, 3, 0)
    assert "NOT shown.\nWith 95% confidence, R is at least 0.9989.\n" in text.out
    assert "one application of the stress" in text.out
    verdict = json.loads(found.out)["requirement"]
    assert (verdict["reliability"], verdict["met"]) == (0.999, False)
    assert verdict["allowable_load"] == pytest.approx(424.426, abs=1e-3)
    assert verdict["allowable_load"] == pytest.approx(424.69 * verdict["load_factor"])
    fit = ss.PairModel("normal").fit(pd.read_csv(ROUNDS_UP), known_stress=424.69)
    assert fit.require(0.999).to_dict() == fit.to_dict(require=0.999)["requirement"] == verdict
    assert "at least 0.99895." in repr(fit.require(0.99895))


@pytest.mark.parametrize(
    ("columns", "options", "held", "n"),
    [
        ({"strength": [">450"] * 59}, "--known-stress 450", 59, 59),
        ({"strength": [">450"] * 56 + ["<450"] * 3}, "--known-stress 450", 56, 59),
        ({"result": ["Pass"] * 58 + ["FAIL"]}, "", 58, 59),
        ({"result": ["survived", "broke"], "count": [58, 1]}, "--known-stress -3", 58, 59),
        ({"specimen": range(1, 21), "failed": [0] * 18 + [1] * 2}, "", 18, 20),
        ({"Load (kN)": [450] * 20, "status": ["survived"] * 19 + ["failed"]}, "", 19, 20),
    ],
)
def test_passes_and_fails_are_answered_from_the_data_alone(run, save, columns, options, held, n):
    save(**columns)
    found = run(f"analyse data.csv {options} --json").json
    assert (found["basis"], found["averaged"], found["fits"], found["n"]) == ("data", None, [], n)
    assert found["reliability"] == pytest.approx(held / n)
    exact = stats.binomtest(held, n, alternative="greater").proportion_ci().low
    assert found["lower_bound"] == pytest.approx(exact)


@pytest.mark.parametrize(
    ("columns", "options", "message"),
    [
        ({"fail": ["pass"] * 9}, "", "may be the first unit's outcome"),
        ({"result": ["pass"] * 9 + ["maybe"]}, "", "neither a pass nor a fail"),
        ({"result": ["pass"] * 9}, "--known-stress normal:mu=4,sigma=1", "load of their test"),
        ({"result": ["pass"] * 9}, "--require 99.9", "--require"),
    ],
)
def test_refusals(run, save, columns, options, message):
    save(**columns)
    found = run(f"analyse data.csv {options}")
    assert (found.status, found.out) == (2, "")
    assert message in found.err


def test_a_verdict_beside_measurements_does_not_replace_them(run, save):
    save(load=STRENGTHS, result=np.where(STRENGTHS > 480, "pass", "fail"))
    found = run("pair data.csv --known-stress 420 --margin normal --status none --json")
    assert found.json["censored"] == {"strength": 0}
    found = run("pair data.csv --known-stress 420 --margin normal --json")
    assert found.json["censored"] == {"strength": 0}


def test_survivors_show_a_requirement_up_to_the_load_of_their_test():
    result = ss.analyse([">52"] * 59, known_stress=50)
    shown, not_shown = result.require(0.95), result.require(0.999)
    assert shown.lower_bound == pytest.approx(0.950492, abs=1e-6)
    assert (bool(shown), shown.allowable_load, shown.units_needed) == (True, 52, 59)
    assert (bool(not_shown), not_shown.load_factor, not_shown.units_needed) == (False, None, 2995)
    assert ss.analyse(pd.DataFrame({"result": ["ok"] * 59})).require(0.9).allowable_load is None


def test_a_known_shape_gives_credit_for_a_test_above_the_load(run, save):
    save(strength=[">52"] * 10)
    found = run("pair data.csv --known-stress 50 --fix shape=20 --require 0.8 --method all --json")
    assert found.fit["lower_bounds"]["asymptotic"] == pytest.approx(0.872213, abs=1e-6)
    verdict, hazard = found.json["requirement"], np.log(0.05) / np.log(0.8)
    assert verdict["allowable_load"] == pytest.approx(52 * (10 / hazard) ** (1 / 20))
    assert verdict["units_needed"] == np.ceil(hazard * (50 / 52) ** 20)


def test_a_known_shape_with_failures_and_a_stress_of_the_same_shape():
    """Two Weibulls of one shape have R = 1 / (1 + the ratio of their cumulative hazards)."""
    stress = ss.Weibull(shape=8, scale=40)
    fit = ss.PairModel().fit([">52"] * 18 + ["<52"] * 2, known_stress=stress, fix={"shape": 8})
    shares = np.array([0.9, *stats.binomtest(18, 20).proportion_ci()])
    expected = 1 / (1 - np.log(shares) * (40 / 52) ** 8)
    assert [fit.reliability, *fit.interval()] == pytest.approx(expected)
    assert fit.tolerance_bound(0.9) == pytest.approx(fit.lower_bound("strength.B10"))


def normal(strength, stress, **options):
    return ss.PairModel("normal", "normal").fit(strength, stress, rivals=False, **options)


@pytest.mark.parametrize(
    "under",
    [
        lambda f: normal(STRENGTHS, f * (STRENGTHS[:12] - 60), unpaired=True),
        lambda f: normal(STRENGTHS, None, known_stress=ss.Normal(f * 430, f * 15)),
        lambda f: normal(None, f * STRENGTHS, known_strength=560),
        lambda f: ss.analyse(STRENGTHS, known_stress=f * 440, margins=["normal", "weibull"]),
    ],
    ids=["unpaired", "known stress", "known strength", "analyse"],
)
@pytest.mark.parametrize("required", [0.7, pytest.param(0.999, marks=pytest.mark.slow)])
def test_the_verdict_changes_at_the_load_factor(under, required):
    factor = under(1)._prospects().load_factor(required, 0.9)
    assert under(factor * 0.9998).lower_bound(0.9) >= required
    assert under(factor * 1.0002).lower_bound(0.9) < required


def test_a_factor_has_no_meaning_for_a_negative_stress_or_a_fixed_spread():
    assert normal(STRENGTHS - 500, None, known_stress=-50).require(0.9).load_factor is None
    fit = normal(STRENGTHS, STRENGTHS - 30, unpaired=True, fix={"stress.sigma": 20})
    verdict = fit.require(0.999)
    assert (verdict.load_factor, verdict.units_needed) == (None, None)
    assert "cannot be rescaled" in verdict.notes[0]


def test_loads_against_a_known_capacity_have_a_factor_but_no_allowable_load():
    verdict = ss.analyse(stress=STRENGTHS, known_strength=560, margins=["normal"]).require(0.9)
    assert (verdict.met, verdict.allowable_load) == (True, None)
    assert 1 < verdict.load_factor < 560 / STRENGTHS.mean()


def test_a_requirement_needs_a_bound(run):
    found = run("pair unpaired.csv --unpaired --margin normal --method lse --require 0.5")
    assert (found.status, found.out) == (2, "")
    assert "--bootstrap" in found.err


@pytest.mark.slow
def test_the_first_page_has_all_that_is_signed(run, save):
    save(**{"Strength (kN)": STRENGTHS[:9]})
    line = "pair data.csv --known-stress 420 --margin normal --require 0.99999 --report out"
    found = run(line, "--title", "Lug <7>")
    assert found.status == 3
    sheet = Path("out/index.html").read_text("utf-8").partition('<div class="signature">')[0]
    checksum = hashlib.sha256(Path("data.csv").read_bytes()).hexdigest()
    for text in "<h1>Lug &lt;7&gt;</h1>", "NOT shown", checksum, line, ss.__version__, " UTC":
        assert text in sheet
    assert sheet.count("<li>") == found.err.count("Warning:") > 1
    assert sheet.count("<figure>") == 1


@pytest.mark.parametrize(
    ("options", "cautious"),
    [
        ("--unpaired --margin modified-weibull", True),
        ("--unpaired --margin weibull", False),
        ("--margin normal --copula gaussian --group batch", True),
        ("--margin normal --copula gaussian", False),
    ],
)
def test_the_output_says_where_the_bound_holds_too_often(run, tmp_path, options, cautious):
    generator = np.random.default_rng(5)
    table = {
        "strength": generator.normal(12, 1, 24),
        "stress": generator.normal(10, 1, 24),
        "batch": np.repeat(list("abcdefgh"), 3),
    }
    pd.DataFrame(table).drop(columns=[] if "batch" in options else "batch").to_csv(
        tmp_path / "data.csv", index=False
    )
    printed = run(f"pair {tmp_path / 'data.csv'} {options}")
    assert printed.status == 0
    assert ("lower than it need be" in " ".join(printed.out.split())) == cautious
