"""docs/studies.md names every key, and its worked example prints what it shows."""

import doctest
import re
import runpy
import sys
from pathlib import Path

import pytest
import yaml

from stress_strength.cli.main import main
from stress_strength.io.study import keys
from stress_strength.io.study.file import read
from stress_strength.report import study

PAGE = (Path(__file__).parents[2] / "docs/studies.md").read_text(encoding="utf-8")
BLOCKS = re.findall(r"^```(\w+)\n(.*?)^```$", PAGE, re.DOTALL | re.MULTILINE)


def test_every_key_and_column_is_explained():
    columns = [name for name in study._COLUMNS if not name.endswith("_se")]
    written = set(re.findall(r"\w+", " ".join(re.findall(r"`([^`\n]+)`", PAGE))))
    assert {*keys._STUDY, *keys._SCHEME, *columns} - written == set()


def test_the_first_file_has_its_eight_designs():
    assert read(yaml.safe_load(BLOCKS[0][1])).checked().cases[-1]["design"] == 8


@pytest.mark.slow
def test_the_worked_example(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "mine", raising=False)
    for language, code in BLOCKS[1:]:
        if named := re.match(r"# (\w+\.\w+)\n", code):
            Path(named[1]).write_text(code, encoding="utf-8")
        elif language == "python":
            Path("block.py").write_text(code, encoding="utf-8")
            runpy.run_path("block.py")
        else:
            for step in re.split(r"^\$ stress-strength ", code, flags=re.MULTILINE)[1:]:
                follow(step, capsys)
    assert r"\label{tab:chen}" in Path("paper/tables/systems-estimates.tex").read_text("utf-8")
    assert Path("shasta/index.html").exists()


def follow(step, capsys):
    line, _, shown = step.partition("\n")
    command, _, target = line.partition(" > ")
    with pytest.raises(SystemExit) as stop:
        main(command.split())
    printed = capsys.readouterr()
    assert stop.value.code == 0, printed.err
    if target:
        Path(target).write_text(printed.out, encoding="utf-8")
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    assert doctest.OutputChecker().check_output(f"{shown.strip()}...", printed.out, flags), printed
