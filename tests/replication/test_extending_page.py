"""Follow docs/extending.md, block by block, in a checkout with the quick build."""

import csv
import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy.stats import exponweib

from stress_strength import MarginModel
from stress_strength.copulas import copula_families, find_copula
from stress_strength.margins import find_margin
from stress_strength.testing import check_copula

pytestmark = pytest.mark.skipif(
    "amh" in copula_families(),
    reason="the page's copula has been made a built-in one",
)

PAGE = Path(__file__).parents[2] / "docs/extending.md"
BLOCKS = re.findall(r"^```(\w+)\n(.*?)^```$", PAGE.read_text(encoding="utf-8"), re.S | re.M)
FILES = {named[1]: code for _, code in BLOCKS if (named := re.match(r"# (\w+\.(py|yaml))\n", code))}

# What the installed command runs, so that the test needs only this interpreter.
COMMAND = 'stress-strength() { python -m stress_strength "$@"; }\n'


def follow(root):
    """Save each file, run every other block, and return all that they print."""
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    for name, code in FILES.items():
        (root / name).write_text(code, encoding="utf-8")
    printed = []
    for language, code in BLOCKS:
        if code in FILES.values():
            continue
        program = {"python": [sys.executable], "sh": ["bash", "-e"]}[language]
        run = subprocess.run(
            [*program, "-c", COMMAND + code if language == "sh" else code],
            cwd=root,
            env=os.environ | {"PATH": path},
            capture_output=True,
            text=True,
        )
        assert run.returncode == 0, f"{code}\n{run.stdout[-3000:]}\n{run.stderr[-3000:]}"
        printed.append(run.stdout)
    return "\n".join(printed)


def rows(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


@pytest.mark.rebuilds
def test_the_page_leads_from_nothing_to_rows_in_the_tables(built_checkout, quick_build):
    printed = follow(built_checkout.root)
    before, after = quick_build.results / "tables", built_checkout.results / "tables"

    for table in before.glob("extended/*_copulas.csv"):
        by_name = {row["copula"]: row for row in rows(after / "extended" / table.name)}
        added = by_name.pop("amh")
        assert float(added["lower"]) < float(added["R"]) < float(added["upper"])
        assert float(added["loglik"]) > float(by_name["independence"]["loglik"])
        assert list(by_name.values()) == rows(table)
    assert re.search(r"^amh,1\.000,0\.333,.*,theta$", printed, re.M)

    studies = rows(after / "extended/studies.csv")
    own = {row["fitted"]: row for row in studies if row["study"] == "amh-pair"}
    assert list(own) == ["amh", "clayton", "independence"]
    assert abs(float(own["amh"]["bias"])) < 4 * float(own["amh"]["bias_se"])
    others = [row for row in studies if row["study"] != "amh-pair"]
    assert others == rows(before / "extended/studies.csv")

    replication = [*before.glob("cai2023/*.csv"), *before.glob("kizilaslan2026/*.csv")]
    assert len(replication) >= 15
    for table in replication:
        assert (after / table.relative_to(before)).read_bytes() == table.read_bytes()


@pytest.fixture
def saved(tmp_path):
    def save(name, old="", new=""):
        (tmp_path / name).write_text(FILES[name].replace(old, new), encoding="utf-8")
        return [tmp_path / name]

    return save


@pytest.mark.parametrize("theta", [-1, -0.3, 0.5, 0.99])
def test_the_pages_copula_has_the_known_kendalls_tau(saved, theta):
    expected = 1 - 2 * (theta + (1 - theta) ** 2 * np.log1p(-theta)) / (3 * theta**2)
    assert find_copula("amh", saved("amh.py"))(theta).tau() == pytest.approx(expected, abs=1e-5)


@pytest.mark.slow
def test_a_slip_in_the_pages_density_fails_the_check(saved):
    with pytest.raises(AssertionError, match="density"):
        check_copula(find_copula("amh", saved("amh.py", "t * (1 + t)", "t * (1 - t)")))


def test_the_pages_margin_is_fitted_as_scipy_fits_it(saved):
    x = exponweib(12, 1, scale=250).rvs(200, random_state=1)
    alpha, _, _, scale = exponweib.fit(x, 12, fc=1, floc=0, scale=250)
    fit = MarginModel(find_margin("genexp", saved("genexp.py"))).fit(x)
    assert fit.parameters == pytest.approx({"alpha": alpha, "rate": 1 / scale}, rel=1e-4)


@pytest.mark.slow
def test_the_pages_second_copula_passes_the_checks_and_holds_the_first(saved):
    bb10, amh = (find_copula(name, saved(f"{name}.py")) for name in ("bb10", "amh"))
    check_copula(bb10)
    assert bb10(theta=1, delta=0.6).tau() == pytest.approx(amh(0.6).tau(), abs=1e-6)
