"""Rows that sum up a table are not observations."""

from functools import partial

import pytest

from stress_strength.io.read import read_file

pytestmark = pytest.mark.usefixtures("as_a_command")

read_pair = partial(read_file, expected="pair", positive=(True, True))


def read(tmp_path, labels):
    rows = [f"{label},{i + 2.5},{i % 3 + 1.5}" for i, label in enumerate(labels)]
    (tmp_path / "a.csv").write_text("\n".join(["id,strength,stress", *rows]), encoding="utf-8")
    return read_pair(tmp_path / "a.csv")


@pytest.mark.parametrize(
    ("labels", "kept", "warning"),
    [
        ([*range(20), "Mean", "SD", "COV"], 20, "'Mean', were not taken for data: rows 22-24"),
        ([*range(20), "Mean", "Std. Dev.", "Min", "N"], 20, "rows 22-25"),
        ([*range(10), "Subtotal", *range(10)], 20, "'Subtotal', were not taken for data: row 12"),
        ([*range(20), "Mean", "Skew"], 20, "not taken for data: rows 22 and 23"),
        ([*range(20), "spare", "Mean"], 21, "'spare' stands out in row 22"),
        ([*"abcdefgh", "Mean", "Skew"], 10, "'Mean' stands out in row 10"),
    ],
)
def test_a_summary_row_is_left_out_or_questioned(tmp_path, labels, kept, warning):
    sample = read(tmp_path, labels)
    assert len(sample.variables["strength"].lower) == kept
    assert warning in " ".join(sample.warnings)


@pytest.mark.parametrize("labels", [[*range(20), "20a"], [*"NSEW" * 5, "N"], [*"ABCDEFGHIJKLMN"]])
def test_ordinary_labels_pass(tmp_path, labels):
    sample = read(tmp_path, labels)
    assert (len(sample.variables["strength"].lower), sample.warnings) == (len(labels), [])
