"""The vignette's fit of the dams under one copula, for the comparison."""

from collections.abc import Sequence
from pathlib import Path

from stress_strength.api import PairModel
from stress_strength.replication.cai import records
from stress_strength.replication.dependence import Dependence
from stress_strength.replication.kizilaslan.examples import load_example
from stress_strength.replication.reanalysis.fits import fit_warnings_held_back, log_warnings


@fit_warnings_held_back()
def fit(
    *, dams: Path, level: float, copula: str, fitted: Path, families: Sequence[Path] = ()
) -> None:
    """The step."""
    under = Dependence.of(copula, families)
    strength, stress = load_example(dams).values
    found = PairModel(copula=under.family).fit(strength, stress, "mle")
    log_warnings(under.name, found)
    lower, upper = found.intervals(level=level)["reliability"]
    row = {
        "copula": under.name,
        "theta": found.distribution.copula.theta,
        "tau": found.distribution.copula.tau(),
        "loglik": found.loglik,
        "R": found.reliability,
        "lower": lower,
        "upper": upper,
    }
    records.write(fitted, row)
