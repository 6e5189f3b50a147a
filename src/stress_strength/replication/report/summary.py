"""What reproduces and what does not, in a few sentences, and the tested conclusions in words."""

from collections import defaultdict
from typing import NamedTuple

from stress_strength.replication.audit.claims import Conclusion
from stress_strength.replication.audit.published import CAI, KIZILASLAN
from stress_strength.replication.audit.tolerances import PAPER_REPLICATIONS
from stress_strength.replication.audit.verdicts import DISAGREEING, Entry, tally
from stress_strength.replication.report import paper_findings, paper_gaps, vignette_findings
from stress_strength.replication.report.further import printed_intervals, recommended
from stress_strength.replication.report.materials import Materials
from stress_strength.replication.report.sheets import DOCUMENTS
from stress_strength.replication.report.wording import (
    Finding,
    count,
    interval,
    listed,
    sentence,
    some_of,
    spread,
)


class Point(NamedTuple):
    """A line of the headline: a few words to be set in bold, and the rest."""

    lead: str
    text: str


def findings(m: Materials) -> list[Finding]:
    writers = (
        paper_findings.true_values,
        paper_findings.shasta_fit,
        paper_findings.ignored_dependence,
        paper_findings.interval_lengths,
        paper_gaps.minima,
        paper_gaps.tests_of_fit,
        paper_gaps.slips,
        vignette_findings.one_step,
        vignette_findings.weights,
        vignette_findings.spacings,
        vignette_findings.covariance,
        vignette_findings.replaced_draws,
        vignette_findings.serial_dependence,
    )
    return [*(write(m) for write in writers), *vignette_findings.unexplained(m)]


def opening(m: Materials) -> str:
    counts = tally(m.entries)
    outcomes = [
        f"{counts['matches'] + counts['consistent']:,} agree with ours",
        f"{counts['differs']:,} differ",
        f"{counts['impossible']:,} contradict their own document",
    ]
    if counts["not-rebuilt"]:
        outcomes.append(f"{counts['not-rebuilt']:,} were not rebuilt")
    return f"Of the {len(m.entries):,} numbers that the two works print, {listed(outcomes)}."


def headline(m: Materials) -> list[Point]:
    return [_vignette(m), _paper(m), _conclusions(m), _real_data(m)]


def notices(m: Materials) -> list[Point]:
    """What makes this run less than the whole replication."""
    found, replications = [], m.simulation["settings"]["replications"]
    if replications < PAPER_REPLICATIONS:
        text = (
            f"It has {count(replications, 'replication')} where the paper has "
            f"{PAPER_REPLICATIONS:,}. Its Monte Carlo errors are large, so do not quote its "
            "simulated numbers, or their verdicts."
        )
        found.append(Point("This is a quick run.", text))
    if not m.has_dams:
        text = (
            "The record was missing, so their numbers are marked not-rebuilt. data/README.md says "
            "where to put it."
        )
        found.append(Point("The dams were not rebuilt.", text))
    return found


def weak_agreement(m: Materials) -> str:
    weak = [entry.agrees_weakly for entry in m.entries if entry.verdict == "consistent"]
    return (
        f"For {some_of(weak)} consistent numbers the tolerance is larger than the number itself, "
        "because of a few wild fits or of too few replications. Such agreement says little."
    )


def evidence(conclusion: Conclusion) -> str:
    """The quantities that speak for it, against it, and both ways."""
    sides = defaultdict(list)
    for group in conclusion.groups:
        votes = conclusion.votes(group)
        figures = [each.figure for each in conclusion.comparisons if each.group == group]
        style = ".3f" if all(abs(figure) < 0.1 for figure in figures) else ".2f"
        side = bool(votes["for"]), bool(votes["against"])
        sides[side].append(f"{group} ({spread(figures, style)})")
    leads = {
        (True, False): "For",
        (True, True): "Both ways",
        (False, True): "Against",
        (False, False): "Open",
    }
    return " ".join(f"{leads[side]}: {', '.join(sides[side])}." for side in leads if sides[side])


def _extent(entries: list[Entry]) -> str:
    rebuilt = [entry.agrees for entry in entries if entry.verdict != "not-rebuilt"]
    share = sum(rebuilt) / len(rebuilt)
    if share in (0, 1):
        return "reproduces" if share else "does not reproduce"
    return (
        "largely reproduces"
        if share > 0.75
        else "reproduces in part"
        if share > 0.25
        else "mostly does not reproduce"
    )


def _agreeing(entries: list[Entry]) -> str:
    return some_of(entry.agrees for entry in entries if entry.verdict != "not-rebuilt")


def _vignette(m: Materials) -> Point:
    entries = m.where(document=KIZILASLAN)
    causes = sorted({entry.finding for entry in entries if entry.verdict in DISAGREEING})
    doubted = [entry.finding for entry in entries if entry.agrees and entry.finding]
    text = sentence(f"{_agreeing(entries)} numbers that we replayed agree")
    text += f"; the others fall under {listed(causes)}." if causes else "."
    if doubted:
        text += (
            f" Of those that agree, {len(doubted)} rest on a method that we question "
            f"({', '.join(sorted(set(doubted)))})."
        )
    return Point(f"{DOCUMENTS[KIZILASLAN]} {_extent(entries)}.", text)


def _paper(m: Materials) -> Point:
    entries = m.where(document=CAI)
    named = {
        "diagnostics for Shasta": m.where(item="diagnostics"),
        "true reliabilities": m.where(item="true_reliability"),
        "simulated numbers (Tables 1–5)": [
            entry for entry in entries if entry.key.item.startswith("table") and entry.key.design
        ],
        "numbers of the fit to Shasta (Table 6)": m.where(item="table6"),
    }
    shares = listed(f"{_agreeing(own)} {name}" for name, own in named.items())
    text = f"Our values agree with {shares}."
    if weak := sum(entry.agrees_weakly for entry in entries):
        text += f" For {weak} of these the Monte Carlo error is too large for that to mean much."
    return Point(f"{DOCUMENTS[CAI]} {_extent(entries)}.", text)


def _conclusions(m: Materials) -> Point:
    claimed = dict(m.conclusions)
    ours = claimed.pop("refitted")
    by_outcome = defaultdict(list)
    for each in claimed.values():
        by_outcome[each.outcome].append(each.short)
    leads = {
        "holds": "Supported",
        "holds in part": "In part",
        "does not hold": "Not supported",
        "undecided": "Undecided",
    }
    text = " ".join(
        f"{lead}: {'; '.join(by_outcome[outcome])}."
        for outcome, lead in leads.items()
        if by_outcome[outcome]
    )
    text += f" On a question of our own, whether {ours.short}, the verdict is: {ours.outcome}."
    holding = some_of(each.outcome == "holds" for each in claimed.values())
    return Point(f"Our results support {holding} conclusions that we tested in the paper.", text)


def _real_data(m: Materials) -> Point:
    sets = {"shasta": "Shasta, from both elements,"}
    if m.has_dams:
        sets["dams"] = "the dams, with the months grouped by year,"
    sentences = []
    for data, title in sets.items():
        ours, printed = recommended(m, data), printed_intervals(m, data)[0]
        sentences.append(
            f"For {title} we get R = {ours['estimate']:.2f} "
            f"{interval(ours['lower'], ours['upper'], 2)}, where {printed['R']:.2f} "
            f"{interval(printed['lower'], printed['upper'], 2)} is printed."
        )
    return Point("The real data, with intervals.", " ".join(sentences))
