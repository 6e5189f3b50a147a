"""What every estimator offers to the intervals, the bootstrap and the simulation studies."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import partial
from typing import Generic, TypeVar

import numpy as np

from stress_strength.models.sample import Sample
from stress_strength.models.space import Space
from stress_strength.numerics.arrays import Array, in_blocks
from stress_strength.numerics.differences import Function, by_differences, derivatives
from stress_strength.numerics.newton import Minimum, minimise

S = TypeVar("S", bound=Space, covariant=True)


class Estimator(ABC, Generic[S]):
    def __init__(self, space: S) -> None:
        self.space = space

    @abstractmethod
    def fit(self, sample: Sample, start: Array | None = None) -> Minimum:
        """Fit each sample of the batch.

        `start` holds a nearby point for each, such as a bootstrap's parent fit, and allows a
        cheaper search. Without it the starts come from the data.
        """

    def maxima(self, sample: Sample) -> list[Minimum]:
        """Every local optimum that the search meets."""
        return [self.fit(sample)]

    def information(self, sample: Sample, free: Array, scales: Array) -> Array:
        """Minus the Hessian of the log likelihood at the estimates `free`."""

        def block(rows: slice) -> tuple[Array]:
            log_likelihood = partial(self.space.log_likelihood, sample=sample.take(rows))
            return (-derivatives(log_likelihood, free[rows], scales[rows], self.space.bounds)[2],)

        return in_blocks(block, len(free), sample.width)[0]

    @property
    def by_likelihood(self) -> bool:
        """Whether the estimates solve score equations, and so have an asymptotic interval."""
        return True

    @property
    def term_of_equation(self) -> Array | None:
        """For each parameter, which of the space's `terms` it maximises; None for their sum."""
        return None

    @property
    def maximises_likelihood(self) -> bool:
        return self.by_likelihood and self.term_of_equation is None


def maximise_likelihood(
    space: Space,
    sample: Sample,
    start: Array,
    penalty: Callable[[Array, Array], Array] | None = None,
    tolerance: float = 1e-7,
    rivals: int = 1,
) -> Minimum:
    """The joint likelihood's maximum nearest to `start`, less any penalty(points, rows)."""

    def criterion(rows: Array) -> Function:
        chosen = sample.take(rows)
        if penalty is None:
            return lambda free: -space.log_likelihood(free, chosen)
        return lambda free: penalty(free, rows) - space.log_likelihood(free, chosen)

    with np.errstate(all="ignore"):
        scales = space.scales(start, sample)
    objective = by_differences(criterion, scales, space.bounds, sample.width)
    return minimise(objective, start, space.bounds, scales, sample.width, tolerance, rivals)
