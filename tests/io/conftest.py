import openpyxl
import pandas as pd
import pytest

from stress_strength.io.memory import margin_data, pair_data, system_data
from stress_strength.io.options import Choices
from stress_strength.io.read import read_file
from stress_strength.text.options import command_line_terms


@pytest.fixture
def saved(tmp_path):
    """Write text or bytes to a file, and give its path."""

    def save(content, encoding="utf-8"):
        path = tmp_path / "data.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return save


@pytest.fixture
def workbook(tmp_path):
    """Write a sheet for each keyword, and give the workbook's path."""

    def save(**sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / "data.xlsx")
        return tmp_path / "data.xlsx"

    return save


@pytest.fixture
def as_a_command():
    """Only the commands read files, so messages about a file name their flags."""
    with command_line_terms():
        yield


@pytest.fixture(params=["file", "frame"])
def read_both(request, saved):
    """Read some columns from a file, and again from the data frame that pandas makes of it."""

    def read(columns, expected="single", **choices):
        path = saved(pd.DataFrame(columns).to_csv(index=False))
        if request.param == "file":
            return read_file(path, expected, choices=Choices(**choices))
        frame = pd.read_csv(path)
        if expected == "single":
            return margin_data(choices.pop("column", None), data=frame, **choices)
        if expected == "system":
            return system_data(frame, {}, **choices)
        if expected.startswith("known"):
            choices[expected.replace("-", "_")] = True
        return pair_data(data=frame, any_layout=expected == "any", **choices)

    return read
