import csv
from io import StringIO

import pytest

from stress_strength.text.escaping import csv_text, quoted, spreadsheet_text, terminal_text


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-2+3", "@SUM(A1)", " =1", "\t=1", "＝1"])
def test_a_formula_becomes_text(text):
    assert spreadsheet_text(text) == "'" + text


@pytest.mark.parametrize("text", ["-1.5", "+2e-3", "Ömerli", "a=b", ""])
def test_numbers_and_words_stay_as_they_are(text):
    assert spreadsheet_text(text) == text


def test_csv_keeps_one_cell_for_each_value():
    text = csv_text([["a,b", "x\r=1", "=1", -0.5, None, float("nan")]])
    assert list(csv.reader(StringIO(text))) == [["a,b", "x\n=1", "'=1", "-0.5", "", ""]]


def test_control_characters_are_spelt_out():
    assert terminal_text("Ö\x1b[2J\n\u202e") == r"Ö\x1b[2J\n\u202e"
    assert quoted("x" * 99, most=3) == "'xxx...'"
