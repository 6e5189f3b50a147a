"""A distribution of SciPy's whose parameters are known, as a margin."""

from typing import Any, Self

import numpy as np

from stress_strength.errors import InputError
from stress_strength.margins.base import Margin
from stress_strength.margins.scipy_family import PREFIX, scipy_family
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.logspace import log_cumulative_hazard_of_tails


class ScipyVariable(Margin):
    """A random variable of SciPy's newer kind, such as a `Mixture`. It has nothing to fit."""

    parameters = {}
    positive = False

    def __init__(self, variable: Any) -> None:
        self.variable = variable
        self.name = f"{PREFIX}{type(variable).__name__}"  # type: ignore[misc]
        # SciPy does not refuse invalid parameters, but answers every question with NaN.
        with np.errstate(all="ignore"):
            answers = np.broadcast_arrays(*variable.support(), variable.cdf(0.0))
        if answers[0].size != 1:
            raise InputError(
                f"the parameters of {self.name} are arrays, which make {answers[0].size} "
                "distributions; give one number for each parameter, and loop over the others"
            )
        if np.isnan(answers).any():
            raise InputError(
                f"SciPy does not accept the parameters of this {self.name}; check that each is in "
                "its range, such as a standard deviation above 0"
            )

    def __repr__(self) -> str:
        return repr(self.variable)

    def take(self, rows: Any) -> Self:
        return self

    def support(self) -> tuple[Any, Any]:
        return self.variable.support()

    def log_cumulative_hazard_at(self, t: Array) -> Array:
        return log_cumulative_hazard_of_tails(self.variable.logcdf(t), self.variable.logccdf(t))

    def log_density_at(self, t: Array) -> Array:
        return self.variable.logpdf(t)


def as_margin(distribution: Any) -> Any:
    """A distribution of SciPy's with known parameters as a `Margin`.

    Parameters
    ----------
    distribution : object
        A frozen continuous distribution, such as ``scipy.stats.norm(500, 20)``, or a random
        variable, such as ``scipy.stats.Normal(mu=500, sigma=20)``.

    Returns
    -------
    object
        The margin. Anything else is returned as it is, for the caller to accept or refuse.
    """
    if isinstance(distribution, Margin | type):
        return distribution
    from scipy import stats

    if isinstance(getattr(distribution, "dist", None), stats.rv_continuous):
        order = scipy_family(distribution.dist, with_loc=True).parameters
        named = dict(zip(order, distribution.args, strict=False)) | distribution.kwds
        return scipy_family(distribution.dist)(**named)
    kinds = {kind.__name__ for kind in type(distribution).__mro__}
    if kinds & {"ContinuousDistribution", "Mixture"}:
        return ScipyVariable(distribution)
    return distribution
