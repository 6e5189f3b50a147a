"""Choose the estimator for a model and a sample."""

from stress_strength.inference.estimators.estimator import Estimator
from stress_strength.inference.estimators.margins import MARGIN_METHODS
from stress_strength.inference.estimators.minima import MinimaSearch
from stress_strength.inference.estimators.two_step import JointMaximum, TwoStep
from stress_strength.models.model import Model
from stress_strength.models.sample import MINIMUM, Sample

METHODS = (*MARGIN_METHODS, "joint")


def estimator_for(
    model: Model, sample: Sample, method: str = "joint", one_step: bool = False
) -> Estimator:
    """The estimator for samples like `sample`. Only paired values have a two-step "mle"."""
    if MINIMUM in sample.variables:
        return MinimaSearch(model)
    if method == "joint" or (method == "mle" and not sample.is_paired):
        return JointMaximum(model)
    return TwoStep(model, method, one_step)
