import datetime
import re
import zipfile
from functools import partial
from pathlib import Path

import pytest

from stress_strength.errors import InputError
from stress_strength.io.files import grid, text
from stress_strength.io.options import MOST_BYTES, Choices, ReadOptions
from stress_strength.io.read import read_file

pytestmark = pytest.mark.usefixtures("as_a_command")

read_pair = partial(read_file, expected="pair", positive=(True, True))

ROWS = [["strength", "stress"], [1.125, 950], [2.375, 980]]
SHEET = "xl/worksheets/sheet1.xml"


def rewrite(path, change):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    members[SHEET] = change(members[SHEET])
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


def test_a_table_away_from_the_corner_with_dates_and_numbers_typed_as_text(workbook):
    day = datetime.date(2020, 1, 31)
    rows = [["Tests"], [], [None, "Day", "Stress", "Strength"], [None, day, "0,5", 1.125]]
    rows += [[], [None, day, 1.375, "12.5%"], [None, datetime.date(2021, 1, 31), "1.250", 0.75]]
    sample = read_pair(workbook(data=rows), choices=Choices(group="day"))
    assert sample.variables["strength"].lower.tolist() == [1.125, 0.125, 0.75]
    assert sample.variables["stress"].lower.tolist() == [0.5, 1.375, 1250]
    assert sample.variables["stress"].group.tolist() == [0, 0, 1]


def test_a_stored_number_is_never_in_doubt(workbook):
    sample = read_pair(workbook(data=ROWS), options=ReadOptions(decimal=","))
    assert sample.variables["strength"].lower.tolist() == [1.125, 2.375]


def test_the_sheet_with_the_numbers_is_found_or_asked_for(workbook):
    assert read_pair(workbook(notes=[["Read me"]], data=ROWS)).variables["stress"].lower[0] == 950
    assert read_pair(workbook(other=[[1, 2]], data=ROWS)).variables["stress"].lower[0] == 950
    path = workbook(first=ROWS, second=[*ROWS, [3, 4]])
    with pytest.raises(InputError, match="one of 'first', 'second' with --sheet"):
        read_pair(path)
    assert read_pair(path, options=ReadOptions(sheet="Second")).variables["stress"].lower.size == 3
    with pytest.raises(InputError, match="no sheet is named 'third'"):
        read_pair(path, options=ReadOptions(sheet="third"))


@pytest.mark.parametrize(
    ("cell", "message"),
    [("#DIV/0!", "missing in column 'stress', row 5"), (True, "row 5, column 'stress': 'True'")],
)
def test_faults_have_the_sheets_row_numbers(workbook, cell, message):
    with pytest.raises(InputError, match=message):
        read_pair(workbook(data=[*ROWS, [], [1, cell]]))


def test_a_wrong_stated_size_loses_no_row(workbook):
    path = rewrite(workbook(data=ROWS), lambda xml: xml.replace(b"A1:B3", b"A1:B2"))
    assert read_pair(path).variables["stress"].lower.tolist() == [950, 980]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda xml: xml + b" " * 20_000_000, "unpack to 20,0"),
        pytest.param(
            lambda xml: xml.replace(b'<row r="3"', b'<row r="999999999"'),
            "rows in a sheet",
            marks=pytest.mark.slow,
        ),
        (lambda xml: xml.replace(b'r="B3"', b'r="XFD3"'), "2,000 columns"),
        (lambda xml: b'<!DOCTYPE x [<!ENTITY a "b">]>' + xml, "not a readable .xlsx"),
        (lambda xml: xml[:-40], "not a readable .xlsx"),
    ],
)
def test_an_outsize_or_damaged_workbook_is_refused(workbook, change, message):
    with pytest.raises(InputError, match=message):
        read_pair(rewrite(workbook(data=ROWS), change))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"PK\x03\x04 cut short", "not a readable .xlsx"),
        (b"\xd0\xcf\x11\xe0", "not a readable .xls workbook"),
        (bytes(range(256)), "not a text file"),
        (b"1," * 100_000, "2,000 columns"),
        (b'1,2\n3,"' + b"4" * 200_000, "row 2 has a cell of over"),
    ],
    ids=range(5),
)
def test_a_file_of_another_kind_or_size_is_refused(saved, content, message):
    with pytest.raises(InputError, match=message):
        read_pair(saved(content))


def test_a_file_over_the_size_limit_is_refused(saved):
    path = saved("1,2\n")
    with path.open("r+b") as file:
        file.truncate(MOST_BYTES + 1)
    with pytest.raises(InputError, match="limit of 1,000,000,000 bytes"):
        read_pair(path)
    path.unlink()


@pytest.mark.parametrize(("module", "limit"), [(text, "ROWS"), (grid, "CELLS")])
def test_too_many_rows_or_cells_are_refused(saved, monkeypatch, module, limit):
    monkeypatch.setattr(module, f"MOST_{limit}", 5)
    with pytest.raises(InputError, match=f"limit of 5 {limit.lower()}"):
        read_pair(saved("1,2\n" * 6))


def test_an_xls_workbook_with_merged_cells():
    data = read_file(Path(__file__).parent / "workbooks/systems.xls", "system")
    z, stress = data.variables.values()
    assert (z.lower.tolist(), z.exact.tolist()) == ([1.125, 3, 2, 0.75], [True, False, True, True])
    assert (data.components.tolist(), stress.lower.tolist()) == ([2, 2], [0.5, 2])


def ods(saved, rows):
    """The package's own .ods case, with these rows at the end of its sheet."""
    source = zipfile.ZipFile(Path(__file__).parents[1] / "cli/cases/pairs.ods")
    with zipfile.ZipFile(path := saved(b""), "w") as archive:
        for name in source.namelist():
            end = b"</table:table>"
            archive.writestr(name, source.read(name).replace(end, rows.encode() + end))
    return path


def ods_row(cell, rows=1, columns=2):
    return (
        f'<table:table-row table:number-rows-repeated="{rows}"><table:table-cell '
        f'table:number-columns-repeated="{columns}" {cell}/></table:table-row>'
    )


NUMBER = 'office:value-type="float" office:value="7"'


def test_an_ods_sheet_may_repeat_its_rows_and_end_in_a_million_empty_ones(saved):
    assert read_pair(ods(saved, ods_row(NUMBER, 3) + ods_row("", 1_048_000, 1024))).n == 28


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (ods_row(NUMBER, rows=2_000_000), "1,048,576 rows"),
        (ods_row(NUMBER, columns=3000), "2,000 columns"),
        (ods_row(NUMBER, 1_000_000, 1000), "100,000,000 cells"),
        (ods_row('table:formula="of:=1+1"', columns=1), "formulas in A27 have no saved values"),
    ],
    ids=range(4),
)
def test_an_ods_workbook_has_the_same_limits(saved, rows, message):
    with pytest.raises(InputError, match=message):
        read_pair(ods(saved, rows))


def test_uncomputed_formulas_are_refused_in_each_format(saved):
    with pytest.raises(InputError, match="formulas in A4, B4 have no saved values"):
        read_pair(Path(__file__).parent / "workbooks/formulas.xls")
    zero = 'table:formula="of:=1+1" office:value-type="float" office:value="0"'
    with pytest.raises(InputError, match="formulas in A27 have no saved values"):
        read_pair(ods(saved, ods_row(zero, columns=1)))


def test_libreoffices_own_errors_are_missing_values(saved):
    calc = "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"
    error = f'xmlns:calcext="{calc}" {NUMBER} calcext:value-type="error"'
    with pytest.raises(InputError, match="missing in column 'strength', rows 27 and 28"):
        read_pair(ods(saved, ods_row(error, rows=2)))


def test_a_flag_that_was_computed_as_zero_is_kept(workbook):
    rows = [["hours", "censored"], [5, "=0"], [9, "=1"], [7, "=0"]]
    path = rewrite(
        workbook(data=rows), lambda xml: re.sub(rb"(\d)</f><v[^c]*", rb"\1</f><v>\1</v></", xml)
    )
    assert read_file(path, "single").censored == {"column": 1}


@pytest.mark.parametrize("name", ["removed", "entry"])
def test_an_error_does_not_pass_for_an_empty_cell(workbook, name):
    path = workbook(data=[["hours", name], *([9 + i % 3, 2] for i in range(6)), [8, "#REF!"]])
    with pytest.raises(InputError, match=f"row 8, column '{name}': '#REF!'"):
        read_file(path, "single")


def test_an_error_at_the_end_of_a_sample_is_not_padding(workbook):
    path = workbook(data=[*ROWS, [3, "#VALUE!"]])
    warnings = read_pair(path, choices=Choices(unpaired=True)).warnings
    assert "There is no value in column 'stress', row 4." in warnings
