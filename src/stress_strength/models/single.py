"""One variable on its own."""

import numpy as np

from stress_strength.models.chart import Chart
from stress_strength.models.sample import Sample
from stress_strength.models.space import Space
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.quadrature import QUICK, Probability


class MarginSpace(Space):
    probability_names = ()

    def __init__(self, margin: Chart) -> None:
        super().__init__([margin], [list(margin.family.parameters)])

    def observed(self, sample: Sample) -> tuple[Array, ...]:
        return sample.per_unit

    def terms(self, free: Array, sample: Sample) -> tuple[Array, ...]:
        return (self.members(free)[0].log_density_at(sample.per_unit[0]),)

    def uniforms_needed(self, like: Sample) -> int:
        return like.units

    def draw(self, free: Array, uniforms: Array, like: Sample) -> Sample:
        return Sample((self.members(free)[0].quantile_at(np.log(uniforms)),))

    def probabilities(self, free: Array, tolerance: float = QUICK) -> tuple[Probability, ...]:
        return ()
