import re
import shutil
from collections import Counter
from pathlib import Path

import pytest

from stress_strength.errors import InputError
from stress_strength.replication.audit.published import (
    Key,
    printed_row,
    published_files,
    read_published,
)

REPOSITORY = Path(__file__).parents[2]
FOLDER = REPOSITORY / "data/published"


@pytest.fixture(scope="module")
def published():
    return read_published(published_files(FOLDER))


@pytest.fixture
def table6(tmp_path):
    (tmp_path / "cai2023").mkdir()
    return Path(shutil.copy(FOLDER / "cai2023/table6.csv", tmp_path / "cai2023"))


def test_every_file_is_read(published):
    assert set(FOLDER.rglob("*.csv")) == set(published_files(FOLDER))
    assert Counter(key.document for key in published) == {"cai2023": 965, "kizilaslan2026": 309}


@pytest.mark.parametrize(
    ("place", "text"),
    [
        (("cai2023", "table3", "n=50", "ACI_Lower", "R24_ignored"), "3.4105"),
        (("cai2023", "table2", "n=80", "BCI_Length", "lambda1"), "1.0204"),
        (("cai2023", "table5", "1,2,4,3", "ER", "theta_8"), "0.5906"),
        (("cai2023", "true_reliability", "7,4,4,3", "theta=2", "R24"), "0.6420"),
        (("cai2023", "diagnostics", "", "T", "alpha"), "7.5439"),
        (("kizilaslan2026", "dams_bootstrap_mle", "", "lower", "a2"), "0.0127"),
        (("kizilaslan2026", "reference_values", "", "help", "R_monte_carlo"), "0.8799547"),
    ],
)
def test_slips_and_digits_are_kept(published, place, text):
    assert published[Key(*place)].text == text


def test_a_row_by_column(published):
    assert printed_row(published, "table1", "ER", "n=50")["alpha"] == 0.0492


@pytest.mark.parametrize(
    ("old", "new", "line", "says"),
    [
        (b"5.1043", b"5,1043", 4, "expected 8 cells"),
        (b"5.1043", b"", 4, "lambda1 is ''"),
        (b"5.1043", b"nan", 4, "not a number"),
        (b"5.1043", b"5. 1043", 4, "not a number"),
        (b"5.1043", b"5.1\xff43", 4, "UTF-8"),
        (b"5.1043", b'"5.1043', 4, "not CSV"),
        (b"ACI_Upper", b"ACI_Lower", 4, "expected ['ACI_Upper']"),
        (b"lambda2", b"lamda2", 1, "lamda2"),
        (b"R25_ignored", b"R25_ignored,note", 1, "expected 8 cells"),
        (b"0.2872\n", b"0.2872\nMLE,1.0\n", 9, "no more rows"),
    ],
)
def test_a_malformed_file_is_named_with_its_line(table6, old, new, line, says):
    table6.write_bytes(table6.read_bytes().replace(old, new))
    with pytest.raises(InputError, match=rf"table6\.csv, line {line}: .*{re.escape(says)}"):
        read_published([table6])


@pytest.mark.parametrize("kept", [0, 1, 7])
def test_a_file_cut_short_is_refused(table6, kept):
    table6.write_bytes(b"".join(table6.read_bytes().splitlines(keepends=True)[:kept]))
    with pytest.raises(InputError, match=f"line {kept + 1}: .*the file ends"):
        read_published([table6])


def test_a_byte_order_mark_and_windows_line_ends_change_nothing(table6):
    before = read_published([table6])
    table6.write_bytes(b"\xef\xbb\xbf" + table6.read_bytes().replace(b"\n", b"\r\n") + b"\r\n")
    assert read_published([table6]) == before


def test_no_estimate_can_start_from_a_printed_number():
    source = REPOSITORY / "src/stress_strength"
    readers = {
        file.relative_to(source).parent.as_posix()
        for file in source.rglob("*.py")
        if re.search(r"read_published|data/published/", file.read_text(encoding="utf-8"))
        # These figures draw the printed intervals beside ours, and estimate nothing.
        and file != source / "replication/reanalysis/figures.py"
    }
    assert readers == {"replication/audit", "replication/kizilaslan/findings"}


def test_a_malformed_file_stops_the_run(built_checkout):
    file = built_checkout.root / "data/published/cai2023/table1.csv"
    file.write_text(file.read_text().replace("0.6994", "O.6994"))
    run = built_checkout.snakemake("audit", check=False)
    assert run.returncode != 0
    assert "data/published/cai2023/table1.csv, line 3: lambda1 is 'O.6994'" in run.stdout
