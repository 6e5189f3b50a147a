import numpy as np
from scipy.special import expit, log_expit

from stress_strength import Margin, Range


class LogLogistic(Margin):
    name = "log-logistic"
    parameters = {"scale": Range(0), "shape": Range(0)}

    def cdf(self, x):
        return expit(self.shape * np.log(x / self.scale))

    def log_density(self, x):
        log_odds = self.shape * np.log(x / self.scale)
        return np.log(self.shape / x) + log_expit(log_odds) + log_expit(-log_odds)
