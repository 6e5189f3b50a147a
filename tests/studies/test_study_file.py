"""A study file's grids, and the slips that are refused before any work."""

import re

import pytest

import stress_strength as ss
from stress_strength.io.study.file import read

NORMAL = {"family": "normal", "mu": 1, "sigma": 1}
UNPAIRED = {"model": "unpaired", "strength": NORMAL, "stress": "normal:mu=0,sigma=1", "n": [20]}
PAIR = UNPAIRED | {"model": "pair", "copula": {"family": "gumbel", "theta": 2}}
SYSTEM = UNPAIRED | {"model": "system", "s": 2, "k": 4}
LOAD = UNPAIRED | {"model": "known-stress", "stress": 0}


def censored(study, **scheme):
    return study | {"censoring": {"strength": scheme}}


def test_every_list_is_a_grid_and_analyse_takes_no_copula():
    study = censored(PAIR, failures=[10, 15]) | {"n": [20, 30], "method": ["mle", "analyse"]}
    study |= {"copula": {"family": "clayton", "tau": [0.2, 0.5]}, "fit": ["Frank", "joe"]}
    file = read({"studies": {"grid": study, "off": None}})
    assert [(case["fit"], case["method"]) for case in file.cases[:4]] == [
        *[("frank", "mle"), ("candidates", "analyse"), ("joe", "mle"), ("frank", "mle")]
    ]
    last = file.cases[-1]
    assert (len(file.cases), last["design"], last["n"]) == (24, 8, 30)
    assert last["settings"] == {"copula.tau": 0.5, "censoring": "strength: failures 15"}
    assert file.procedures[-1].design.truth.copula.theta == pytest.approx(2)


@pytest.mark.parametrize(
    ("study", "message"),
    [
        (PAIR | {"metod": "lse"}, ".metod: unknown key; did you mean 'method'"),
        (PAIR | {"method": "guess"}, ".method: must be one of mle, "),
        (PAIR | {"intervals": ["wald", "walt"]}, ".intervals[1]: must be one of default, "),
        (PAIR | {"intervals": "profile"}, ".intervals: no method has profile, which needs a joint"),
        (PAIR | {"n": [20, 2.5]}, ".n[1]: must be a whole number of at least 3; got 2.5"),
        (PAIR | {"n": [20, 20]}, ".n: 20 is listed twice"),
        (PAIR | {"n": []}, ".n: must be a list with at least one entry"),
        (PAIR | {"n": [[10, 30]]}, ".n: only unpaired samples can have two sizes"),
        (PAIR | {"level": 95}, ".level: must be at least 0.5 and below 1"),
        (PAIR | {"copula": "gumbel:theta=0.5"}, ".copula: theta of gumbel"),
        (PAIR | {"copula": {"family": "gumbel", "tau": -0.2}}, ".copula: tau of gumbel must be"),
        (PAIR | {"copula": {"family": "bb1", "tau": 0.2}}, ".copula: bb1 takes theta"),
        (PAIR | {"stress": {"family": "weibul", "a": 1}}, ".stress: unknown margin 'weibul'"),
        (PAIR | {"stress": {"family": "weibull", "a": 1}}, ".stress: weibull takes a in"),
        (PAIR | {"stress": NORMAL | {"mu": "1,5"}}, ".stress.mu: must be a number"),
        (PAIR | {"stress": 3}, ".stress: can be a number only under"),
        (PAIR | {"fit": "frnak"}, ".fit: unknown copula"),
        (PAIR | {"fit_stress": "cauchy"}, ".fit_stress: unknown margin 'cauchy'"),
        (PAIR | {"fix": {"shape": 2}}, ".fix: cannot fix 'shape'"),
        (PAIR | {"derived": "scale"}, ".derived: each entry must be one of"),
        (PAIR | {"common_shape": True}, ".common_shape: "),
        (PAIR | {"stream": "{m}"}, ".stream: a name in braces must be one of study, n, "),
        (PAIR | {"groups": {"size": 3, "correlation": 0.1}}, ".groups.size: each sample must"),
        (PAIR | {"minima_only": True}, ": a study of a pair does not take minima_only"),
        (UNPAIRED | {"model": "pair"}, ": a study of a pair needs copula"),
        (UNPAIRED | {"fit": "frank"}, ".fit: these data show no dependence"),
        (SYSTEM | {"s": 5}, ": s, the number of the k = 4"),
        (SYSTEM | {"s_of_k": [[1, 3]]}, ": a study of a system of plain components does not take"),
        (SYSTEM | {"method": "lse"}, ".method: lse has no sound form for a system"),
        (censored(PAIR, limit=2) | {"method": "mps"}, ".method: mps has no sound form for cens"),
        (censored(PAIR, limt=2), ".censoring.strength.limt: unknown key; did you mean 'limit'"),
        (censored(PAIR, failures=21), ".censoring.strength.failures: 21 asks for 21 failures"),
        (
            censored(SYSTEM, failures=5),
            ".censoring.strength.failures: 5 asks for 5 failures among 4",
        ),
        (censored(PAIR, failures=2.5), ".censoring.strength.failures: must be a whole number, or"),
        (censored(UNPAIRED, removed=[1, 2]), ".censoring.strength.removed: 2 failures and 3 with"),
        (censored(PAIR, withdraw="first"), ".censoring.strength.withdraw: needs failures"),
        (censored(PAIR, bins=4, limit=1), ".censoring.strength.bins: cannot be given together"),
        (LOAD | {"censoring": {"stress": {"limit": 1}}}, ".censoring.stress: a known stress is"),
    ],
)
def test_a_slip_is_refused_with_its_key(study, message):
    with pytest.raises(ss.InputError, match="^" + re.escape(f"studies.mine{message}")):
        ss.run_study({"replications": 10**9, "studies": {"good": LOAD, "mine": study}})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("studies:\n  a: {}\n  a: {}", "line 3: a is given twice"),
        ("studies: [a\n", "line 2: expected ','"),
        ("", "must be a mapping with the key studies"),
        ("studies: {}", "there is no study to run"),
        ("seeds: 1\nstudies: {}", "^seeds: unknown key"),
        ("families: [none.py]\nstudies: {}", "^families: cannot read the family file"),
    ],
)
def test_a_faulty_file_is_refused(tmp_path, text, message):
    (file := tmp_path / "study.yaml").write_text(text)
    with pytest.raises(ss.InputError, match=message):
        ss.run_study(file)


def test_a_number_with_an_exponent_is_a_number(tmp_path):
    study = "{model: known-stress, strength: {family: exponential, scale: 1e3}, stress: 1e-1, n: 5}"
    (file := tmp_path / "study.yaml").write_text(f"studies: {{a: {study}}}")
    assert read(file).procedures[0].truths == pytest.approx(
        {"strength.scale": 1e3, "reliability": 0.9999}
    )
