"""The rule files need only Snakemake's manual, apart from the one that holds its internals."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
INTERNALS = ROOT / "workflow/rules/common/internals.smk"
RULE_FILES = [ROOT / "Snakefile", *sorted(ROOT.glob("workflow/**/*.smk"))]
# Of the object `workflow`, we take `basedir` alone to be public. `rules.NAME.rule` is a way round.
INTERNAL = re.compile(
    r"(?<![\w/.-])workflow\.(?!basedir\b|md\b)\w+"
    r"|getattr\(workflow\b"
    r"|\brules\.\w+\.rule\b"
    r"|\.snakemake/(?!log)\w+"
    r"|(?:from|import) snakemake\b(?!\.(?:utils|exceptions) import)"
)
RULE = re.compile(r"^( *)(use )?rule (?:\w+ as )?(\w+)(?: with)?:\n((?:\1 +.*\n)+)", re.MULTILINE)
RULES = [found for file in RULE_FILES for found in RULE.finditer(file.read_text(encoding="utf-8"))]


def test_one_file_alone_touches_snakemakes_internals():
    files = [*RULE_FILES, *ROOT.glob("src/**/*.py")]
    uses = {file: INTERNAL.findall(file.read_text(encoding="utf-8")) for file in files}
    assert uses.pop(INTERNALS)
    assert {file: found for file, found in uses.items() if found} == {}


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule[3])
def test_a_rule_states_its_log_its_benchmark_and_where_it_runs(rule):
    _, is_derived, name, body = rule.groups()
    if is_derived or "STEP" in body:
        [log] = re.findall(r'log_file\("(.+)"\)', body)
        assert re.findall(r'benchmark_file\("(.+)"\)', body) == [log]
        assert log == name or "{" in log
    assert is_derived or ("localrule: True" in body) != ("runtime=" in body)
