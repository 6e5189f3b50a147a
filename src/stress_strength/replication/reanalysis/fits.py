"""What the extended analyses share: the models of the two data sets, and quiet fitting."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from stress_strength.api import PairFit, PairModel, SystemModel
from stress_strength.api.results import Estimates
from stress_strength.errors import FitWarning
from stress_strength.replication.datasets import Dams

DAM_NAMES = ("Terkos", "Omerli")
# The paper asks of Shasta that 2 of a system's 5 components hold.
SHASTA_MODEL = SystemModel(s=2)
DAMS_MODEL = PairModel()


@contextmanager
def fit_warnings_held_back() -> Iterator[None]:
    """A decorator for steps. `log_warnings` prints the same texts, and says whose they are."""
    with warnings.catch_warnings(action="ignore", category=FitWarning):
        yield


def log_warnings(analysis: str, *results: Estimates) -> None:
    for text in dict.fromkeys(text for result in results for text in result.warnings):
        print(f"{analysis}: {text}")


def fit_dams(dams: Dams, method: str = "mle", *, by_year: bool = False) -> PairFit:
    return DAMS_MODEL.fit(dams.terkos, dams.omerli, method, group=dams.year if by_year else None)


def percent(level: float) -> str:
    return f"{100 * level:g}%"
