"""A replication of a study of two progressively censored Weibull samples, beside plain SciPy.

Each side fits both samples, integrates R, and gives R's logit interval by the delta method.
"""

from typing import NamedTuple

import numpy as np
from draws import fastest
from scipy import integrate, optimize, special, stats

from stress_strength import run_study
from stress_strength.io.study.file import read

STUDY = {
    "model": "unpaired",
    "strength": "weibull:shape=2,scale=2",
    "stress": "weibull:shape=3,scale=1",
    "n": 50,
    "censoring": {part: {"failures": 30, "withdraw": "evenly"} for part in ("strength", "stress")},
    "intervals": "logit",
}
_TRUTH = np.log([[2, 2], [3, 1]])
_STEP = 1e-4


class Race(NamedTuple):
    """Seconds for a replication, and the largest difference in R or in either of its bounds."""

    baseline: float
    product: float
    largest_gap: float


def _fit(sample: tuple, start: np.ndarray) -> tuple:
    """The logarithms of the shape and the scale, and their covariance."""
    times, failed, counts = sample
    logs = np.log(times)

    def minus_loglik(point: np.ndarray) -> float:
        z = np.exp(point[0]) * (logs - point[1])
        return float(counts @ np.exp(z) - np.sum(point[0] + z[failed]))

    point, steps = optimize.minimize(minus_loglik, start, method="L-BFGS-B").x, _STEP * np.eye(2)
    hessian = [
        [
            sum(s * t * minus_loglik(point + s * a + t * b) for s in (-1, 1) for t in (-1, 1))
            for b in steps
        ]
        for a in steps
    ]
    return point, np.linalg.inv(np.divide(hessian, 4 * _STEP**2))


def _log_odds(point: np.ndarray) -> float:
    """R is the mean of the strength's survival function over the stress's cumulative hazard."""
    shape, scale, stress_shape, stress_scale = np.exp(point).tolist()

    def integrand(hazard: float) -> float:
        return np.exp(-hazard - (stress_scale * hazard ** (1 / stress_shape) / scale) ** shape)

    return special.logit(integrate.quad(integrand, 0, np.inf)[0])


def plain_replication(samples: list[tuple], z: float) -> np.ndarray:
    """R and its interval. The searches start at the truth."""
    fits = [_fit(sample, start) for sample, start in zip(samples, _TRUTH, strict=True)]
    point = np.concatenate([point for point, _ in fits])
    centre = _log_odds(point)
    slopes = np.array([_log_odds(point + step) - centre for step in _STEP * np.eye(4)]) / _STEP
    variance = sum(g @ each @ g for g, (_, each) in zip(slopes.reshape(2, 2), fits, strict=True))
    return special.expit(centre + z * variance**0.5 * np.array([0, -1, 1]))


def race(plain_replications: int, replications: int) -> Race:
    """The package's time includes reading the study, drawing its samples and summarising it."""
    file = {"replications": replications, "studies": {"progressive": STUDY}}
    batch = read(file).procedures[0].design.samples(range(plain_replications))
    columns = []
    for name in batch.variables:
        lower, upper = batch[name].on_scale(logarithmic=False).ends
        columns.append(zip(lower, lower == upper, batch.block_of(name).weights, strict=True))
    samples, z, theirs = list(zip(*columns, strict=True)), stats.norm.ppf(0.975), list[np.ndarray]()

    def plain_loop() -> None:
        theirs[:] = (plain_replication(each, z) for each in samples)

    ours = run_study(file).replications.query("quantity == 'reliability'")
    baseline, product = fastest(plain_loop, lambda: run_study(file).summary)
    gaps = ours[["estimate", "lower", "upper"]].to_numpy()[:plain_replications] - theirs
    return Race(baseline / plain_replications, product / replications, np.abs(gaps).max())
