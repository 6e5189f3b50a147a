"""Which column is the strength, the stress, an entry, a unit or a group; and which is none."""

import ast
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import stress_strength.io
from stress_strength.errors import InputError
from stress_strength.io.memory import margin_data, pair_data, system_data
from stress_strength.io.options import Choices
from stress_strength.io.read import read_file

X = np.array([481.2, 530.5, 462.9, 498.4, 544.1, 507.7, 470.3, 512.6])
Y = np.array([470.1, 431.9, 468.2, 420.6, 517.3, 444.4, 401.8, 437.0])
PROOF = np.array([400, np.nan] * 4)
ENTRY = np.nan_to_num(PROOF, nan=-np.inf)


def codes(data):
    return [warning.code for warning in data.warnings]


@pytest.mark.parametrize(
    ("strength", "stress"),
    [
        ("Yield stress", "Applied stress"),
        ("Burst pressure", "Operating pressure"),
        ("Breaking load", "Load"),
        ("Stress at break", "Stress"),
        ("0.2% proof stress", "Peak load"),
        ("UTS (MPa)", "Stress (N/mm²)"),
    ],
)
def test_headings_tell_the_roles_in_either_order(read_both, strength, stress):
    data = read_both({stress: Y, strength: X}, "pair")
    assert (data.names, codes(data)) == ({"strength": strength, "stress": stress}, [])


def test_a_guessed_role_is_never_silent(read_both):
    assert codes(read_both({"Rm": X, "Stress": Y}, "pair")) == ["role-guessed"]
    assert codes(read_both({"Rm": X, "Stress": Y}, "pair", strength="Rm")) == []
    assert codes(read_both({"Failure load": X}, "known-strength")) == ["role-guessed"]
    assert "by the order of the columns" in read_both({"a": X, "b": Y}, "pair").notes[0]
    with pytest.raises(InputError, match="'Maximum stress' and column 'Load' are both"):
        read_both({"Maximum stress": X, "Load": Y}, "pair")


@pytest.mark.parametrize(
    ("heading", "numbers"),
    [
        ("Sample No.", [31, 814, 198, 490, 371, 467, 725, 57]),
        ("Probe", [1, 2, 3, 5, 6, 7, 8, 9]),
        ("Coupon", range(10, 90, 10)),
        ("Specimen", [1.1, 1.2, 1.3, 1.4, 2.1, 2.2, 2.3, 2.4]),
        ("id", range(8)),
    ],
)
def test_specimen_numbers_are_no_measurements(read_both, heading, numbers):
    with pytest.raises(InputError, match="only name the rows"):
        read_both({heading: numbers, "value": X}, "any")
    assert read_both({heading: numbers, "value": X}).unused_columns == [heading]


def test_successive_days_can_be_the_values_of_a_life_table(read_both):
    data = read_both({"day": range(5, 13), "count": [1, 3, 4, 9, 7, 4, 2, 1]})
    assert (data.names, data.n) == ({"column": "day"}, 31)


@pytest.mark.parametrize(
    "heading",
    ["entry", "Entry time", "age at entry", "Left truncation", "truncated_at", "EntryAge"],
)
def test_an_entry_is_found_by_its_name(read_both, heading):
    data = read_both({heading: PROOF, "hours": X})
    assert np.array_equal(data.variables["column"].entry, ENTRY)
    assert (data.auxiliary, data.is_plain, codes(data)) == ({"entry": heading}, False, [])
    turned_off = read_both({heading: PROOF, "hours": X}, entry="none")
    assert (turned_off.is_plain, turned_off.unused_columns) == (True, [heading])


def test_an_entry_that_numbers_the_rows_is_none(read_both):
    assert read_both({"Entry": range(1, 9), "hours": X}).is_plain


def test_a_proof_load_is_asked_about(read_both):
    columns = {"Failure load": X, "Proof load": PROOF}
    assert codes(read_both(columns, "known-stress")) == ["unused-entry"]
    assert read_both(columns, "known-stress", entry="Proof load").truncated


def test_values_start_at_their_entries(read_both):
    columns = {"x": ["<7", "2..9", ">4", "6"], "entry": [4] * 4, "removed": [0, 0, 0, 2]}
    found = read_both(columns).variables["column"].unfolded()
    assert (found.lower.tolist(), found.entry.tolist()) == ([4, 4, 4, 6, 6], [4] * 5)
    for cell in "4", "<4", ">3", "1..4":
        with pytest.raises(InputError, match=rf"row [13]\b.*'{cell}' does not exceed its entry"):
            read_both({"x": ["5", cell, "6"], "entry": [4] * 3})


def test_each_of_two_samples_has_its_own_entries(read_both, tmp_path):
    frame = pd.DataFrame({"strength": X, "stress": Y, "a": PROOF, "b": 300})
    long = {"kind": ["strength"] * 8 + ["stress"] * 8, "value": [*X, *Y]}
    tables = [pd.DataFrame({"value": v, "entry": e}) for v, e in ((X, PROOF), (Y, 300))]
    for table, name in zip(tables, "xy", strict=True):
        table.to_csv(tmp_path / name, index=False)
    for data in [
        read_both(frame.rename(columns={"a": "entry", "b": "stress_entry"}), "pair", unpaired=True),
        read_both(frame, "pair", unpaired=True, entry="a", stress_entry="b"),
        read_both(long | {"entry": [*PROOF, *[300] * 8]}, "pair"),
        pair_data(frame, unpaired=True, entry={"strength": "a", "stress": "b"}),
        pair_data(X, Y, unpaired=True, entry={"strength": PROOF, "stress": 300}),
        pair_data(*tables),
        read_file(tmp_path / "x", stress_file=tmp_path / "y", choices=Choices(entry="entry")),
    ]:
        assert np.array_equal(data.variables["strength"].entry, ENTRY)
        assert data.variables["stress"].entry.tolist() == [300] * 8
    only = pair_data(X, Y, unpaired=True, entry=400).variables
    assert (only["strength"].entry.tolist(), only["stress"].entry) == ([400] * 8, None)


@pytest.mark.parametrize("expected", ["pair", "system"])
def test_pairs_and_systems_refuse_an_entry(read_both, expected):
    columns = {
        "system": np.arange(8) // 2,
        "strength": X,
        "stress": Y[::2].repeat(2),
        "entry": PROOF,
    }
    with pytest.raises(InputError, match=r"not supported.*entry='none'"):
        read_both(columns, expected)
    assert read_both(columns, expected, entry="none").is_plain


def test_beside_a_known_strength_the_status_is_the_loads(read_both):
    data = read_both({"load": Y, "status": list("FFSFFSFF"), "entry": PROOF}, "known-strength")
    assert (data.layout, data.censored) == ("known-strength", {"stress": 2})
    assert data.auxiliary == {"status": "status", "entry": "entry"}
    assert pair_data(stress=Y, known_strength=True).sizes == {"stress": 8}
    with pytest.raises(InputError, match="pass the stresses as stress="):
        pair_data(Y, known_strength=True)


@pytest.mark.parametrize(
    "columns",
    [
        {"strength": X, "unit": "MPa", "stress": Y, "unit ": "ksi"},
        {"strength": X, "stress": Y, "strength unit": "MPa", "stress unit": "ksi"},
        {"strength": X, "stress": Y, "Units": ["MPa", "ksi"] * 4},
        {"kind": ["strength", "stress"] * 4, "value": X, "unit": ["MPa", "ksi"] * 4},
        {"kind": ["Strength (MPa)", "Stress (ksi)"] * 4, "value": X},
    ],
)
def test_units_that_a_column_states_must_agree(read_both, columns):
    with pytest.raises(InputError, match="Nothing is converted"):
        read_both(columns, "pair")


def test_units_in_headings_are_compared(read_both, saved):
    assert codes(read_both({"strength_MPa": X, "stress_ksi": Y}, "pair")) == ["different-units"]
    under = read_file(saved("strength,stress\nMPa,ksi\n5,4\n7,3\n6,5\n"))
    assert codes(under) == ["units-row", "different-units"]


def test_durations_are_compared_in_one_unit():
    lives, missions = np.array([30, 50, 40], "m8[s]"), np.array([35_000, 20_000, 41_000], "m8[ms]")
    frame = pd.DataFrame({"strength": lives, "stress": missions})
    for data in pair_data(frame), pair_data(frame[["strength"]], frame[["stress"]]):
        strength, stress = (variable.lower for variable in data.variables.values())
        assert (strength / stress).tolist() == [30 / 35, 50 / 20, 40 / 41]
    with pytest.raises(InputError, match="holds durations"):
        pair_data(frame.assign(stress=[35, 20, 41]))
    assert codes(pair_data(frame[["strength"]], known_stress=True)) == ["durations"]


@pytest.mark.parametrize(
    "form", ["%Y-%m-%d", "%d.%m.%Y", "%m/%d/%Y %H:%M", "%d%b%Y", "%Y%m%d", None]
)
def test_groups_by_the_year_of_a_date(read_both, workbook, form):
    dates = pd.date_range("2019-10-13", periods=8, freq="100D")[::-1]
    columns = {"date": dates.strftime(form) if form else dates, "x": X}
    found = [read_both(columns, group=group) for group in ("year(date)", "date:year")]
    if form is None:
        sheet = workbook(data=[["date", "x"], *zip(dates.to_pydatetime(), X, strict=True)])
        found.append(read_file(sheet, "single", choices=Choices(group="year(date)")))
        found.append(margin_data(pd.DataFrame(columns), group="year(date)"))
        assert "group='year(date)'" in read_both(columns, group="date").warnings[0]
    for data in found:
        assert data.variables["column"].group.tolist() == (dates.year - 2019).tolist()
        assert "grouped by the year" in data.notes[0]


def test_a_year_is_not_taken_from_what_is_no_date(read_both):
    with pytest.raises(InputError, match="'lot 7' is not a date"):
        read_both({"date": ["2020-01-01", "lot 7", "2021-01-01"], "x": X[:3]}, group="year(date)")


def test_systems_of_plain_components_in_every_form(read_both):
    rows = {"system": np.arange(8) // 2, "strength": X, "stress": Y[:4].repeat(2)}
    wide = {"strength_1": X[::2], "strength_2": X[1::2], "stress": Y[:4]}
    for data in [
        read_both(rows, "system"),
        read_both(wide, "system"),
        read_both(wide, "any"),
        system_data(None, {"strength": X.reshape(4, 2), "stress": Y[:4]}),
        system_data({"strength": X.reshape(4, 2), "stress": Y[:4]}, {}),
        system_data(None, rows),
    ]:
        assert (data.layout, data.components.tolist()) == ("system", [2] * 4)
        found = {part: variable.lower.tolist() for part, variable in data.variables.items()}
        assert found == {"strength": X.tolist(), "stress": Y[:4].tolist()}
    for as_pairs in read_both(rows, "pair"), read_both(rows, "any"):
        assert (as_pairs.layout, codes(as_pairs)) == ("paired", ["systems-as-pairs"])
    assert "say with s= how many" in as_pairs.warnings[0]


@pytest.mark.parametrize("system", [np.arange(8), 1 + np.arange(8) // 4])
def test_pairs_that_name_their_system_stay_pairs(read_both, system):
    data = read_both({"system": system, "strength": X, "stress": Y}, "any")
    assert (data.layout, data.unused_columns) == ("paired", ["system"])
    assert codes(data) == []


def test_the_manual_lists_every_warning_of_the_readers():
    found = {
        node.args[0].value
        for path in Path(stress_strength.io.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Caveat"
    }
    pages = (Path(__file__).parents[2] / "docs").glob("*.md")
    manual = "".join(page.read_text(encoding="utf-8") for page in pages)
    assert len(found) > 30
    assert found <= set(re.findall(r"`([a-z-]+)`", manual))
