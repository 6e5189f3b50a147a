"""Say from the comparison's tables whether the paper's conclusions depend on its copula.

The rows are text, as a CSV file has them, so the committed tables serve as well as new ones.
"""

from collections import defaultdict
from typing import NamedTuple

from stress_strength.replication.alternatives.comparison import UNTESTABLE
from stress_strength.replication.report.wording import listed, spread

Rows = list[dict[str, str]]
_NO_VERDICT = ("undecided", UNTESTABLE)


class Findings(NamedTuple):
    """`answer` introduces the `changes`, which are one sentence for each conclusion."""

    answer: str
    changes: list[str]
    paragraphs: list[str]


def findings(overview: Rows, conclusions: Rows, real_data: Rows) -> Findings:
    outcomes: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for row in conclusions:
        outcomes[row["conclusion"]][row["outcome"]].append(row["copula"])
    # An outcome that is only less certain does not contradict another.
    changed = [claim for claim, own in outcomes.items() if len(own.keys() - _NO_VERDICT) > 1]
    alike = [claim for claim, own in outcomes.items() if len(own) == 1]
    unclear = [claim for claim in outcomes if claim not in (*changed, *alike)]
    answer = (
        f"{'Some' if changed else 'None'} of the paper's conclusions "
        f"{'depend on' if changed else 'is shown to depend on'} its copula. Of the "
        f"{len(outcomes)} that rest on its simulations, the outcome is the same under every copula "
        f"here for {len(alike)}, and differs for {len(changed)}."
    )
    if unclear:
        answer += (
            f" For the other {len(unclear)}, it differs only in that some copula leaves it "
            "undecided or cannot test it."
        )
    changes = [f"“{claim}”: {_by_copula(outcomes[claim])}." for claim in (*changed, *unclear)]
    return Findings(answer, changes, [_about_r(overview), _about_the_data(real_data)])


def _by_copula(outcomes: dict[str, list[str]]) -> str:
    return "; ".join(f"{outcome} under {listed(own)}" for outcome, own in outcomes.items())


def _about_r(overview: Rows) -> str:
    sentences = []
    if others := overview[1:]:
        shifts = _numbers(others, "least_shift") + _numbers(others, "greatest_shift")
        sentences.append(
            f"Under {listed((row['copula'] for row in others), 'or')}, the true R of a design "
            f"differs from that under Clayton's copula by {spread(shifts, '+.3f')}."
        )
    sentences.append(
        "Averaged over the designs, the bias of its estimate is "
        f"{spread(_numbers(overview, 'bias'), '+.4f')}, depending on the copula, and the Wald "
        f"interval holds R in {spread(_numbers(overview, 'aci'), '.1%')} of the samples."
    )
    sentences += [
        f"Under {row['copula']}, minima do not determine {listed(row['undetermined'].split())}."
        for row in overview
        if row["undetermined"]
    ]
    return " ".join(sentences)


def _about_the_data(real_data: Rows) -> str:
    sentences = []
    for data, name in {"Shasta": "Shasta", "dams": "the dams"}.items():
        if rows := [row for row in real_data if row["data"] == data]:
            bounded = (row for row in rows if row["lower"] and row["upper"])
            lengths = [float(row["upper"]) - float(row["lower"]) for row in bounded]
            sentences.append(
                f"For {name}, the estimate of R is {spread(_numbers(rows, 'R'), '.3f')}, with "
                f"intervals that are {spread(lengths)} long."
            )
    return " ".join(sentences)


def _numbers(rows: Rows, column: str) -> list[float]:
    return [float(row[column] or "nan") for row in rows]
