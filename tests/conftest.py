"""Scratch copies of the repository in which tests run the workflow, and the two data sets."""

import fcntl
import os
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest
import yaml

REPOSITORY = Path(__file__).parents[1]
RECORD = Path("data/external/AllDams.rda")
SOURCES = ["Snakefile", "workflow", "profiles", "config", "data", "notebooks", "src"]
QUIET = ["--disable-background-networking", "--disable-component-update", "--no-first-run"]
COMMITTED = ["tables", "figures", "docs"]
# A test that uses one of these fixtures, directly or not, gets the mark.
MARKED_BY_FIXTURE = {
    "dam_record": {"dam_record", "checkout", "quick_build"},
    "slow": {"checkout", "quick_build", "toy_sources", "browser"},
}

# Snakemake's SLURM plugin runs `scontrol` at every start, which searches the network for a cluster
# where SLURM is installed but not configured. Tests talk to no cluster but their own.
os.environ["SLURM_CONF"] = os.devnull
# `make test ARGS=...` hands its variables and options down, to any `make` that a test runs.
for name in ["ARGS", "MAKEFLAGS", "MFLAGS", "MAKELEVEL", "MAKEOVERRIDES"]:
    os.environ.pop(name, None)


@dataclass
class Checkout:
    """A copy of the repository, with its own source. It never tries the dam record's address."""

    root: Path
    config: str = "quick"

    @classmethod
    def create(cls, root):
        root.mkdir()
        for name in SOURCES + COMMITTED:
            if (REPOSITORY / name).is_dir():
                shutil.copytree(REPOSITORY / name, root / name)
            elif (REPOSITORY / name).exists():
                shutil.copy(REPOSITORY / name, root)
        checkout = cls(root)
        checkout.configure("default", dams={"url": None})
        return checkout

    @property
    def results(self):
        return self.root / "results/quick"

    def files(self, *folders):
        """The bytes and the time of every file under `folders`."""
        found = (file for folder in folders for file in (self.root / folder).rglob("*"))
        return {
            file.relative_to(self.root).as_posix(): (file.read_bytes(), file.stat().st_mtime_ns)
            for file in found
            if file.is_file()
        }

    def copy(self, root):
        """Another checkout in the same state, which Snakemake finds as up to date as this one."""
        return Checkout(shutil.copytree(self.root, root), self.config)

    def differences(self, other):
        """The tables and figures under the folder `other` that are not our quick ones, exactly."""
        ours, theirs = _contents(self.results), _contents(other)
        assert ours
        return sorted(name for name in ours | theirs if ours.get(name) != theirs.get(name))

    def configure(self, name="quick", **changes):
        """Lay `changes` over config/NAME.yaml, section by section."""
        path = self.root / f"config/{name}.yaml"
        settings = _laid_over(yaml.safe_load(path.read_text(encoding="utf-8")), changes)
        path.write_text(yaml.safe_dump(settings, sort_keys=False), encoding="utf-8")

    def command(self, *arguments, config=None, cores=2):
        config = config or self.config
        options = ["--configfile", f"config/{config}.yaml"] if config != "default" else []
        return [sys.executable, "-m", "snakemake", *options, f"--cores={cores}", *arguments]

    def snakemake(self, *arguments, check=True, **options):
        """Run Snakemake, by default under `self.config`. All that it says is in `.stdout`."""
        run = subprocess.run(
            self.command(*map(str, arguments), **options),
            cwd=self.root,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        assert run.returncode == 0 or not check, run.stdout[-6000:]
        return run


def _contents(folder):
    endings = {".csv", ".md", ".tex", ".pdf", ".png"}
    files = [*folder.glob("tables/**/*"), *folder.glob("figures/**/*")]
    return {str(f.relative_to(folder)): f.read_bytes() for f in files if f.suffix in endings}


def _laid_over(settings, changes):
    if not (isinstance(settings, dict) and isinstance(changes, dict)):
        return changes
    return settings | {key: _laid_over(settings.get(key), new) for key, new in changes.items()}


@pytest.fixture
def checkout(tmp_path):
    """A copy in which nothing has been built. Its path has a space, as users' paths do."""
    return Checkout.create(tmp_path / "a checkout")


@pytest.fixture(scope="session")
def new_checkout(tmp_path_factory):
    """Makes such a copy for a fixture that outlives one test."""
    return lambda: Checkout.create(tmp_path_factory.mktemp("session") / "a checkout")


@pytest.fixture(scope="session")
def quick_build(tmp_path_factory):
    """The whole graph under config/quick.yaml, built once. Tests only read it."""
    shared = tmp_path_factory.getbasetemp()
    if "PYTEST_XDIST_WORKER" in os.environ:
        shared = shared.parent
    root, output = shared / "quick build", shared / "quick build.log"
    with (shared / "quick build.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not root.exists():
            run = Checkout.create(root).snakemake(check=False)
            output.write_text(f"{run.stdout}\nexit status {run.returncode}", encoding="utf-8")
    said = output.read_text(encoding="utf-8")
    assert said.endswith("exit status 0"), said[-6000:]
    return Checkout(root)


@pytest.fixture
def built_checkout(quick_build, tmp_path):
    """A copy of the quick build that a test may change and run again."""
    return quick_build.copy(tmp_path / "a built checkout")


@pytest.fixture(scope="session")
def dam_record():
    if not (REPOSITORY / RECORD).exists():
        pytest.skip(f"the dam record is not at {RECORD}; `make` downloads it")
    return REPOSITORY / RECORD


@pytest.fixture(scope="session")
def dams(dam_record, tmp_path_factory):
    """The 95 monthly means: `.year`, `.month`, `.terkos`, `.omerli`."""
    from stress_strength.replication.dam_record import write_monthly_means
    from stress_strength.replication.datasets import read_dams

    monthly = tmp_path_factory.mktemp("dams") / "monthly.csv"
    write_monthly_means(record=dam_record, monthly=monthly)
    return read_dams(monthly)


@pytest.fixture(scope="session")
def shasta():
    """The paper's data: `.x1` and `.x2` (6 × 5), and `.stress`."""
    from stress_strength.replication.datasets import read_shasta

    return read_shasta(REPOSITORY / "data/shasta/shasta.csv")


@pytest.fixture(scope="module")
def browser():
    sync_api = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("there is no `chromium` on PATH; install it to test the report in a browser")
    with sync_api.sync_playwright() as playwright:
        running = playwright.chromium.launch(
            executable_path=chromium, args=QUIET, chromium_sandbox=os.geteuid() != 0
        )
        yield running
        running.close()


def pytest_addoption(parser):
    parser.addoption(
        "--quick", action="store_true", help="leave out the slow tests, unless -m names `slow`"
    )


def pytest_configure(config):
    chosen = config.option.markexpr
    if config.option.quick and not re.search(r"\bslow\b", chosen):
        config.option.markexpr = f"({chosen}) and not slow" if chosen else "not slow"


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Mark the tests by their fixtures, before -m selects among them."""
    for item in items:
        for mark, fixtures in MARKED_BY_FIXTURE.items():
            if not fixtures.isdisjoint(item.fixturenames):
                item.add_marker(mark)
