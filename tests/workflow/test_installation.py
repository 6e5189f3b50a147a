"""Install the package as a user would, with nothing but its declared dependencies."""

import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

REPOSITORY = Path(__file__).parents[2]
RECORD = "data/external/AllDams.rda"

pytestmark = [pytest.mark.installation, pytest.mark.rebuilds]


def run(*command, cwd):
    clean = {key: value for key, value in os.environ.items() if not key.startswith("PYTHON")}
    done = subprocess.run(
        list(map(str, command)), cwd=cwd, env=clean, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-6000:]
    return done.stdout


@pytest.fixture
def source(checkout):
    for name in ["pyproject.toml", "README.md", "LICENSE", ".gitignore"]:
        if (REPOSITORY / name).exists():
            shutil.copy(REPOSITORY / name, checkout.root)
    return checkout.root


def install(requirement, folder):
    """The `stress-strength` command of a new environment, once every analysis has run in it."""
    run(sys.executable, "-m", "venv", "environment", cwd=folder)
    pip = [folder / "environment/bin/pip", "install", "--quiet", "--no-compile"]
    run(*pip, "--constraint", REPOSITORY / "requirements.txt", requirement, cwd=folder)
    command = folder / "environment/bin/stress-strength"
    for name in ["pair", "shasta"]:
        (folder / f"{name}.csv").write_text(run(command, "example", name, cwd=folder))
    for arguments in [
        "pair pair.csv --report page",
        "system shasta.csv --s 2",
        "margin pair.csv --column stress",
        "compare pair.csv",
    ]:
        assert json.loads(run(command, *arguments.split(), "--json", cwd=folder))["fits"]
    exponentials = ["--strength", "weibull:a=1,b=1", "--stress", "weibull:a=3,b=1"]
    answer = json.loads(run(command, "reliability", *exponentials, "--json", cwd=folder))
    assert answer["reliability"] == pytest.approx(0.75)
    return command


def test_a_wheel_built_from_the_sdist_runs_every_command(source, quick_build, tmp_path):
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, cwd=source)
    [wheel] = tmp_path.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        assert "stress_strength/py.typed" in archive.namelist()
        assert "snakemake_logger_plugin_stress_strength/__init__.py" in archive.namelist()
        assert not [name for name in archive.namelist() if "AllDams" in name]
    command = install(wheel, tmp_path)
    if (source / RECORD).exists():
        (tmp_path / "my run/data/external").mkdir(parents=True)
        shutil.copy(source / RECORD, tmp_path / "my run" / RECORD)
    shutil.rmtree(source)
    run(command, "replicate", "my run", "--configfile", "config/quick.yaml", cwd=tmp_path)
    assert quick_build.differences(tmp_path / "my run/results/quick") == []


def test_an_install_from_a_git_url_runs_every_command(source, tmp_path):
    author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    run("git", "init", cwd=source)
    run("git", "add", ".", cwd=source)
    run("git", *author, "commit", "--no-gpg-sign", "--message", "Everything", cwd=source)
    command = install(f"git+{source.as_uri()}", tmp_path)
    table = "results/quick/tables/cai2023/true_reliability.csv"
    run(command, "replicate", "run", table, "--configfile", "config/quick.yaml", cwd=tmp_path)
    assert "0.5299" in (tmp_path / "run" / table).read_text()
