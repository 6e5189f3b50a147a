"""Compare what a program gets today with what it got from the release. See README.md."""

import json
import math
import os
import runpy
import shutil
import sys
import tarfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import stress_strength

HERE = Path(__file__).parent
RELEASED_TREE = os.environ.get("RECORD_FROM")


def plain(value):
    """`value` in JSON's types, to ten digits, with NaN as None."""
    if isinstance(value, pd.DataFrame):
        value = value.to_dict("list")
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, float):
        return None if math.isnan(value) else float(f"{value:.10g}")
    return value


def differences(now, then, tolerance, place=""):
    """Each recorded value that is gone or has moved. A mapping may have gained keys."""
    if isinstance(then, dict) and isinstance(now, dict):
        for key, item in then.items():
            if key in now:
                yield from differences(now[key], item, tolerance, f"{place}/{key}")
            else:
                yield f"{place}/{key} is gone"
    elif isinstance(then, list) and isinstance(now, list) and len(now) == len(then):
        for index, pair in enumerate(zip(now, then, strict=True)):
            yield from differences(*pair, tolerance, f"{place}/{index}")
    elif isinstance(then, float) and type(now) in (int, float):
        if not math.isclose(now, then, **tolerance):
            yield f"{place} was {then}, and is {now}"
    elif now != then or type(now) is not type(then):
        yield f"{place} was {then!r}, and is {now!r}"


def record(file, key, values):
    source = Path(stress_strength.__file__).resolve()
    assert source.is_relative_to(Path(RELEASED_TREE).resolve()), f"{source} is not the release"
    entries = json.loads(file.read_text(encoding="utf-8")) if file.exists() else {}
    lines = [
        f"{json.dumps(name)}: {json.dumps(entry)}"
        for name, entry in sorted((entries | {key: values}).items())
    ]
    file.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


@pytest.fixture
def held(request):
    """`held(name=value, ...)` asserts that each value is as it was in the release.

    The default tolerance suits the end of a search. A formula or a sample is given a tighter one.
    """
    file = request.path.parent / "recorded" / f"{request.path.stem.removeprefix('test_')}.json"

    def compare(rel_tol=1e-3, abs_tol=1e-6, **values):
        tolerance, moved = {"rel_tol": rel_tol, "abs_tol": abs_tol}, []
        for name, value in plain(values).items():
            key = f"{request.node.name.removeprefix('test_')}: {name}"
            if RELEASED_TREE:
                record(file, key, value)
            then = json.loads(file.read_text(encoding="utf-8"))[key]
            moved += differences(value, then, tolerance, name)
        assert not moved, "\n".join(moved)

    return compare


@pytest.fixture(scope="session")
def pairs():
    """The release's example of 100 pairs, with their batches."""
    return pd.read_csv(HERE / "stored/pair.csv")


@pytest.fixture(scope="session")
def systems():
    """The release's example of six systems, with a row for each component."""
    return pd.read_csv(HERE / "stored/shasta.csv")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The working folder, which holds the two examples and the family files."""
    monkeypatch.chdir(tmp_path)
    for file in [*HERE.glob("stored/*.csv"), *HERE.glob("families/*.py")]:
        shutil.copy(file, tmp_path)
    return tmp_path


@dataclass
class Finished:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)


@pytest.fixture
def command(folder, capfd, monkeypatch):
    """Run `python -m stress_strength LINE`, in this process so as to import the library once."""

    def run(line, *words):
        monkeypatch.setattr(sys, "argv", ["stress-strength", *line.split(), *words])
        with pytest.raises(SystemExit) as stop:
            runpy.run_module("stress_strength", run_name="__main__")
        return Finished(stop.value.code or 0, *capfd.readouterr())

    return run


@pytest.fixture
def unpack(folder):
    """Put the folders of stored/NAME.tar.xz in the working folder."""

    def extract(name):
        with tarfile.open(HERE / f"stored/{name}.tar.xz") as archive:
            archive.extraction_filter = getattr(tarfile, "data_filter", None)  # Python 3.11.4
            archive.extractall(folder)

    return extract


@pytest.fixture
def study(unpack, folder):
    """The release's `replicate` folder. Its settings never download the dam record."""
    unpack("replicate")
    return folder / "study"
