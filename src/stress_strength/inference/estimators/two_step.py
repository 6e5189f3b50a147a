"""Fit the margins and then the copula; and go on from there to the joint maximum."""

import numpy as np

from stress_strength.copulas import Independence
from stress_strength.inference.estimators.copula import fit_by_distance, search_copula
from stress_strength.inference.estimators.estimator import (
    TOLERANCE,
    TOLERANCE_OF_A_DRAW,
    Estimator,
    maximise,
)
from stress_strength.inference.estimators.irregular import up_to_edges
from stress_strength.inference.estimators.margins import can_be_fitted, fit_margins
from stress_strength.models.likelihood import Likelihood, on_coordinates
from stress_strength.models.model import COPULA, Model
from stress_strength.models.sample import Sample
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.newton import Minimum


class TwoStep(Estimator):
    """The margins by `method`, which unless it is "mle" needs exact values.

    The copula goes by least squares under "lse" and "wlse", and otherwise by likelihood: spacings
    have no usable form in two dimensions. The value sums the steps' criteria.
    """

    def __init__(self, model: Model, method: str = "mle", one_step: bool = False) -> None:
        super().__init__(model)
        self.method, self.one_step, self.by_likelihood = method, one_step, method == "mle"
        self.steps = model.is_of_copula * 1

    def fit(self, sample: Sample, start: Array | None = None) -> Minimum:
        sample = on_coordinates(self.model, sample)
        if self.by_likelihood or all(block.weight is None for block in sample.blocks):
            return self._fit(sample, start)
        # Criteria that rest on ranks see each of a row's units.
        shape = len(sample), len(self.model.estimated)
        found = Minimum(np.empty(shape), np.empty(len(sample)), np.empty(len(sample), bool))
        for rows, repeated in sample.unweighted():
            found.put(rows, self._fit(repeated, None if start is None else start[rows]))
        return found

    def _fit(self, sample: Sample, start: Array | None) -> Minimum:
        point, value, converged = fit_margins(self.model, sample, self.method, start)
        if not sample.is_paired:
            return Minimum(point, value, converged)
        columns = self.model.columns[COPULA]
        with np.errstate(all="ignore"):
            found = self.fit_copula(point, sample, None if start is None else start[:, columns])
        point[:, columns] = found.point
        return Minimum(point, value + found.value, converged & found.converged)

    def fit_copula(self, point: Array, sample: Sample, start: Array | None) -> Minimum:
        """The second step, at the margins of `point`."""
        model, coordinates = self.model, self.model.parts[COPULA]
        if self.method not in ("lse", "wlse"):
            criterion = Likelihood(model, sample).given_margins(point)
            return search_copula(coordinates, criterion, (len(point), sample.width), start)
        margins, (x, y) = model.at(point).margins, (sample[name].lower for name in model.joined)
        logs = margins[model.joined[0]].log_cdf_at(x), margins[model.joined[1]].log_cdf_at(y)
        weighted = self.method == "wlse"
        return fit_by_distance(coordinates, logs, (x, y), weighted, self.one_step, start)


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
