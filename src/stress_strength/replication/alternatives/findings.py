"""Say from the comparison's tables whether the paper's conclusions depend on its copula.

The rows are text, as a CSV file has them, so the committed tables serve as well as new ones.
"""

from collections import defaultdict
from typing import NamedTuple

from stress_strength.replication.alternatives.comparison import UNTESTABLE
from stress_strength.replication.report.wording import listed, shown, spread

Rows = list[dict[str, str]]
_NO_VERDICT = ("undecided", UNTESTABLE)
# A fit with a τ beyond this has all but made one variable a function of the other.
_NEARLY_PERFECT = 0.95


class Findings(NamedTuple):
    """`answer` introduces the `claims`, which give each conclusion's outcomes."""

    answer: str
    claims: list[str]
    paragraphs: list[str]


def findings(overview: Rows, conclusions: Rows, real_data: Rows) -> Findings:
    outcomes: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for row in conclusions:
        outcomes[row["conclusion"]][row["outcome"]].append(row["copula"])
    # An outcome that is only less certain does not contradict another.
    changed = [claim for claim, own in outcomes.items() if len(own.keys() - _NO_VERDICT) > 1]
    alike = [claim for claim, own in outcomes.items() if len(own) == 1]
    nowhere = [claim for claim, own in outcomes.items() if not own.keys() - _NO_VERDICT]
    groups = {
        "different verdicts under different copulas": changed,
        "the same verdict under every copula here": [c for c in alike if c not in nowhere],
        "the same verdict wherever there is one": [
            claim for claim in outcomes if claim not in (*changed, *alike, *nowhere)
        ],
        "no verdict under any copula at these numbers of replications": nowhere,
    }
    counts = (
        f"{len(own)} {'has' if len(own) == 1 else 'have'} {what}"
        for what, own in groups.items()
        if own
    )
    verdict = "Some of the paper's conclusions depend on its copula."
    if not changed:
        verdict = "None of the paper's conclusions is shown to depend on its copula."
    answer = f"{verdict} Of the {len(outcomes)} that rest on its simulations, {listed(counts)}."
    claims = [f"“{c}”: {_by_copula(outcomes[c])}." for own in groups.values() for c in own]
    return Findings(answer, claims, [_about_r(overview), _about_the_data(real_data)])


def _by_copula(outcomes: dict[str, list[str]]) -> str:
    if len(outcomes) == 1:
        [outcome] = outcomes
        # "Does not hold under every copula" would say that it holds under some.
        return f"{outcome} under {'any' if 'not ' in outcome else 'every'} copula"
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
        if extreme := [row for row in rows if abs(float(row["tau"] or 0)) > _NEARLY_PERFECT]:
            taus = listed(shown(tau, ".2f") for tau in _numbers(extreme, "tau"))
            sentences.append(
                f"Under {listed(row['copula'] for row in extreme)}, that fit ends at nearly "
                f"perfect dependence (τ = {taus}), "
                "at the edge of the family, so its θ and its interval should not be trusted."
            )
    return " ".join(sentences)


def _numbers(rows: Rows, column: str) -> list[float]:
    return [float(row[column] or "nan") for row in rows]
