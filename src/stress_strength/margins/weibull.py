"""The Weibull distribution (Cai et al., equations 7 and 8, with their λ as a and α as b)."""

from math import inf

import numpy as np

from stress_strength.families import POSITIVE, Range
from stress_strength.margins.linear_hazard import LinearHazardMargin
from stress_strength.numerics.arrays import Array


class Weibull(LinearHazardMargin):
    """F(x) = 1 − exp(−a xᵇ)."""

    name = "weibull"
    parameters = {"a": POSITIVE, "b": Range(0, inf, search=(1e-5, inf))}

    def log_cumulative_hazard_at(self, t: Array) -> Array:
        return self.level + self.b * (t - self.log_unit)

    def log_density_at(self, t: Array) -> Array:
        log_cumulative_hazard = self.log_cumulative_hazard_at(t)
        return np.log(self.b) + log_cumulative_hazard - np.exp(log_cumulative_hazard)

    def coordinate_at(self, log_cumulative_hazard: Array) -> Array:
        return (log_cumulative_hazard - self.level) / self.b + self.log_unit
