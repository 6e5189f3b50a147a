"""The examples in the guide, the reference pages and the help do what they show."""

import doctest
import re
from pathlib import Path

import pytest
from typer.main import get_command

from stress_strength.cli.main import app
from stress_strength.examples import NAMES

DOCS = Path(__file__).parents[2] / "docs"
COMMANDS = get_command(app).commands


def page(name):
    return (DOCS / name).read_text(encoding="utf-8")


def follow(run, line):
    """Run a line as a shell would, and give all that it prints."""
    command, _, target = line.removeprefix("stress-strength ").partition(" > ")
    found = run(command)
    if target:
        Path(target).write_text(found.out, encoding="utf-8")
    return found


@pytest.mark.parametrize(
    "name", ["user-guide.md", "command-line.md", "files.md", "requirements.md"]
)
@pytest.mark.slow
def test_a_pages_commands_print_what_it_shows(run, name):
    sessions = "".join(re.findall(r"```console\n(.*?)```", page(name), re.DOTALL))
    steps = re.split(r"^\$ ", sessions, flags=re.MULTILINE)[1:]
    assert steps
    for line, _, shown in (step.partition("\n") for step in steps):
        if line.startswith("cat "):
            Path(line.removeprefix("cat ")).write_text(shown, encoding="utf-8")
            continue
        found = follow(run, line)
        status = 2 if shown.startswith("Error") else 3 if "NOT shown" in shown else 0
        assert found.status == status, found.err
        printed, flags = found.out or found.err, doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
        assert doctest.OutputChecker().check_output(shown.rstrip() + "...", printed, flags), printed


@pytest.mark.slow
def test_the_guides_python():
    result = doctest.testfile(str(DOCS / "user-guide.md"), False, encoding="utf-8")
    assert result.attempted > result.failed == 0


@pytest.mark.parametrize("name", sorted(COMMANDS.keys() - {"replicate", "analyze"}))
@pytest.mark.slow
def test_the_examples_in_a_commands_help_run(run, name):
    shown = run(f"{name} --help").out.replace("\\", "").partition("Examples:")[2]
    examples = COMMANDS[name].help.replace("\\\n", "").partition("Examples:")[2].strip()
    assert f"stress-strength {name}" in shown
    for line in examples.splitlines():
        found = follow(run, line.strip().replace("1000", "20").replace("999", "19"))
        assert found.status == 0, found.err


@pytest.mark.slow
def test_the_reference_names_every_command_option_and_key(run):
    document = run("system shasta.csv --s 2 --separate-shape --json").json
    [fit] = document["fits"]
    options = {opt for command in COMMANDS.values() for p in command.params for opt in p.opts}
    names = {*COMMANDS, *document, *fit, *fit["tests"], *(o for o in options if o[0] == "-")}
    assert names - set(re.findall(r"`([\w-]+)", page("command-line.md"))) == set()


@pytest.mark.parametrize("name", ["", *COMMANDS])
def test_the_help_reads_as_a_command_is_typed(run, name):
    assert re.findall(r"\{[A-Z]+\}|<\w[\w\[\]]*>", run(f"{name} --help").out) == []


def test_the_help_lists_every_example(run):
    assert set(NAMES) <= set(run("example --help").out.split())
