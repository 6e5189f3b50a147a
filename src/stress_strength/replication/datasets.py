"""Read the two data sets of the replication."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray


class Shasta(NamedTuple):
    """The paper's matrices X1 and X2, with one row for each system, and its stresses T."""

    x1: NDArray[np.float64]
    x2: NDArray[np.float64]
    stress: NDArray[np.float64]


class Dams(NamedTuple):
    """Monthly mean occupancy in order of time. Terkos is the strength and Omerli the stress."""

    year: NDArray[np.int64]
    month: NDArray[np.int64]
    terkos: NDArray[np.float64]
    omerli: NDArray[np.float64]


def read_shasta(path: Path) -> Shasta:
    system, *columns = np.loadtxt(path, delimiter=",", skiprows=1, unpack=True)
    x1, x2, stress = (column.reshape(len(np.unique(system)), -1) for column in columns)
    return Shasta(x1, x2, stress[:, 0])


def read_dams(path: Path) -> Dams:
    """The file that the rule `dams_monthly` writes."""
    year, month, terkos, omerli = np.loadtxt(path, delimiter=",", skiprows=1, unpack=True)
    return Dams(year.astype(np.int64), month.astype(np.int64), terkos, omerli)
