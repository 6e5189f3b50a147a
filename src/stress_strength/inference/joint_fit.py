"""Maximise the whole likelihood, and choose the estimator for a model and a sample."""

from stress_strength.copulas import Independence
from stress_strength.inference.criteria import MARGIN_METHODS
from stress_strength.inference.edges import up_to_edges
from stress_strength.inference.estimator import TOLERANCE, TOLERANCE_OF_A_DRAW, Estimator, maximise
from stress_strength.inference.margin_fit import can_be_fitted
from stress_strength.inference.minima_fit import MinimaSearch
from stress_strength.inference.two_step import TwoStep
from stress_strength.models.likelihood import Likelihood
from stress_strength.models.model import COPULA, Model
from stress_strength.models.sample import MINIMUM, Sample
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.newton import Minimum

METHODS = (*MARGIN_METHODS, "joint")


class JointMaximum(Estimator):
    """Searched from the two-step estimate, which without dependence is already the maximum."""

    def fit(self, sample: Sample, start: Array | None = None) -> Minimum:
        found = TwoStep(self.model).fit(sample, start)
        if self.model.parts[COPULA].family is Independence:
            return found
        likelihood, first = Likelihood(self.model, sample), found.point
        tolerance = TOLERANCE if start is None else TOLERANCE_OF_A_DRAW
        found = up_to_edges(likelihood, first, maximise(likelihood, first, tolerance=tolerance))
        return found._replace(converged=found.converged & can_be_fitted(self.model, sample))


def estimator_for(
    model: Model, sample: Sample, method: str = "joint", one_step: bool = False
) -> Estimator:
    """The estimator for samples like `sample`. Only paired values have a two-step "mle"."""
    if MINIMUM in sample.variables:
        return MinimaSearch(model)
    if method == "joint" or (method == "mle" and not sample.is_paired):
        return JointMaximum(model)
    return TwoStep(model, method, one_step)
