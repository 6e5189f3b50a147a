"""Run the workflow in a folder of the user's choice, from an installed package."""

import os
import subprocess
import sys
from pathlib import Path

from stress_strength.errors import InputError
from stress_strength.replication.pipeline.checksums import sha256
from stress_strength.replication.pipeline.publication import same
from stress_strength.report.ledger import Ledger, copy_together

_PARTS = ("Snakefile", "workflow", "profiles", "config", "data", "notebooks")
_NOT_SHIPPED = {"external", "__pycache__", ".ipynb_checkpoints"}
_OTHER_WAYS_TO_RUN = ("--profile", "--executor", "--jobs", "-j")
_SHORT_LOG = "--logger=stress-strength"


def replicate(directory: Path, snakemake_args: list[str]) -> int:
    """Copy the workflow into `directory`, run it there, and return Snakemake's exit status.

    A file that the user put there or edited is never replaced.
    """
    if sys.platform == "win32":
        raise InputError(
            "replicate needs Linux or macOS. On Windows, run it inside the Windows Subsystem for "
            "Linux (WSL). Nothing was written."
        )
    try:
        if directory.resolve() != project_folder():
            lay_out(directory)
    except OSError as error:
        raise InputError(f"cannot set up {directory}: {error}") from None
    return run_snakemake(directory, snakemake_args)


def project_folder() -> Path:
    """Where the Snakefile is: inside an installed package, or at the top of a checkout."""
    here = Path(__file__).resolve().parent
    return here / "project" if (here / "project").is_dir() else here.parents[2]


def lay_out(directory: Path) -> None:
    """Copy the workflow's files that `directory` lacks, or has in an older version of ours."""
    directory.mkdir(parents=True, exist_ok=True)
    ledger = Ledger(directory)
    shipped = _shipped_files()
    differing = {
        place: file for place, file in shipped.items() if not same(file, directory / place)
    }
    users = [place for place in differing if ledger.is_users(place)]
    if not ledger.file.exists():
        _refuse_another_project(directory, users)
    for place in users:
        print(f"Using your own {directory / place}.", file=sys.stderr)
        is_older = sha256(shipped[place]) not in ledger.written.get(place, [])
        if is_older and place.endswith(("Snakefile", ".smk")):
            print(
                f"  It began as another release's. If the run fails, move it away and make your "
                f"changes again in the new one, which is a copy of {shipped[place]}.",
                file=sys.stderr,
            )
    ledger.announce({place: file for place, file in shipped.items() if place not in users})
    copy_together({place: differing[place] for place in differing if place not in users}, directory)


def run_snakemake(directory: Path, arguments: list[str]) -> int:
    """Run the workflow in `directory`, on all cores unless `arguments` say otherwise."""
    cores = (
        [] if any(word.startswith(_OTHER_WAYS_TO_RUN) for word in arguments) else ["--cores=all"]
    )
    arguments = [_seen_from(directory, word) for word in arguments]
    command = [sys.executable, "-P", "-m", "snakemake", _SHORT_LOG, *cores, *arguments]
    return subprocess.run(command, cwd=directory, check=False).returncode


def _shipped_files() -> dict[str, Path]:
    project = project_folder()
    files = (file for part in _PARTS for file in [project / part, *(project / part).rglob("*")])
    places = (file.relative_to(project) for file in files if file.is_file())
    return {
        place.as_posix(): project / place
        for place in places
        if _NOT_SHIPPED.isdisjoint(place.parts)
    }


def _refuse_another_project(directory: Path, users: list[str]) -> None:
    """Snakemake would run a stranger's Snakefile, and deletes files in results/ to rebuild them."""
    results = directory / "results"
    if "Snakefile" in users or (results.exists() and any(results.iterdir())):
        name = "a Snakefile" if "Snakefile" in users else "a folder results/"
        raise InputError(
            f"{directory} already has {name} that this command did not write. "
            "Nothing was changed; name a new folder."
        )


def _seen_from(directory: Path, word: str) -> str:
    """A configuration file that is named from where the user stands is found from `directory`."""
    option, equals, name = (
        word.rpartition("=") if word.startswith("--configfile") else ("", "", word)
    )
    is_elsewhere = os.path.isfile(name) and not os.path.isfile(directory / name)
    if name.endswith((".yaml", ".yml", ".json")) and is_elsewhere:
        return option + equals + os.path.abspath(name)
    return word
