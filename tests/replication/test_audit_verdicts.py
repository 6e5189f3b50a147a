"""The rules, on printed and rebuilt numbers that the tests choose."""

import math
from pathlib import Path

import numpy as np
import pytest

from stress_strength.replication.audit.attribution import Evidence
from stress_strength.replication.audit.claims import Case, Conclusion
from stress_strength.replication.audit.contradictions import contradictions
from stress_strength.replication.audit.places import is_about_dams
from stress_strength.replication.audit.published import (
    CAI,
    KIZILASLAN,
    Key,
    Printed,
    published_files,
    read_published,
)
from stress_strength.replication.audit.tolerances import Rebuilt, tolerance
from stress_strength.replication.audit.verdicts import judge, tally

PUBLISHED = read_published(published_files(Path(__file__).parents[2] / "data/published"))
SAME = {key: Rebuilt(printed.value) for key, printed in PUBLISHED.items()}
# As if the information implied lengths of 1, and one margin's fit under LSE had stopped short.
EVIDENCE = Evidence(dict.fromkeys(PUBLISHED, 1.0), {("lse", "a2")})


def paper(item, design, row, column):
    return Key(CAI, item, design, row, column)


def vignette(item, row, column):
    return Key(KIZILASLAN, item, "", row, column)


def entry_if(key, rebuilt, others=None):
    judged = judge(PUBLISHED, SAME | {key: rebuilt} | (others or {}), EVIDENCE)
    return next(each for each in judged if each.key == key)


def charges(changes):
    found = contradictions(PUBLISHED | {key: Printed(text) for key, text in changes.items()})
    return {key: each.check.name for key, each in found.items()}


def test_the_documents_contradictions():
    true_r24 = [key for key in PUBLISHED if (key.item, key.column) == ("true_reliability", "R24")]
    assert charges({}) == dict.fromkeys(true_r24, "Nesting") | {
        paper("table3", "n=50", "ACI_Lower", "R24_ignored"): "Range",
        paper("table3", "n=50", "ACI_Upper", "R24_ignored"): "Range",
        paper("table4", "n=80", "BCI_Upper", "R13"): "Range",
        paper("table4", "n=80", "BCI_Upper", "R24"): "Range",
        paper("table4", "n=80", "BCI_Upper", "R13_ignored"): "Range",
        paper("table2", "n=20", "BCI_Length", "R13_ignored"): "Length",
        paper("table1", "n=50", "ACI_Lower", "R13_ignored"): "Centre",
        paper("table1", "n=80", "ACI_Lower", "R13_ignored"): "Centre",
        paper("table1", "n=80", "ACI_Lower", "R24_ignored"): "Centre",
        paper("table4", "n=20", "ER", "R13"): "Risk",
    }


@pytest.mark.parametrize(
    ("key", "text", "check"),
    [
        (paper("table1", "n=20", "BCI_Upper", "R13"), "1.6323", "Range"),
        (paper("table1", "n=20", "MLE", "R13"), "1.5313", "Range"),
        (vignette("dams_bootstrap_mle", "lower", "R"), "-0.44208", "Range"),
        (paper("table6", "", "ACI_Length", "alpha"), "1.8276", "Length"),
        (vignette("simulated_aci", "length", "b1"), "2.19791", "Length"),
        (paper("table1", "n=20", "ER", "lambda1"), "0.0994", "Risk"),
        (paper("table5", "2,3,4,3", "ER", "theta_6"), "0.1000", "Risk"),
    ],
)
def test_one_new_slip_is_charged_to_one_cell(key, text, check):
    assert charges({key: text}) == charges({}) | {key: check}


def test_a_mended_number_is_no_longer_charged():
    key = paper("true_reliability", "1,2,4,3", "theta=1", "R24")
    assert key not in charges({key: "0.7351"})


def test_a_wald_bound_may_pass_one():
    key = paper("table3", "n=80", "ACI_Upper", "R13")
    assert PUBLISHED[key].value > 1
    assert key not in charges({})


def test_rebuilding_every_number_leaves_only_the_contradictions():
    assert tally(judge(PUBLISHED, SAME, EVIDENCE)) == {
        "matches": len(PUBLISHED) - 14,
        "consistent": 0,
        "differs": 0,
        "impossible": 14,
        "not-rebuilt": 0,
    }


@pytest.mark.parametrize(
    ("key", "rebuilt", "verdict", "finding"),
    [
        (paper("diagnostics", "", "T", "alpha"), Rebuilt(7.54398), "matches", ""),
        (paper("diagnostics", "", "T", "alpha"), Rebuilt(7.5441), "differs", "C6"),
        (paper("diagnostics", "", "T", "p"), Rebuilt(0.9212), "matches", "C6"),
        (paper("table6", "", "MLE", "alpha"), Rebuilt(4.03), "matches", ""),
        (paper("table6", "", "MLE", "alpha"), Rebuilt(4.05), "differs", "C2"),
        (paper("table1", "n=20", "MLE", "R13"), Rebuilt(0.526, 0.001, 5000), "consistent", ""),
        (
            paper("table1", "n=20", "MLE", "R13"),
            Rebuilt(0.525, 0.001, 5000),
            "differs",
            "unexplained",
        ),
        (paper("table1", "n=20", "MLE", "R24"), Rebuilt(0.36, 0.001, 5000), "differs", "C1"),
        (
            paper("table1", "n=20", "MLE", "R24"),
            Rebuilt(0.66, 0.001, 5000),
            "differs",
            "unexplained",
        ),
        (paper("table1", "n=20", "MLE", "theta"), Rebuilt(9, 0.3, 5000), "differs", "C5"),
        (paper("table1", "n=20", "ACI_Length", "alpha"), Rebuilt(2, 0.01, 5000), "differs", "C4"),
        (
            paper("table1", "n=20", "ACI_Length", "alpha"),
            Rebuilt(0.1, 0.01, 5000),
            "differs",
            "unexplained",
        ),
        (
            paper("table1", "n=20", "MLE", "alpha"),
            Rebuilt(3.2, math.nan, 1),
            "differs",
            "unexplained",
        ),
        (
            paper("table1", "n=20", "MLE", "alpha"),
            Rebuilt(3.2, math.inf, 2),
            "differs",
            "unexplained",
        ),
        (vignette("simulated_estimates", "lse", "theta"), Rebuilt(9.7251), "matches", "K1"),
        (vignette("simulated_estimates", "lse", "a1"), Rebuilt(1.26967), "matches", ""),
        (vignette("simulated_estimates", "mle", "R"), Rebuilt(0.9634), "differs", "unexplained"),
        (vignette("simulated_aci", "lower", "R"), Rebuilt(0.91894), "matches", "K4"),
        (vignette("dams_estimates", "mps", "theta"), Rebuilt(0.855), "differs", "K3"),
        (vignette("dams_bootstrap_lse", "upper", "R"), Rebuilt(0.526), "differs", "K5"),
        (vignette("dams_bootstrap_lse", "upper", "b2"), Rebuilt(4.7), "differs", "K5"),
        (vignette("dams_bootstrap_lse", "upper", "b1"), Rebuilt(47), "differs", "unexplained"),
        (vignette("dams_bootstrap_wlse", "upper", "R"), Rebuilt(0.9), "differs", "unexplained"),
        (paper("table1", "n=20", "BCI_Length", "alpha"), Rebuilt(2), "differs", "unexplained"),
        (paper("table1", "n=20", "BCI_Lower", "R24"), Rebuilt(0.24), "differs", "unexplained"),
        (paper("table1", "n=20", "ACI_Length", "lambda1"), Rebuilt(9), "differs", "unexplained"),
        (paper("table6", "", "BCI_Lower", "alpha"), Rebuilt(3.65), "differs", "unexplained"),
        (paper("table1", "n=50", "MLE", "theta"), Rebuilt(8), "differs", "C8"),
        (paper("table3", "n=20", "MLE", "lambda3"), Rebuilt(4.34), "differs", "C8"),
        (paper("table1", "n=20", "MLE", "lambda3"), Rebuilt(4.34), "differs", "unexplained"),
        (vignette("dams_bootstrap_mle", "upper", "R"), Rebuilt(0.5728), "matches", "K6"),
    ],
)
def test_verdict_and_finding(key, rebuilt, verdict, finding):
    entry = entry_if(key, rebuilt)
    assert (entry.verdict, entry.finding) == (verdict, finding)


@pytest.mark.parametrize(
    ("shift", "longer", "finding"),
    [(0, 0.2, "C4"), (-0.2, 0.02, "C1"), (0.2, 0.02, "unexplained"), (0, -0.1, "unexplained")],
)
def test_a_wald_bound_names_the_finding_that_accounts_for_most_of_its_gap(shift, longer, finding):
    changes = {"MLE": shift, "ACI_Length": longer, "ACI_Lower": shift - longer / 2}
    keys = {row: paper("table1", "n=20", row, "R24") for row in changes}
    ours = {key: Rebuilt(PUBLISHED[key].value + changes[row]) for row, key in keys.items()}
    assert entry_if(keys["ACI_Lower"], ours[keys["ACI_Lower"]], ours).finding == finding


@pytest.mark.parametrize("ours", [100, 5000])
def test_the_tolerance_is_four_standard_errors_of_the_difference(ours):
    key, noise = paper("table1", "n=20", "BCI_Lower", "alpha"), np.random.default_rng(1)
    means = [noise.normal(0, size**-0.5, 100_000) for size in (ours, 5000)]
    allowed = tolerance(key, PUBLISHED[key], {key: Rebuilt(3, ours**-0.5, ours)})
    assert allowed == pytest.approx(4 * np.std(means[0] - means[1]), rel=0.01)


def test_only_the_dams_may_go_unrebuilt():
    without = {key: value for key, value in SAME.items() if not is_about_dams(key)}
    assert tally(judge(PUBLISHED, without, EVIDENCE))["not-rebuilt"] == 153
    del without[paper("table6", "", "MLE", "alpha")]
    with pytest.raises(LookupError, match="table6"):
        judge(PUBLISHED, without, EVIDENCE)


@pytest.mark.parametrize(
    ("margins", "about_most_cases", "outcome"),
    [
        ([9, 9, 9], False, "holds"),
        ([9, 9, 1], False, "undecided"),
        ([9] * 324 + [-2] * 12, False, "undecided"),
        ([9, 9, -9], False, "holds in part"),
        ([9, -9, -9], False, "does not hold"),
        ([9, 1, -1], False, "undecided"),
        ([9, math.nan, math.nan], False, "undecided"),
        ([9, 9, -9], True, "holds"),
        ([9, 1, -9], True, "undecided"),
        ([9, -9, -9], True, "does not hold"),
    ],
)
def test_a_conclusion_follows_its_comparisons(margins, about_most_cases, outcome):
    comparisons = [Case("R", margin, 1.0, margin) for margin in margins]
    assert Conclusion(comparisons, about_most_cases).outcome == outcome
