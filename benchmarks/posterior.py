"""Effective draws of R for each second of processor time, beside emcee.

emcee gets a vectorised NumPy likelihood on the logarithms of the parameters, a start at the mode
that costs it nothing, and R by a fixed Gauss rule on a thinned chain. Its effective size is from
the autocorrelation time of R. The package's time is that of `posterior`, from the fit to R's draws.
"""

import time
from collections.abc import Callable
from typing import Any, NamedTuple

import emcee
import numpy as np
from scipy import optimize, stats

from stress_strength import Clayton, Gamma, Pair, PairModel, System, SystemModel, Weibull

_WALKERS, _THINNING, _BURN_IN = 64, 10, 500
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(64)
_U, _WEIGHTS = (_NODES + 1) / 2, _WEIGHTS / 2


class Problem(NamedTuple):
    """`priors` are gamma (shape, scale), by name, in the order of the columns of the functions."""

    fit: Any
    priors: dict[str, tuple[float, float]]
    loglik: Callable[[np.ndarray], np.ndarray]
    reliability: Callable[[np.ndarray], np.ndarray]


class Race(NamedTuple):
    """Effective draws a second, the package's seconds, and the gap in R's mean, in errors."""

    baseline: float
    product: float
    seconds: float
    gap: float


def pair() -> Problem:
    """100 Weibull pairs under Clayton's copula."""
    x, y = Pair(Weibull(shape=3, scale=2), Weibull(shape=2, scale=1), Clayton(2)).sample(100, 1)
    logs = np.log([x, y])

    def loglik(values: np.ndarray) -> np.ndarray:
        *margins, theta = values.T[..., None]
        total, log_u = 0.0, []
        for t, shape, scale in zip(logs, margins[::2], margins[1::2], strict=True):
            eta = shape * (t - np.log(scale))
            hazard = np.exp(eta)
            total = total + np.log(shape) + eta - hazard
            log_u.append(np.log(-np.expm1(-hazard)))
        bracket = np.exp(-theta * log_u[0]) + np.exp(-theta * log_u[1]) - 1
        total += np.log1p(theta) - (1 + theta) * sum(log_u) - (2 + 1 / theta) * np.log(bracket)
        return total.sum(axis=1)

    def reliability(values: np.ndarray) -> np.ndarray:
        shape, scale, other_shape, other_scale, theta = values.T[..., None]
        v = -np.expm1(-((scale * (-np.log1p(-_U)) ** (1 / shape) / other_scale) ** other_shape))
        return (1 + _U**theta * (v**-theta - 1)) ** (-1 - 1 / theta) @ _WEIGHTS

    names = ("strength.shape", "strength.scale", "stress.shape", "stress.scale", "theta")
    fit = PairModel("weibull", "weibull").fit(x, y, rivals=False)
    return Problem(fit, dict.fromkeys(names, (2, 2)), loglik, reliability)


def minima(systems: int) -> Problem:
    """The minima of 2-out-of-4 systems, under the model of Cai et al."""
    truth = System(Weibull(7, 3), Weibull(4, 3), Weibull(4, 3), Clayton(2), s=2, k=4)
    first, second, stress = truth.sample(systems, 1)
    z = np.minimum(first, second)
    s, t = np.log(z.ravel()), np.log(stress)

    def loglik(values: np.ndarray) -> np.ndarray:
        """Their equation 15, with the larger exponential taken out so that none overflows."""
        one, two, rate, alpha, theta = values.T[..., None]
        small, large, power = np.minimum(one, two), np.maximum(one, two), np.exp(alpha * s)
        top, ratio = theta * large * power, np.exp(theta * (small - large) * power)
        of_minima = np.log(large + small * ratio) + top + np.log(alpha) + alpha * s
        of_minima -= (1 + 1 / theta) * (top + np.log(1 + ratio - np.exp(-top)))
        of_stresses = np.log(rate * alpha) + alpha * t - rate * np.exp(alpha * t)
        return of_minima.sum(axis=1) + of_stresses.sum(axis=1)

    def reliability(values: np.ndarray) -> np.ndarray:
        one, two, rate, _, theta = values.T[..., None]
        power = -np.log(_U) * theta / rate
        p = (np.exp(one * power) + np.exp(two * power) - 1) ** (-1 / theta)
        return p * p * (6 - 8 * p + 3 * p * p) @ _WEIGHTS

    priors = dict.fromkeys(("lambda1", "lambda2", "lambda3"), (2, 4))
    fit = SystemModel(2).fit(z=z, stress=stress, rivals=False)
    return Problem(fit, priors | {"alpha": (4, 1), "theta": (2, 2)}, loglik, reliability)


def race(problem: Problem, steps: int, seeds: int) -> Race:
    shapes, scales = np.transpose(list(problem.priors.values()))

    def log_posterior(logs: np.ndarray) -> np.ndarray:
        values = np.exp(logs)
        found = problem.loglik(values) + (shapes * logs - values / scales).sum(axis=1)
        return np.nan_to_num(found, nan=-np.inf, posinf=-np.inf, neginf=-np.inf)

    with np.errstate(all="ignore"):
        mode = optimize.minimize(lambda logs: -log_posterior(logs[None])[0], np.log(shapes)).x
        start = mode + 0.05 * stats.norm.rvs(size=(_WALKERS, len(mode)), random_state=1)
        sampler = emcee.EnsembleSampler(_WALKERS, len(mode), log_posterior, vectorize=True)
        began = time.process_time()
        state = emcee.State(start, random_state=np.random.RandomState(1).get_state())
        sampler.run_mcmc(state, _BURN_IN + steps)
        chain = np.exp(sampler.get_chain(discard=_BURN_IN, thin=_THINNING))
        theirs = np.array([problem.reliability(step) for step in chain])
        their_seconds = time.process_time() - began
    their_size = theirs.size / emcee.autocorr.integrated_time(theirs, tol=0)[0]

    prior = {name: Gamma(*each) for name, each in problem.priors.items()}
    began = time.process_time()
    ours = [problem.fit.posterior(prior, seed=seed) for seed in range(seeds)]
    seconds, size = time.process_time() - began, sum(each.effective_size for each in ours)
    gap = np.mean([each.estimate() for each in ours]) - theirs.mean()
    error = theirs.std() * np.sqrt(1 / size + 1 / their_size)
    return Race(their_size / their_seconds, size / seconds, seconds / seeds, float(gap / error))
