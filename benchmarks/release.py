"""The cost of a bootstrap draw beside that of the first release, which comes from git's history."""

import os
import subprocess
import sys
from pathlib import Path

COMMIT = "1506967"
_HERE = Path(__file__).parent
_ROUNDS = 2
# What is timed, and how many draws of each parent: enough to fill the release's blocks.
WORK = {
    "clayton": ("minima, the paper's model", 1000),
    "gumbel": ("minima, Gumbel", 160),
    "frank": ("minima, Frank", 80),
    "user": ("minima, a user's Clayton", 40),
    "pair": ("pair, the dams' parameters", 1000),
}
_DRAWS = 1000


def unpack(folder: Path) -> Path | None:
    """The release's source, or None in a copy of the project that lacks the history."""
    archive = folder / "release.tar"
    try:
        command = ["git", "archive", f"--output={archive}", COMMIT, "src"]
        subprocess.run(command, cwd=_HERE.parent, check=True, capture_output=True)
    except (OSError, subprocess.CalledProcessError):
        return None
    subprocess.run(["tar", "-xf", archive], cwd=folder, check=True)
    return folder / "src"


def race(work: str, released: Path, size: float) -> tuple[float, float]:
    """The least seconds a draw, then and now, over rounds in which the two take turns."""
    turns = (released, WORK[work][1]), (_HERE.parent / "src", _DRAWS)
    rounds = [[_time(work, source, int(n * size)) for source, n in turns] for _ in range(_ROUNDS)]
    then, now = map(min, zip(*rounds, strict=True))
    return then, now


def _time(work: str, source: Path, draws: int) -> float:
    command = [sys.executable, str(_HERE / "timed_draws.py"), work, str(draws)]
    return float(subprocess.check_output(command, env=os.environ | {"PYTHONPATH": str(source)}))
