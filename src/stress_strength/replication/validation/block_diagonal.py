"""The vignette's asymptotic interval (K4), as a kind of interval for the coverage study."""

from scipy.special import ndtri

from stress_strength.inference.intervals.kinds import Intervals, Kind
from stress_strength.io.study.cases import Case, Families, design_of
from stress_strength.numerics.arrays import Array
from stress_strength.replication.kizilaslan.block_diagonal import block_diagonal_errors
from stress_strength.studies.procedures import Fitting, Results


def _bound(fits: Intervals, tail: float) -> Array:
    estimates = fits.estimator.model.quantities(fits.scores.point)
    return estimates + ndtri(tail) * block_diagonal_errors(fits.scores)


_TABLE = {"block-diagonal": Kind("likelihood", _bound, "take the margins' fits as independent")}


def simulate(case: Case, replications: range) -> Results:
    design = design_of(case, Families())
    fitting = Fitting(design, intervals=[*_TABLE], level=case["level"], table=_TABLE)
    return fitting.run(replications)
