"""The findings on other copulas follow from the comparison's tables."""

import csv
from pathlib import Path

import pytest

from stress_strength.replication.alternatives import comparison
from stress_strength.replication.alternatives.findings import findings
from stress_strength.replication.cai import designs, simulation
from stress_strength.replication.dependence import Dependence
from stress_strength.replication.report import prose

ROOT = Path(__file__).parents[2]


def committed(name):
    text = (ROOT / f"tables/validation/{name}.csv").read_text(encoding="utf-8")
    return list(csv.DictReader(text.splitlines()))


def found(conclusions):
    return findings(
        committed("alternatives_summary"), conclusions, committed("alternatives_real_data")
    )


@pytest.mark.parametrize(
    ("franks", "answer", "words"),
    [
        ("holds", "None", "holds under every copula"),
        ("undecided", "None", "holds under clayton; undecided under frank"),
        ("does not hold", "Some", "holds under clayton; does not hold under frank"),
    ],
)
def test_only_opposed_outcomes_count_as_dependence_on_the_copula(franks, answer, words):
    outcomes = {"clayton": "holds", "frank": franks}
    said = found([{"conclusion": "A", "copula": c, "outcome": o} for c, o in outcomes.items()])
    assert (said.answer.split()[0], said.claims) == (answer, [f"“A”: {words}."])


def test_a_conclusion_that_is_undecided_everywhere_is_not_counted_as_the_same():
    rows = [{"conclusion": "A", "copula": name, "outcome": "undecided"} for name in "ab"]
    assert "simulations, 1 has no verdict under any copula" in found(rows).answer


def test_a_conclusion_that_fails_everywhere_holds_under_no_copula():
    rows = [{"conclusion": "A", "copula": name, "outcome": "does not hold"} for name in "ab"]
    assert found(rows).claims == ["“A”: does not hold under any copula."]


def test_the_committed_page_gives_the_answer_of_the_committed_tables():
    page = (ROOT / "docs/replication.md").read_text(encoding="utf-8")
    answer = found(committed("alternatives_conclusions")).answer
    assert str(prose._escaped_for_markdown(answer)) in page
    assert [claim for claim in comparison.CLAIMS.values() if f"**{claim}: " not in page] == []


def test_the_committed_true_reliabilities_are_those_of_todays_code():
    rows = [row for row in committed("alternatives") if (row["n"], row["k"]) == ("20", "4")]
    assert {row["copula"] for row in rows} == {"clayton", "gumbel", "frank", "gaussian"}
    for row in rows:
        *margins, theta = map(float, row["parameters"].split(","))
        under = Dependence.of(row["copula"])
        truth = simulation.true_system(margins, theta, *designs.PRINTED_SYSTEM, under)
        assert float(row["R"]) == pytest.approx(truth.reliability().value, abs=6e-5)
