import os
import shutil
import subprocess
import sys

import pytest

from stress_strength.replication import verify
from stress_strength.report.tables import Table


def write(folder, name="table1", **changes):
    rows = [{"n": 20, "row": "MLE", "theta": -1.5, "R13": 0.5299} | changes]
    folder.mkdir(exist_ok=True)
    files = [folder / f"{name}.{ending}" for ending in ("csv", "md", "tex")]
    Table.of(rows, caption="Estimates").write(files)


@pytest.mark.parametrize(
    ("committed", "rebuilt", "same"),
    [
        ("0.0001", "0.0000", True),
        ("0.0003", "0.0000", False),
        ("0.5303", "0.5299", True),
        ("0.5309", "0.5299", False),
        ("0.5", "0.5299", False),
        ("$-$0.0001", "0.0000", True),
        ("-0.5299", "0.5299", False),
        ("1.235e+08", "1.236e+08", True),
        ("5000", "5001", False),
        ("", "0.0000", False),
        ("matches", "differs", False),
        ("at most 0.0231 apart", "at most 0.0232 apart", True),
    ],
)
def test_tolerance(committed, rebuilt, same):
    assert verify.agree(committed, rebuilt) == same


def test_each_moved_cell_is_listed_in_each_format(tmp_path, capsys):
    write(tmp_path / "old", R13=0.5529, theta=-1.5001)
    write(tmp_path / "new")
    assert verify.compare(tmp_path / "old", tmp_path / "new", complete=True) == 1
    *moved, _ = capsys.readouterr().out.splitlines()
    assert len(moved) == 3
    assert all(line.endswith("committed '0.5529', rebuilt '0.5299'") for line in moved)
    assert "table1.csv: line 2 (20, MLE), column R13" in moved[0]


def test_missing_rows_and_tables(tmp_path, capsys):
    old, new = tmp_path / "old", tmp_path / "new"
    write(old)
    shutil.copytree(old, new)
    assert verify.compare(old, new, complete=True) == 0
    write(old, "dams")
    assert verify.compare(old, new, complete=True) == 1
    assert verify.compare(old, new, complete=False) == 0
    assert "dams.csv: NOT CHECKED" in capsys.readouterr().out
    assert verify.compare(new, old, complete=False) == 1
    (old / "table1.csv").write_text("n,row,theta,R13\n")
    assert verify.compare(old, new, complete=False) == 1


def test_the_validation_tables_are_not_expected_of_a_rebuild(tmp_path, capsys):
    write(tmp_path / "new")
    shutil.copytree(tmp_path / "new", tmp_path / "old")
    write(tmp_path / "old/validation")
    for complete in (True, False):
        assert verify.compare(tmp_path / "old", tmp_path / "new", complete=complete) == 0
    assert "validation" not in capsys.readouterr().out


def test_make_verify_catches_an_edited_cell(toy):
    table = toy.root / "tables/toy/means.csv"
    table.write_text(table.read_text().replace("2027.0000", "2072.0000"))
    run = subprocess.run(
        [sys.executable, "-m", "stress_strength.replication.verify"],
        cwd=toy.root,
        env=os.environ | {"PYTHONPATH": str(toy.root / "src")},
        capture_output=True,
        text=True,
    )
    assert run.returncode == 1
    [moved] = [line for line in run.stdout.splitlines() if ": line " in line]
    assert moved.startswith("tables/toy/means.csv: line 2")
    assert "committed '2072.0000" in moved
    assert "2072.0000" in table.read_text()
