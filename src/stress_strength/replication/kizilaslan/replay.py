"""One example's estimates and intervals, computed as the R package computes them."""

from collections.abc import Sequence

import numpy as np

from stress_strength.inference.intervals.bootstrap import percentile_bound
from stress_strength.models.sample import Sample
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.quadrature import PRECISE
from stress_strength.replication.kizilaslan.block_diagonal import block_diagonal_bounds
from stress_strength.replication.kizilaslan.coarse_hessian import CoarseScores
from stress_strength.replication.kizilaslan.estimators import MODEL, AsPrinted, with_theta
from stress_strength.replication.kizilaslan.examples import METHODS
from stress_strength.replication.kizilaslan.r_stream import bootstrap_uniforms, clipped_draw
from stress_strength.replication.kizilaslan.recorded import Recorded

LEVEL = 0.95
BOOTSTRAP_SEED = 2026


class Replay:
    """`points` holds each method's fit. Quantities come in the order of `examples.COLUMNS`."""

    def __init__(self, sample: Sample, recorded: Recorded) -> None:
        self.sample, self.recorded = sample, recorded
        self.points = {method: AsPrinted(method).estimates(sample) for method in METHODS}

    def estimates(self, method: str) -> Array:
        return MODEL.quantities(self.points[method], PRECISE)[0]

    def asymptotic_bounds(self) -> Array:
        """A row of lower bounds and a row of upper ones, as are the bootstrap's."""
        fit = AsPrinted("mle"), self.sample, self.points["mle"]
        return block_diagonal_bounds(*fit, LEVEL, CoarseScores)[0].T

    def resamples(self, method: str, numbers: Sequence[int]) -> Sample:
        """The bootstrap's samples with these numbers, counting from 1."""
        parent = self.points[method]
        if method == "mps":
            parent = with_theta(parent, self.recorded.mps_theta)
        uniforms = bootstrap_uniforms(BOOTSTRAP_SEED, self.sample.size, max(numbers))
        return clipped_draw(MODEL.at(parent), uniforms[np.subtract(numbers, 1)])

    def bootstrap_bounds(self, method: str, numbers: Sequence[int] | None = None) -> Array:
        """The percentile interval, by default from the draws that the R package kept."""
        samples = self.resamples(method, numbers or self.recorded.kept(method))
        draws = MODEL.quantities(AsPrinted(method).estimates(samples), PRECISE)
        tails = (1 - LEVEL) / 2, (1 + LEVEL) / 2
        return np.array([percentile_bound(draws, tail) for tail in tails])
