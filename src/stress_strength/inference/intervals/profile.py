"""Profile-likelihood bounds for a linked quantity g, such as the log odds of R.

Maximising log L − ρ(g − target)²/2 lands on the profile curve, and the pull ρ(target − g) is that
curve's slope. Newton's method on the signed root of the deviance then moves the target until the
root equals the normal quantile.
"""

import numpy as np

from stress_strength.inference.estimators.estimator import maximise
from stress_strength.inference.intervals.delta import Delta
from stress_strength.models.likelihood import Likelihood
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.differences import by_differences
from stress_strength.numerics.linear import outer
from stress_strength.numerics.newton import Derivatives, Minimum, Objective

_ROUNDS = 25
# The last Newton step is taken on trust from here; its error is about the square of this.
_CLOSE = 0.02
# A goal changes by about a tenth as much as the root does, so it is kept over this distance.
_GOAL_HOLDS = 0.1
# A correction may bring a bound this near the estimate, as a share of the quantile, and no nearer.
_LEAST_SHARE = 0.25
# Beyond these log odds, R is 0 or 1 within the quadrature's reach.
_FARTHEST = 36.0
# Beyond these, R or 1 − R has underflowed and leaves no slope to follow: the bound is that end.
_UNDERFLOW = 600.0


class Profile:
    """Of the quantity in `column`, followed from each of the `maxima` that is high enough."""

    # In log L. It moves a bound by about half as many standard errors.
    tolerance = 1e-4

    def __init__(self, delta: Delta, column: int, maxima: list[Minimum]) -> None:
        self.delta, self.column, self.maxima = delta, column, maxima
        self.model, self.is_probability = delta.model, delta.is_probability[column]
        self.scores, self.likelihood = delta.scores, Likelihood(delta.model, delta.scores.sample)

    def bound(self, error: Array, quantile: float) -> Array:
        """The farthest g at which the signed root is `quantile`. `error` is about g's own."""
        values = np.array([np.where(found.converged, found.value, np.inf) for found in self.maxima])
        best = values.min(axis=0)
        repeats = [(np.abs(values[:i] - values[i]) < 1e-4).any(axis=0) for i in range(len(values))]
        which, rows = np.nonzero((2 * (values - best) < quantile**2) & ~np.array(repeats))
        # A fixed parameter has no error, and no curve to follow.
        bound = np.where(error == 0, self.delta.estimate[:, self.column], np.nan)
        if self.is_probability:
            error = np.clip(np.nan_to_num(error, nan=1.0), 1e-4, 3.0)
        which, rows = which[error[rows] > 0], rows[error[rows] > 0]
        if rows.size:
            starts = np.array([found.point for found in self.maxima])[which, rows]
            ends = self._follow(rows, starts, best[rows], error[rows], quantile)
            (np.fmax if quantile > 0 else np.fmin).at(bound, rows, ends)
        return bound

    def goal(self, quantile: float, owners: Array, point: Array, root: Array, pull: Array) -> Array:
        """The size that the signed root must reach, judged from these constrained maxima.

        `pull` is the gradient of log L over that of g there.
        """
        return np.full(len(owners), quantile)

    def derivatives_of_g(self, scales: Array) -> Objective:
        return by_differences(lambda _: self._linked, scales, self.model.bounds, 100)

    def _linked(self, point: Array) -> Array:
        return self.delta.linked(point, self.is_probability)[:, self.column]

    def _pulled(self, owners: Array, start: Array, aim: Array, rho: Array) -> Minimum:
        """The maximum of log L − ρ(g − aim)²/2."""
        typical = self.model.typical(self.likelihood.sample.take(owners))
        scales = self.model.scales(start, typical)
        linked = self.derivatives_of_g(scales)

        def penalty(points: Array, own: Array) -> Derivatives:
            value, slopes, curvatures = linked(points, own)
            pull, stiffness = rho[own] * (value - aim[own]), rho[own, None]
            hessian = outer(stiffness * slopes, slopes) + pull[:, None, None] * curvatures
            return pull**2 / rho[own] / 2, pull[:, None] * slopes, hessian

        return maximise(self.likelihood, start, owners, scales, self.tolerance, penalty=penalty)

    def _follow(
        self, owners: Array, points: Array, best: Array, error: Array, quantile: float
    ) -> Array:
        side, goals = np.sign(quantile), np.full(len(points), abs(quantile))
        stiffness = 4 / error**2
        inner, outer = side * self._linked(points), np.full(len(points), np.inf)
        origin, judged_at = inner.copy(), np.full(len(points), np.inf)
        out_of_reach = self.is_probability & (np.abs(inner) > _UNDERFLOW)
        target = inner + 1.25 * goals * error
        ends, rows = np.where(out_of_reach, inner, np.nan), np.flatnonzero(~out_of_reach)
        for _ in range(_ROUNDS):
            if not rows.size:
                break
            aim, rho = target[rows], stiffness[rows]
            found = self._pulled(owners[rows], points[rows], side * aim, rho)
            before = side * self._linked(points[rows])
            points[rows] = found.point
            reached = side * self._linked(found.point)
            slope = rho * (aim - reached)
            root = np.sqrt(np.maximum(2 * (found.value - best[rows]) - slope**2 / rho, 1e-12))
            goal = goals[rows]
            if (stale := np.abs(root - judged_at[rows]) > _GOAL_HOLDS).any():
                there = owners[rows], found.point, root, -side * slope
                goal[stale] = self.goal(abs(quantile), *(each[stale] for each in there))
                judged_at[rows[stale]] = root[stale]
            goal = np.maximum(goal, _LEAST_SHARE * abs(quantile))
            moved = rows[np.abs(goal - goals[rows]) > _CLOSE]
            inner[moved], outer[moved] = origin[moved], np.inf
            goals[rows] = goal
            wanted = reached + np.minimum(
                (goal - root) * root / slope, 5 * error[rows] + self.is_probability
            )
            ends[rows] = np.where(found.converged & (np.abs(root - goal) < _CLOSE), wanted, np.nan)
            # R has reached its end, or a parameter the bound of its range, short of the goal.
            held = (reached == before) & (slope > 0) & self.model.on_bound(found.point).any(axis=1)
            ended = (reached > _FARTHEST if self.is_probability else held) & (root < goal)
            ends[rows[ended]] = np.inf

            # Targets that fall short and that overshoot bracket the right one.
            inner[rows] = np.where(root < goal, aim, inner[rows])
            outer[rows] = np.where(root < goal, outer[rows], aim)
            proposal = wanted + slope * np.minimum(goal / root, 3.0) / rho
            inside = (inner[rows] < proposal) & (proposal < outer[rows])
            halfway = np.minimum((inner[rows] + outer[rows]) / 2, inner[rows] + goal * error[rows])
            target[rows] = np.where(inside, proposal, halfway)
            # Where the curve bends the wrong way a soft penalty jumps over it: stiffen it.
            jumped = rows[outer[rows] - inner[rows] < 0.01 * error[rows]]
            stiffness[jumped] *= 8
            inner[jumped], outer[jumped] = -np.inf, np.inf
            target[jumped] = reached[np.isin(rows, jumped)]
            rows = rows[np.isnan(ends[rows]) & np.isfinite(reached)]
        return side * ends
