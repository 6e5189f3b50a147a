"""The command line as a user runs it, start-up and reading included."""

import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np
from draws import true_system

from stress_strength import Clayton, Gaussian, ModifiedWeibull, Normal, Pair
from stress_strength.replication.dam_record import write_monthly_means

DAM_RECORD = Path(__file__).parents[1] / "data/external/AllDams.rda"

# A child's peak memory counts that of the process it was forked from, so a small one starts it.
_METER = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def cost(*arguments: object) -> Cost:
    """Wall time and peak resident memory of one `stress-strength` command."""
    command = [sys.executable, "-m", "stress_strength", *map(str, arguments)]
    began = time.perf_counter()
    run = subprocess.run(
        [sys.executable, "-S", "-c", _METER, *command], capture_output=True, text=True
    )
    seconds = time.perf_counter() - began
    if run.returncode:
        sys.exit(run.stderr)
    return Cost(seconds, int(run.stdout) / (2**20 if os.uname().sysname == "Darwin" else 2**10))


def simulated_file(folder: Path, rows: int) -> Path:
    pair = Pair(ModifiedWeibull(0.75, 1.5, 0.6), ModifiedWeibull(1.2, 0.5, 0.9), Clayton(3))
    return _write(pair, rows, folder / f"pair-{rows}.csv")


def normal_file(folder: Path, rows: int) -> Path:
    """Many candidates fit such data about equally well, so `analyse` has much to do."""
    pair = Pair(Normal(500, 20), Normal(440, 30), Gaussian(0.3))
    return _write(pair, rows, folder / f"normal-{rows}.csv")


def minima_file(folder: Path, systems: int) -> Path:
    first, second, stress = true_system(Clayton).sample(systems, seed=1)
    path, values = folder / "minima.csv", np.column_stack([np.minimum(first, second), stress])
    np.savetxt(path, values, "%.9g", ",", header="z1,z2,z3,z4,stress", comments="")
    return path


def _write(pair: Pair, rows: int, path: Path) -> Path:
    values = np.column_stack(pair.sample(rows, seed=1))
    np.savetxt(path, values, "%.9g", ",", header="strength,stress", comments="")
    return path


def dams_file(folder: Path) -> Path | None:
    """The monthly means, in the columns terkos and omerli, if the record is there."""
    if not DAM_RECORD.exists():
        return None
    write_monthly_means(record=DAM_RECORD, monthly=folder / "dams.csv")
    return folder / "dams.csv"
