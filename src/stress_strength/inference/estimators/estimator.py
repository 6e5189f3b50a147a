"""What every estimator offers to the intervals, the bootstrap and the simulation studies."""

from abc import ABC, abstractmethod
from copy import copy

import numpy as np

from stress_strength.models.joint import Joint
from stress_strength.models.likelihood import Likelihood
from stress_strength.models.model import Model
from stress_strength.models.sample import Sample
from stress_strength.numerics.arrays import Array, in_blocks
from stress_strength.numerics.newton import Derivatives, Minimum, Objective, Rivals, minimise

# In log L. A search from a parent fit stops sooner, within about 1e-4 standard errors.
TOLERANCE, TOLERANCE_OF_A_DRAW = 1e-8, 1e-5


class Estimator(ABC):
    # Whether the estimates solve score equations, and so have an asymptotic interval.
    by_likelihood = True
    # For each coordinate, the step that estimates it; None if one step maximises the likelihood.
    steps: Array | None = None

    def __init__(self, model: Model) -> None:
        self.model = model

    @abstractmethod
    def fit(self, sample: Sample, start: Array | None = None) -> Minimum:
        """Fit each sample of the batch.

        `start` holds a nearby point for each, such as a bootstrap's parent fit, and allows a
        cheaper search. Without it the starts come from the data.
        """

    def for_one_fit(self, sample: Sample) -> "Estimator":
        """This estimator with whatever further care a single fit can afford."""
        return self

    def reporting(self, model: Model) -> "Estimator":
        """This estimator for `model`, which differs from its own only in its quantities."""
        other = copy(self)
        other.model = model
        return other

    def maxima(self, sample: Sample) -> list[Minimum]:
        """Every local optimum that the search meets."""
        return [self.fit(sample)]

    def labelled_like(self, point: Array, reference: Joint) -> Array:
        """Of the points that the data cannot tell apart, the one in the order of `reference`."""
        return point

    def information(self, sample: Sample, point: Array, scales: Array) -> Array:
        """Minus the Hessian of the log likelihood at the estimates: Cai et al.'s equation 21."""
        likelihood, rows = Likelihood(self.model, sample), np.arange(len(point))
        return -in_blocks(
            lambda s: likelihood.derivatives(point[s], rows[s], scales[s]), len(rows), sample.width
        )[2]


def maximise(
    likelihood: Likelihood,
    start: Array,
    rows: Array | None = None,
    scales: Array | None = None,
    tolerance: float = TOLERANCE,
    rivals: Rivals | None = None,
    penalty: Objective | None = None,
    bounds: Array | None = None,
) -> Minimum:
    """The maximum nearest to each start, of the sample that `rows` names, less any penalty."""
    model, sample = likelihood.model, likelihood.sample
    owners = np.arange(len(start)) if rows is None else rows
    if scales is None:
        with np.errstate(all="ignore"):
            scales = model.scales(start, {n: t[owners] for n, t in model.typical(sample).items()})

    def objective(points: Array, own: Array) -> Derivatives:
        value, gradient, hessian = likelihood.derivatives(points, owners[own], scales[own])
        added = penalty(points, own) if penalty else (0, 0, 0)
        return added[0] - value, added[1] - gradient, added[2] - hessian

    box = model.bounds if bounds is None else bounds
    return minimise(objective, start, box, scales, sample.width, tolerance, rivals)
