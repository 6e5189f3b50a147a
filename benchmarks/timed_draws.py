"""Print the CPU seconds that a bootstrap draw takes, as JSON.

It uses the public API alone, so that `release.py` can run it on any version of the package.
"""

import json
import sys
import time
import warnings
from typing import Any

import numpy as np

import stress_strength as ss

DAMS = np.array([0.98579, 2.66113, 2.11278, 0.02428, 0.45908, 6.33058, 0.5055])
SYSTEM = np.array([7.0, 4.0, 4.0, 3.0, 2.0])
# The cost of a draw depends on the parent fit, so each figure is the mean over several.
_PARENTS = 3


class TextbookClayton(ss.Copula):
    """The same copula, stating only its CDF and density."""

    name = "textbook-clayton"
    parameters = {"theta": ss.Range(0, np.inf)}

    def cdf(self, u: Any, v: Any) -> Any:
        return (u**-self.theta + v**-self.theta - 1) ** (-1 / self.theta)

    def log_density(self, u: Any, v: Any) -> Any:
        theta = self.theta
        joint = (2 + 1 / theta) * np.log(u**-theta + v**-theta - 1)
        return np.log1p(theta) - (1 + theta) * np.log(u * v) - joint


COPULAS = {"clayton": ss.Clayton, "gumbel": ss.Gumbel, "frank": ss.Frank, "user": TextbookClayton}


def true_pair() -> ss.Pair:
    strength, stress = ss.ModifiedWeibull(*DAMS[:3]), ss.ModifiedWeibull(*DAMS[3:6])
    return ss.Pair(strength, stress, ss.Clayton(DAMS[6]))


def true_system(copula: type[ss.Copula] = ss.Clayton) -> ss.System:
    first, second, stress = (ss.Weibull(rate, SYSTEM[3]) for rate in SYSTEM[:3])
    return ss.System(first, second, stress, copula(SYSTEM[4]), s=2, k=4)


def fitted(work: str, seed: int) -> Any:
    if work == "pair":
        return ss.PairModel().fit(*true_pair().sample(95, seed))
    x1, x2, stress = true_system(COPULAS[work]).sample(50, seed)
    return ss.SystemModel(2, copula=COPULAS[work]).fit(z=np.minimum(x1, x2), stress=stress)


def seconds_a_draw(work: str, draws: int) -> float:
    fits = [fitted(work, seed) for seed in range(_PARENTS)]
    began = time.process_time()
    for fit in fits:
        fit.bootstrap(draws, seed=1)
    return (time.process_time() - began) / (draws * _PARENTS)


if __name__ == "__main__":
    warnings.simplefilter("ignore", ss.FitWarning)
    print(json.dumps(seconds_a_draw(sys.argv[1], int(sys.argv[2]))))
