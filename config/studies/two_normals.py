"""A true distribution for unknown_model.yaml that none of the candidates of `analyse` describes."""

import numpy as np
from scipy.special import ndtr

from stress_strength import Margin, Normal, Range


class TwoNormals(Margin):
    """A normal population of which the share `share` comes from another normal."""

    name = "two-normals"
    parameters = {
        "mu": Range(),
        "sigma": Range(0),
        "share": Range(0, 1),
        "at": Range(),
        "sd": Range(0),
    }
    positive = False

    def cdf(self, x: np.ndarray) -> np.ndarray:
        main, rest = ndtr((x - self.mu) / self.sigma), ndtr((x - self.at) / self.sd)
        return (1 - self.share) * main + self.share * rest

    def log_density(self, x: np.ndarray) -> np.ndarray:
        main, rest = Normal(self.mu, self.sigma).pdf(x), Normal(self.at, self.sd).pdf(x)
        return np.log((1 - self.share) * main + self.share * rest)
