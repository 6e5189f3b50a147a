"""`make alternative`, and the target `cai_bootstrap_full`, on the quick settings."""

import csv
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import unquote

import pytest

from stress_strength.replication.audit.full_bootstrap import revisions
from stress_strength.replication.audit.table import read_entries
from stress_strength.report.tables import Table

REPOSITORY = Path(__file__).parents[2]
AWKWARD = 'my "copula", it\'s $(here) & `there`.py'


def rows(file):
    return list(csv.DictReader(file.read_text(encoding="utf-8").splitlines()))


def make(checkout, *arguments):
    """Run `make` with this interpreter in the place of the one that it would install."""
    shutil.copy(REPOSITORY / "Makefile", checkout.root)
    tools = [f"BIN={os.path.dirname(sys.executable)}", "READY="]
    run = subprocess.run(
        ["make", *arguments, *tools], cwd=checkout.root, capture_output=True, text=True
    )
    return run.returncode, run.stdout + run.stderr


@pytest.fixture(scope="module")
def rebuilt(quick_build, tmp_path_factory):
    """The quick build, and then a user's copula at the same sizes."""
    checkout = quick_build.copy(tmp_path_factory.mktemp("alternatives") / "a checkout")
    sizes = {"replications": 20, "bootstrap": {"replications": 2, "resamples": 20}}
    checkout.configure(alternatives=sizes)
    source = (REPOSITORY / "tests/released/families/amh.py").read_text(encoding="utf-8")
    # Neither the name of the family nor that of its parameter may matter.
    source = source.replace('"amh"', '"amh<i>"').replace("theta", "kappa")
    (checkout.root / AWKWARD).write_text(source, encoding="utf-8")
    status, said = make(
        checkout, "alternative", f"COPULA={AWKWARD}", "ARGS=--configfile config/quick.yaml"
    )
    assert status == 0, said[-6000:]
    return checkout


def test_a_users_file_gives_the_tables_and_claytons_gives_the_replication(rebuilt):
    """One test, since the workers of a parallel run would each build the fixture."""
    results, folder = rebuilt.results, rebuilt.results / "alternatives"
    claytons = [*folder.glob("clayton/tables/*/*"), *folder.glob("clayton/figures/*/*.png")]
    assert len(claytons) > 4 * 17
    for file in claytons:
        place = file.relative_to(folder / "clayton")
        own = results / place.as_posix().replace("kizilaslan2026", "extended")
        # A LaTeX label has the name of the table's folder.
        assert file.read_bytes().replace(b"tab:kizilaslan2026", b"tab:extended") == own.read_bytes()
        if file.suffix == ".json":
            table, other = Table.read([file]), Table.read([folder / "amh-i-" / place])
            assert (other.columns, len(other.cells)) == (table.columns, len(table.cells))
            assert (other.cells != table.cells) == (file.stem != "diagnostics")
            is_simulated = not file.stem.startswith(("diagnostics", "table6", "dams"))
            assert ("scaled into its range" in other.caption) == is_simulated

    page = (folder / "index.html").read_text(encoding="utf-8")
    assert "amh&lt;i&gt;" in page
    assert "<i>" not in page
    links = re.findall(r'href="(?!data:)([^"]+)"', page)
    assert [link for link in links if not (folder / unquote(link)).is_file()] == []
    taus = {row["copula"]: float(row["tau"]) for row in rows(folder / "alternatives.csv")}
    assert taus == pytest.approx({"clayton": 1 / 2, "amh<i>": 1 / 6}, abs=1e-4)


def test_what_gumbels_minima_do_not_determine_is_left_empty(checkout):
    folder = checkout.results / "alternatives/gumbel/tables/cai2023"
    wanted = [(folder / f"table{n}.csv").relative_to(checkout.root) for n in (1, 6)]
    checkout.snakemake(*wanted)
    for name, filled in {"table1": ["n", "R13", "R24"], "table6": ["R25"]}.items():
        for row in rows(folder / f"{name}.csv"):
            assert {key for key, cell in row.items() if cell} == {
                "row",
                "lambda3",
                "alpha",
                *filled,
            }
    assert {row["theta_4"] for row in rows(folder / "table5.csv")} == {""}


def test_an_unknown_copula_stops_the_run_before_any_job(checkout):
    status, said = make(checkout, "alternative", "COPULA=gumble")
    assert status != 0
    assert "unknown copula 'gumble'" in said
    assert not (checkout.root / "results").exists()


def test_the_full_bootstrap_continues_the_default_builds(built_checkout):
    """With no more replications than the build has bootstrapped, it gives that build's rows."""
    results = built_checkout.results
    built_checkout.configure(cai={"replications": 2})
    built_checkout.snakemake("cai_bootstrap_full")
    full = rows(results / "tables/validation/cai_bootstrap_full.csv")
    own = rows(results / "tables/extended/cai_simulation.csv")
    assert full == [row for row in own if row["row"].startswith("BCI")]

    entries = {entry.key: entry for entry in read_entries(results / "audit/entries.json")}
    revised = revisions(full, entries)
    assert len(revised) == 4 * 3 * 3 * 9
    # Only the table's rounding separates the two.
    assert sum(each.verdict != each.entry.verdict for each in revised) < 10
    far = revisions([row | {"value": "1000", "se": "0.01"} for row in full], entries)
    assert {each.verdict for each in far} == {"differs", "impossible"}
