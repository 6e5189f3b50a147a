import json
from dataclasses import dataclass

import pytest

from stress_strength.cli.main import main
from stress_strength.examples import NAMES, example_path


def _refuse(constant):
    raise AssertionError(f"{constant} is not JSON")


@dataclass
class Run:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out, parse_constant=_refuse)

    @property
    def fit(self):
        [only] = self.json["fits"]
        return only


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Run a command line, in a folder that holds each example as NAME.csv."""
    monkeypatch.chdir(tmp_path)
    for name in NAMES:
        (tmp_path / f"{name}.csv").write_bytes(example_path(name).read_bytes())

    def command(line, *more):
        with pytest.raises(SystemExit) as stop:
            main([*line.split(), *more])
        return Run(stop.value.code, *capsys.readouterr())

    return command


@pytest.fixture
def save(tmp_path):
    """Write columns, given by name, to data.csv."""

    def write(**columns):
        rows = [columns, *zip(*columns.values(), strict=True)]
        text = "".join(",".join(map(str, row)) + "\n" for row in rows)
        (tmp_path / "data.csv").write_text(text, encoding="utf-8")

    return write
