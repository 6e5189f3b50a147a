"""Fit one sample, and keep what its intervals, bootstrap and tests all need."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from stress_strength.data.arguments import choice
from stress_strength.errors import FitError
from stress_strength.families import Range
from stress_strength.inference.caveats.margins import cause_of_failure, lost_formulas
from stress_strength.inference.constraints import parameter_names
from stress_strength.inference.estimators.estimator import Estimator
from stress_strength.margins import Weibull
from stress_strength.models.model import COPULA, Model
from stress_strength.models.sample import Sample
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.quadrature import PRECISE


class Solution(NamedTuple):
    """An estimator, a batch of one sample, and the point that it found there."""

    estimator: Estimator
    sample: Sample
    point: Array

    @property
    def fitted(self) -> Any:
        """The `Pair` or `System` at the estimates or, if the model has no R, its one margin."""
        model = self.estimator.model
        joint = model.at(self.point).take(0)
        if model.rules:
            return model.rules["reliability"](joint)
        return joint.margins[model.margins[0]]

    def estimates(self) -> Array:
        """The model's quantities. One that has left a float's range is not known to be 0 or ∞."""
        model = self.estimator.model
        with np.errstate(all="ignore"):
            [found] = model.quantities(self.point, PRECISE)
        inside = map(Range.contains, model.ranges.values(), found)
        return np.where(list(inside), found, np.nan)


def solve(
    estimator: Estimator, sample: Sample, start: Mapping[str, float] | None = None
) -> Solution:
    """Fit a batch of one sample, from a user's `start` if there is one, or raise a `FitError`."""
    estimator = estimator.for_one_fit(sample)
    model, found = estimator.model, estimator.fit(sample)
    if start:
        found = estimator.fit(sample, _start(model, found.point, start))
    if not found.converged[0]:
        if cause := cause_of_failure(estimator, sample, found.point):
            raise FitError(cause)
        parts = [*model.margins, COPULA] if model.joined else model.margins
        families = ", ".join(dict.fromkeys(model.parts[name].family.name for name in parts))
        raise FitError(
            f"the search found no optimum for this sample under {families}. Look for outliers and "
            "mixed units, and try another margin, method or copula"
            + (", or other starting values" if start else "")
        )
    if cause := lost_formulas(estimator, sample, found.point):
        raise FitError(cause)
    return Solution(estimator, sample, found.point)


def _start(model: Model, default: Array, start: Mapping[str, float]) -> Array:
    """A user's starting values, with the default fit's for the parameters that they leave out."""
    known, given = parameter_names(model), {}
    for name, value in start.items():
        label, valid = known[choice("each key of start", name, known)]
        given[label] = valid.check(f"start[{name!r}]", value)
    with np.errstate(all="ignore"):
        blocks = {}
        for part, point in model.split(default).items():
            own = model.parts[part]
            member, family = own.member(point).take(0), own.family
            fitted = zip(family.parameters, member.values, strict=True)
            values = [given.get(model.label(part, name), value) for name, value in fitted]
            if family is Weibull and model.label(part, "a") not in given:
                log_scale: Any = np.log(given.get(model.label(part, "scale"), member.scale))
                blocks[part] = own.point(Weibull.unchecked(1.0, values[1]).shifted(log_scale))
            else:
                blocks[part] = own.point(family.unchecked(*values))
        return np.clip(model.join(blocks), *model.bounds)
