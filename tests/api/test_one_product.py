"""Python and the command line give the same answers and warnings, from one protocol."""

import ast
import json
import pickle
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import stress_strength as ss
from stress_strength.cli.main import main
from stress_strength.examples import example_path
from stress_strength.text.numbers import range_text

CASES = Path(__file__).parents[1] / "cli/cases"
PAIRS = pd.read_csv(example_path("pair"))
FEW = {"margins": ["weibull", "gamma"], "copulas": ["clayton", "frank"]}


def command(capsys, name, file, options):
    with pytest.raises(SystemExit) as stop:
        main([name, str(file), *options.split(), "--json"])
    out, err = capsys.readouterr()
    assert stop.value.code == 0, err
    return json.loads(out)


def without_wording(found):
    """A warning names an option in its reader's own terms, and has the same code in both."""
    if isinstance(found, dict):
        return {key: without_wording(value) for key, value in found.items() if key != "warnings"}
    return list(map(without_wording, found)) if isinstance(found, list) else found


@pytest.mark.parametrize(
    ("name", "example", "options", "call"),
    [
        ("pair", "pair", "--margin normal", ss.PairModel("normal", "normal").fit),
        (
            "margin",
            "life-test",
            "--fix shape=2",
            lambda d: ss.MarginModel().fit(d, fix={"shape": 2}),
        ),
        (
            "pair",
            "unpaired",
            "--unpaired --fix shape=9 --copula frank",
            lambda d: ss.PairModel(copula="frank").fit(d, unpaired=True, fix={"shape": 9}),
        ),
        (
            "pair",
            "unpaired",
            "--unpaired --common-shape",
            lambda d: ss.PairModel(common_shape=True).fit(d, unpaired=True),
        ),
        ("system", "plain-components", "--s 2", ss.SystemModel(2).fit),
        (
            "compare",
            "pair",
            "--copula frank,clayton",
            lambda d: ss.compare(ss.PairModel(), d, copulas=["frank", "clayton"]),
        ),
        (
            "analyse",
            "strengths",
            "--known-stress 420 --margin normal,weibull",
            lambda d: ss.analyse(d, known_stress=420, margins=["normal", "weibull"]),
        ),
    ],
)
def test_to_dict_is_the_commands_json(capsys, name, example, options, call):
    file = example_path(example)
    result = call(pd.read_csv(file))
    printed = command(capsys, name, file, options)
    assert without_wording(result.to_dict()) == without_wording(printed)
    assert {each.code for each in result.warnings} <= set(printed["warning_codes"])
    assert not re.search(r"--[a-z]|stress-strength ", " ".join(result.to_dict()["warnings"]))


def test_python_is_told_of_a_better_model_and_of_an_unused_copula():
    with pytest.warns(ss.FitWarning) as issued:
        fit = ss.PairModel("normal", "normal").fit(PAIRS)
    assert "better-model" in [each.code for each in fit.warnings]
    assert [(w.message.code, w.filename) for w in issued] == [
        (each.code, __file__) for each in fit.warnings
    ]
    quick = ss.PairModel("normal", "normal").fit(PAIRS, rivals=False)
    assert set(fit.warnings) - set(quick.warnings) == {fit.warnings[-1]}
    for model, warned in (ss.PairModel(), False), (ss.PairModel(copula="clayton"), True):
        codes = [each.code for each in model.fit(PAIRS, unpaired=True, rivals=False).warnings]
        assert ("copula-not-used" in codes) == warned


@pytest.fixture(scope="module")
def results():
    fit, assessment = ss.PairModel().fit(PAIRS, rivals=False), ss.analyse(PAIRS, **FEW)
    return {
        "fit": fit,
        "bootstrap": fit.bootstrap(200, 1),
        "comparison": ss.compare(ss.PairModel(), PAIRS, copulas=["frank", "clayton"]),
        "assessment": assessment,
        "model_free": assessment.model_free,
        "averaged": assessment.averaged,
    }


RESULTS = ["fit", "bootstrap", "comparison", "assessment", "model_free", "averaged"]


@pytest.mark.parametrize("name", RESULTS)
def test_every_result_has_the_same_protocol(results, name):
    result = results[name]
    narrow, usual = result.interval(0.9), result.interval()
    assert usual.lower < narrow.lower < narrow.upper < usual.upper
    assert narrow == result.interval(level=0.9) == result.interval("reliability", 0.9)
    assert result.lower_bound(0.95) == pytest.approx(narrow.lower)
    assert (result.to_frame(0.9)["lower"] == narrow.lower).any()
    assert repr(narrow.lower) in json.dumps(result.to_dict(0.9), allow_nan=False)
    with pytest.raises(ss.InputError, match="given twice"):
        result.interval(0.9, level=0.8)


@pytest.mark.slow
@pytest.mark.parametrize("name", RESULTS)
def test_every_result_writes_a_report(results, name, tmp_path):
    page = results[name].report(tmp_path / "report", 0.9)
    html = page.read_text("utf-8")
    assert range_text(results[name].interval(0.9), 4) in html
    linked = re.findall(r'<a href="([^"]+)"', html)
    written = [p.relative_to(page.parent).as_posix() for p in page.parent.rglob("*.*")]
    assert sorted(linked) == sorted(n for n in written if n[0] != "." and n != "index.html")
    assert html.count("<table") == sum(name.endswith(".tex") for name in linked) > 0
    assert html.count("<figure") == sum(name.endswith(".pdf") for name in linked)


@pytest.mark.slow
def test_a_new_report_removes_the_old_ones_files_and_keeps_a_users(results, tmp_path):
    results["fit"].report(tmp_path)
    assert (tmp_path / "figures/figure-1.pdf").read_bytes().startswith(b"%PDF")
    (tmp_path / "figures/my-own.pdf").write_text("mine")
    results["model_free"].report(tmp_path)
    figures = sorted(path.name for path in (tmp_path / "figures").iterdir())
    assert figures == ["figure-1.pdf", "my-own.pdf"]
    (tmp_path / "tables/table-1.tex").write_text("edited")
    with pytest.raises(ss.InputError, match=r"tables/table-1\.tex"):
        results["model_free"].report(tmp_path)


def test_a_table_may_come_before_the_names_of_its_columns(results):
    frame = PAIRS.rename(columns={"strength": "p", "stress": "q"})
    names = {"strength": "p", "stress": "q"}
    assert ss.analyse(frame, **names, **FEW).interval() == results["assessment"].interval()
    assert ss.PairModel().fit(frame, **names, rivals=False).parameters == results["fit"].parameters


def test_who_held_is_counted_once_with_a_tie_as_half():
    frame = pd.read_csv(CASES / "tied-pairs.csv")
    held = (np.sign(frame.iloc[:, 0] - frame.iloc[:, 1]) + 1).sum() / 2
    fit = ss.PairModel("normal", "normal", "gaussian").fit(frame, rivals=False)
    assert held == 34
    assert fit.model_free.description.startswith("34 of 40 pairs held")
    assert "conflict" not in [each.code for each in fit.warnings]


def test_a_warning_keeps_its_code_through_pickle():
    again = pickle.loads(pickle.dumps(ss.Caveat("on-bound", "θ is on a bound.", "theta")))
    assert (again, again.code, again.subject) == ("θ is on a bound.", "on-bound", "theta")


def test_tau_has_no_part_in_the_exact_interval():
    frame = pd.read_csv(example_path("strengths"))
    fit = ss.PairModel("normal").fit(frame, known_stress=480, rivals=False)
    assert (fit.interval_kind, fit.interval("tau")) == ("noncentral-t", (0, 0))


def test_the_manual_lists_every_code():
    source, codes = Path(ss.__file__).parent, set()
    for file in source.rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Caveat":
                codes |= {node.args[0].value} if isinstance(node.args[0], ast.Constant) else set()
    manual = "".join(page.read_text("utf-8") for page in (CASES.parents[2] / "docs").glob("*.md"))
    assert len(codes) > 30
    assert sorted(code for code in codes if f"`{code}`" not in manual) == []
