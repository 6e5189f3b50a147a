"""Seeded properties of the reader: what is written is read back, and anything else is refused."""

import csv
import faulthandler
import io
import random
import sys
import zipfile
from contextlib import suppress
from math import inf
from pathlib import Path

import pytest

from stress_strength.errors import InputError
from stress_strength.io.read import read_file

TESTS = Path(__file__).parents[1]
SAMPLES = sorted([*(TESTS / "cli/cases").iterdir(), *(TESTS / "io/workbooks").iterdir()])
LAYOUTS = "single", "pair", "known-stress", "system", "any"
WORDS = ["strength", "stress", "status", "count", "removed", "lower", "upper", "system", "x1", "x2"]
WORDS += ["z", "T", "Z_1", "Z_2", "value", "censored", "failed", "load", "id", "", "Mean", "(MPa)"]
CELLS = [*"0011235", "", "", "1.5", "2,5", ">3", "<2", "1..4", "5 MPa", "45%", "-1", "1e308", "NA"]
CELLS += ["inf", "F", "S", "left", "strength", "stress", '"', "1" * 30, "²", "٣", "---", "\0"]


@pytest.fixture(autouse=True)
def _no_hang():
    """End the run with a traceback, since a signal cannot stop a regular expression."""
    faulthandler.dump_traceback_later(600, exit=True, file=sys.__stderr__)
    yield
    faulthandler.cancel_dump_traceback_later()


def random_value(rng, decimal, unit):
    """A cell, and the ends that it stands for."""
    a = rng.randrange(1000, 90000) / 100
    b = round(a + rng.randrange(1, 999) / 100, 2)
    low, high = (f"{end:.2f}".replace(".", decimal) for end in (a, b))
    text, ends = rng.choice(
        [
            *[(low, (a, a))] * 6,
            (rng.choice([">", "≥", "> "]) + low, (a, inf)),
            (f"{low}+", (a, inf)),
            (rng.choice("<≤") + low, (-inf, a)),
            (low + rng.choice(["..", "-", " – "]) + high, (a, b)),
        ]
    )
    return text + unit, ends


def random_table(rng, decimal):
    """Rows of text, and the ends and counts that they stand for."""
    n, unit = rng.randrange(3, 30), rng.choice(["", "", " MPa"])
    columns, ends, counts = {}, {}, [1] * n
    for part, other in ("strength", "capacity"), ("stress", "load"):
        name = rng.choice([part, part.upper(), other, f"{part.title()} (MPa)"])
        columns[name], ends[part] = zip(
            *(random_value(rng, decimal, unit) for _ in range(n)), strict=True
        )
    if rng.random() < 0.5:
        counts = columns[rng.choice(["count", "Qty"])] = [rng.randrange(2, 99) for _ in range(n)]
    if rng.random() < 0.5:
        columns["remark"] = rng.choices(["ok", "Ölçüm", 'a "b"', "x, y; z", "two\nlines", ""], k=n)
    if rng.random() < 0.5:
        columns["date"] = [f"2024-{rng.randrange(1, 13):02}-17" for _ in range(n)]
    names = rng.sample(list(columns), len(columns))
    return [names, *map(list, zip(*map(columns.get, names), strict=True))], ends, counts


def check(data, ends, counts):
    for part, variable in data.variables.items():
        assert tuple(zip(variable.lower, variable.upper, strict=True)) == ends[part]
        assert variable.count.tolist() == counts


def seeds(count):
    """The first is enough between edits."""
    return [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(1, count))]


@pytest.mark.parametrize("seed", seeds(8))
def test_a_random_table_in_a_random_dialect_reads_back_as_written(saved, seed):
    rng = random.Random(seed)
    for _ in range(25):
        rows, ends, counts = random_table(rng, rng.choice(".,"))
        rows[:0] = rng.choice([[], [["Tensile tests"], []]])
        rows.insert(rng.randrange(len(rows) - 1, len(rows) + 1), [])
        text = io.StringIO()
        quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
        dialect = {"delimiter": rng.choice(",;\t|"), "lineterminator": rng.choice(["\n", "\r\n"])}
        csv.writer(text, quoting=quoting, **dialect).writerows(rows)
        encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32"])
        check(read_file(saved(text.getvalue(), encoding), "pair"), ends, counts)


@pytest.mark.slow
def test_a_random_table_in_a_workbook_reads_back_as_written(workbook):
    rng = random.Random(1)
    for _ in range(15):
        rows, ends, counts = random_table(rng, ".")
        for row in rows:
            for column, cell in enumerate(row):
                with suppress(ValueError):
                    row[column] = float(cell) if rng.random() < 0.8 else cell
        check(read_file(workbook(data=rows), "pair"), ends, counts)


def damaged(rng, content):
    content = bytearray(content)
    for _ in range(rng.randrange(1, 5)):
        at = rng.randrange(len(content) + 1)
        content[at : at + rng.choice([0, 1, 1, 9])] = rng.choice(
            [rng.randbytes(1), b"9", b",", b""]
        )
    return bytes(content)


def damaged_sample(rng):
    """A workbook is also damaged inside its archive, where no checksum protects it."""
    content = rng.choice(SAMPLES).read_bytes()
    if not content.startswith(b"PK") or rng.random() < 0.3:
        return damaged(rng, content)
    source, copy = zipfile.ZipFile(io.BytesIO(content)), io.BytesIO()
    with zipfile.ZipFile(copy, "w") as archive:
        for name in source.namelist():
            is_data = name.endswith(("sheet1.xml", "content.xml"))
            archive.writestr(
                name, damaged(rng, source.read(name)) if is_data else source.read(name)
            )
    return copy.getvalue()


def noise(rng):
    start = rng.choice([b"", b"", b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\xff\xfe", b"\xef\xbb\xbf"])
    return start + rng.randbytes(rng.choice([0, 1, 3, 30, 600]))


def nonsense(rng):
    """A table with the names that mean something, over cells that need not suit them."""
    names = rng.choice([[], WORDS[:2], ["system", "z", "stress"], ["Z_1", "Z_2", "T"], ["value"]])
    names = names + rng.sample(WORDS, rng.randrange(4))
    pools = [
        rng.choices(CELLS, k=rng.randrange(1, 4)) + ["1", "2"] * rng.randrange(3) for _ in names
    ]
    rows = [names, *([rng.choice(pool) for pool in pools] for _ in range(rng.randrange(8)))]
    return "\n".join(map(rng.choice(",;\t ").join, rows)).encode()


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("make", [noise, damaged_sample, nonsense])
@pytest.mark.parametrize("seed", seeds(3))
def test_any_bytes_give_sound_data_or_a_message(saved, capfd, make, seed):
    rng = random.Random(seed)
    for _ in range(80):
        try:
            data = read_file(saved(make(rng)), rng.choice(LAYOUTS))
        except InputError as error:
            assert len(str(error).splitlines()) == 1  # noqa: PT017
        else:
            assert all(v.size and (v.lower <= v.upper).all() for v in data.variables.values())
    assert capfd.readouterr().err == ""
