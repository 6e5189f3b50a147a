"""A status is known by what it holds, in a file and in a data frame alike."""

import numpy as np
import pytest

from stress_strength.errors import InputError
from stress_strength.io.read import read_file

TRUE = np.array([481.2, 530.5, 462.9, 498.4, 544.1, 507.7, 470.3, 512.6, 489.8, 455.5])
STRESS = np.array([470.1, 431.9, 468.2, 420.6, 517.3, 444.4, 401.8, 437.0, 495.5, 412.7])
STOPPED, BELOW = TRUE > 510, TRUE < 475
SEEN, LIMITED = TRUE.clip(max=510), TRUE.clip(min=475)


def marks(exact, censored, where=STOPPED):
    return np.where(where, censored, exact)


def codes(data):
    return [warning.code for warning in data.warnings]


@pytest.mark.parametrize(
    ("heading", "exact", "censored"),
    [
        ("Censor", "F", "C"),
        ("Censor", "No", "Yes"),
        ("F/S", "F", "S"),
        ("Outcome", "Broke", "Did not break"),
        ("Remark", "", "no failure"),
        ("Mode", "Tensile fracture", "Runout (no failure)"),
        ("Result", "NOT CENSORED", "CENSORED"),
        ("Status", "Failed", "Running"),
        ("flag", "=", ">"),
        ("Broken?", "yes", "no"),
        ("Failed", "x", ""),
        ("RunOut", 0, 1),
        ("Runout", "", "*"),
        ("Right censored", 0, 1),
        ("Status (1=failed)", 1, 0),
        ("delta: 1 if failure", 1, 0),
        ("cens (1 = event, 2 = censored)", 1, 2),
        ("Censored (1=no; 0=yes)", 1, 0),
        ("censored (0=censored, 1=otherwise)", 1, 0),
        ("status (censored=0 failed=1)", 1, 0),
        ("failed_1_censored_0_failed", 0, 1),
    ],
)
def test_a_status_under_any_heading(read_both, heading, exact, censored):
    data = read_both({"strength": SEEN, heading: marks(exact, censored)}, "known-stress")
    assert np.array_equal(data.variables["strength"].upper, np.where(STOPPED, np.inf, SEEN))
    assert (codes(data), data.unused_columns) == ([], [])


@pytest.mark.parametrize(
    ("heading", "exact", "censored"),
    [
        ("Result", "Fail", "Pass"),
        ("Side", "Left", "Right"),
        ("Grade", "F", "C"),
        ("Sex (0=F; 1=M)", 0, 1),
        ("Remark", "", "test stopped"),
        ("Ergebnis", "Bruch", "Durchläufer"),
    ],
)
def test_what_may_be_something_else_is_left_with_a_warning(read_both, heading, exact, censored):
    data = read_both({"strength": SEEN, heading: marks(exact, censored)}, "known-stress")
    assert (data.is_plain, data.unused_columns) == (True, [heading])
    assert [(w.code, w.subject) for w in data.warnings] == [("unused-status", heading)]


def test_bare_letters_are_used_with_a_warning(read_both):
    data = read_both({"hours": SEEN, "Type": marks("F", "S")})
    assert (data.censored, codes(data)) == ({"column": 3}, ["status-guessed"])


@pytest.mark.parametrize("heading", ["Censor", "censored (0=zensiert; 1=Bruch)"])
def test_codes_that_are_not_understood_are_asked_about(read_both, heading):
    columns = {"hours": SEEN, heading: marks(1, 0)}
    with pytest.raises(InputError, match="censored_value="):
        read_both(columns)
    assert read_both(columns, censored_value="0").censored == {"column": 3}


def test_a_legend_may_stand_in_a_title_or_a_footnote(saved):
    rows, legend = "hours,censored\n5,1\n9,0\n7,1\n", "Note: 0 = censored; 1 = failed\n"
    for text in f"{legend}\n{rows}", rows + legend:
        assert read_file(saved(text), "single").variables["column"].upper.tolist() == [5, np.inf, 7]


def test_a_verdict_on_the_strength_is_no_status(read_both):
    beside = {
        "strength": TRUE,
        "stress": STRESS,
        "Result": marks("Failed", "Survived", TRUE > STRESS),
    }
    alone = {"strength": TRUE, "Result": marks("Failed", "Survived", TRUE > 480)}
    for data in read_both(beside, "pair"), read_both(alone, "known-stress"):
        assert (data.is_plain, codes(data)) == (True, ["unused-status"])


def test_signs_are_about_the_values_beside_them(read_both):
    low = marks("", "<", STRESS < 415)
    data = read_both({"strength": SEEN, "Q1": marks("", ">"), "stress": STRESS, "Q2": low}, "pair")
    assert (data.censored, codes(data)) == ({"strength": 3, "stress": 2}, [])
    assert codes(read_both({"strength": TRUE, "stress": STRESS, "Q": low}, "pair")) == [
        "status-guessed"
    ]


@pytest.mark.parametrize(
    "other",
    [
        {"reported": marks(LIMITED.astype(str), "<475", BELOW)},
        {"reported": marks(LIMITED.astype(str), "ND", BELOW)},
        {"remark": marks("", "<", BELOW)},
        {"LOD": [475] * 10},
    ],
)
def test_a_flag_that_another_column_puts_on_the_left_is_refused(read_both, other):
    columns = {"value": LIMITED, "censored": marks(0, 1, BELOW), **other}
    with pytest.raises(InputError, match="censored_side='left'"):
        read_both(columns, column="value")
    data = read_both(columns, column="value", censored_side="left")
    assert np.array_equal(data.variables["column"].lower, np.where(BELOW, -np.inf, TRUE))


def test_a_flag_that_other_words_reverse_is_refused(read_both):
    columns = {"hours": SEEN, "censored": marks(1, 0), "Result": marks("Fracture", "Run-out")}
    with pytest.raises(InputError, match="'1' would mean censored, but column 'Result' has"):
        read_both(columns)
    assert read_both(columns, status="Result").censored == {"column": 3}


def test_flagged_values_at_the_bottom_are_questioned(read_both):
    assert codes(read_both({"x": LIMITED, "censored": marks(0, 1, BELOW)})) == ["censored-side"]
    for heading, flags in ("detected", (1, 0)), ("<LOD", (0, 1)), ("left_censored", (0, 1)):
        data = read_both({"x": LIMITED, heading: marks(*flags, BELOW)})
        assert (np.isneginf(data.variables["column"].lower) == BELOW).all()


def test_a_side_with_no_status_is_refused(read_both):
    with pytest.raises(InputError, match="there is none"):
        read_both({"x": TRUE}, censored_side="left")
    with pytest.raises(InputError, match="must be left or right"):
        read_both({"x": TRUE}, censored_side="below")


def test_inspections_as_weibull_plus_plus_writes_them(read_both):
    columns = {
        "Number in State": [2, 5, 3, 9],
        "Last Inspected": [0, 100, 200, 200],
        "State F or S": ["F", "F", "F", "S"],
        "State End Time": [100, 200, 300, 300],
    }
    found = read_both(columns, column="Last Inspected..State End Time").variables["column"]
    assert (found.lower.tolist(), found.size) == ([0, 100, 200, 300], 19)
    assert found.upper.tolist() == [100, 200, 300, np.inf]
    assert codes(read_both(columns, column="State End Time")) == ["unused-entry"]
