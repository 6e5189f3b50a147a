"""Profile-likelihood bounds for R.

Maximising log L − ρ(g − target)²/2, with g the log odds of R, lands on the profile curve, and the
pull ρ(target − g) is that curve's slope. Newton's method on the signed root of the deviance then
moves the target until the root equals the normal quantile.
"""

from functools import partial

import numpy as np
from scipy.special import expit

from stress_strength.inference.estimator import maximise_likelihood
from stress_strength.models.sample import Sample
from stress_strength.models.space import Space
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.newton import Minimum

_ROUNDS = 25
# In log L. It moves a bound by about half as many standard errors.
_TOLERANCE = 1e-4
# The last Newton step is taken on trust from here; its error is about the square of this.
_CLOSE = 0.02
# Beyond these log odds, R is 0 or 1 within the quadrature's reach.
_FARTHEST = 36.0
# Beyond these, R or 1 − R has underflowed and leaves no slope to follow: the bound is that end.
_UNDERFLOW = 600.0


def profile_bound(
    space: Space, sample: Sample, maxima: list[Minimum], error: Array, quantile: float
) -> Array:
    """The R at which the signed root is `quantile`. `error` is a guess at the log odds' error.

    The curve is followed from each local maximum that is high enough, and the farthest end counts.
    """
    values = np.array([np.where(found.converged, found.value, np.inf) for found in maxima])
    best = values.min(axis=0)
    repeats = [(np.abs(values[:i] - values[i]) < 1e-4).any(axis=0) for i in range(len(values))]
    which, rows = np.nonzero((2 * (values - best) < quantile**2) & ~np.array(repeats))
    bound = np.full(len(sample), np.nan)
    if rows.size:
        starts = np.array([found.point for found in maxima])[which, rows]
        guess = np.clip(np.nan_to_num(error[rows], nan=1.0), 1e-4, 3.0)
        ends = _follow(space, sample.take(rows), starts, best[rows], guess, quantile)
        (np.fmax if quantile > 0 else np.fmin).at(bound, rows, ends)
    return expit(bound)


def _follow(
    space: Space, sample: Sample, points: Array, best: Array, error: Array, quantile: float
) -> Array:
    side, goal = np.sign(quantile), abs(quantile)

    def outward(free: Array) -> Array:
        return side * space.probabilities(free)[0].log_odds

    def penalty(aim: Array, rho: Array, free: Array, own: Array) -> Array:
        return rho[own] * (outward(free) - aim[own]) ** 2 / 2

    stiffness = 4 / error**2
    inner, outer = outward(points), np.full(len(points), np.inf)
    out_of_reach = np.abs(inner) > _UNDERFLOW
    target = inner + 1.25 * goal * error
    ends, rows = np.where(out_of_reach, inner, np.nan), np.flatnonzero(~out_of_reach)
    for _ in range(_ROUNDS):
        if not rows.size:
            break
        aim, rho = target[rows], stiffness[rows]
        found = maximise_likelihood(
            space, sample.take(rows), points[rows], partial(penalty, aim, rho), _TOLERANCE
        )
        points[rows] = found.point
        reached = outward(found.point)
        slope = rho * (aim - reached)
        root = np.sqrt(np.maximum(2 * (found.value - best[rows]) - slope**2 / rho, 1e-12))
        wanted = reached + np.minimum((goal - root) * root / slope, 5 * error[rows] + 1)
        ends[rows] = np.where(found.converged & (np.abs(root - goal) < _CLOSE), wanted, np.nan)
        ends[rows[(reached > _FARTHEST) & (root < goal)]] = np.inf

        # Targets that fall short and that overshoot bracket the right one.
        inner[rows] = np.where(root < goal, aim, inner[rows])
        outer[rows] = np.where(root < goal, outer[rows], aim)
        proposal = wanted + slope * np.minimum(goal / root, 3.0) / rho
        inside = (inner[rows] < proposal) & (proposal < outer[rows])
        halfway = np.minimum((inner[rows] + outer[rows]) / 2, inner[rows] + goal * error[rows])
        target[rows] = np.where(inside, proposal, halfway)
        # Where the curve bends the wrong way a soft penalty jumps over it: stiffen, and start anew.
        jumped = rows[outer[rows] - inner[rows] < 0.01 * error[rows]]
        stiffness[jumped] *= 8
        inner[jumped], outer[jumped] = -np.inf, np.inf
        target[jumped] = reached[np.isin(rows, jumped)]
        rows = rows[np.isnan(ends[rows]) & np.isfinite(reached)]
    return side * ends
