"""Each finding's check on the committed page runs without our package, and prints what we state."""

import re
import sys
from pathlib import Path

import pytest

from stress_strength.replication.dam_record import write_monthly_means

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs/replication.md").read_text(encoding="utf-8")
LABELS = [*(f"C{number}" for number in range(1, 9)), *(f"K{number}" for number in range(1, 7))]
MONTHLY = "results/data/dams_monthly.csv"


@pytest.mark.parametrize(
    "label",
    [pytest.param(x, marks=pytest.mark.slow) if x in ("C5", "C6") else x for x in LABELS],
)
def test_it_prints_the_findings_numbers(label, tmp_path, monkeypatch, capsys, request):
    section = PAGE.partition(f"### {label}. ")[2].partition("\n### ")[0]
    [(code, caveat, stated)] = re.findall(
        r"```python\n(.*?)# We get(.*?): (.*?)\n```", section, re.S
    )
    assert set(re.findall(r"^(?:import|from) (\w+)", code, re.M)) <= {"numpy", "scipy"}

    (tmp_path / "data").symlink_to(ROOT / "data")
    if MONTHLY in code:
        (tmp_path / MONTHLY).parent.mkdir(parents=True)
        write_monthly_means(
            record=request.getfixturevalue("dam_record"), monthly=tmp_path / MONTHLY
        )
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(sys.modules, "stress_strength", None)
    exec(code, {})

    printed = capsys.readouterr().out.split()
    for found, ours in zip(printed, stated.split(), strict=True):
        decimals = len(ours.partition(".")[2])
        # The checks that simulate have Monte Carlo errors of about 7%.
        allowed = {"rel": 0.25} if caveat else {"abs": 10.0**-decimals if decimals else 0}
        assert float(found) == pytest.approx(float(ours), **allowed)
