"""Newton's method with bounds and a trust region, on a batch of independent problems."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from stress_strength.numerics.arrays import Array, in_blocks, row_dot
from stress_strength.numerics.linear import apply, gram, hold, outer, solve_positive

Derivatives = tuple[Array, Array, Array]
# (points, the problems that they belong to) -> value, gradient and Hessian
Objective = Callable[[Array, Array], Derivatives]

_ITERATIONS = 150
# A last step is taken on trust if it is this short, in units of the scales.
_TRUSTED_STEP = 0.02
# A foreseen gain must be this much below the tolerance.
_FORESIGHT = 1e-3
# Rounding can stall a search on a slope this gentle; on a steeper one, a stall is a failure.
_GENTLE_SLOPE = 0.1
# A search that travels this many scales has run away, and only rounding has stopped it.
_RUNAWAY = 1e10
# A search is given up if several more steps like its next would leave it this far behind a rival.
_FAR_BEHIND = 0.1
# The number of those steps, for patient and for eager rivals.
_PATIENCE, _EAGER_PATIENCE = 8, 5
# Two searches have met when they are this near, in units of the scales.
_MET = 0.4


class Minimum(NamedTuple):
    point: Array
    value: Array
    converged: Array

    def take(self, rows: Any) -> "Minimum":
        return Minimum(*(whole[rows] for whole in self))

    def put(self, rows: Any, part: "Minimum") -> None:
        for whole, new in zip(self, part, strict=True):
            whole[rows] = new


class Rivals(NamedTuple):
    """Searches of the same `problem` from different starts, of which only the lowest is wanted.

    A slow search is given up once it is far behind a finished one. If they are `eager`, a search
    must keep up with the leader from its first step, and it is dropped when it meets the leader.
    """

    problem: Array
    eager: bool = False

    def leaders(self, value: Array) -> Array:
        """For each search, the one with the lowest value among its rivals and itself."""
        lowest = np.full(self.problem.max() + 1, np.inf)
        np.fmin.at(lowest, self.problem, value)
        leading, leader = np.flatnonzero(value == lowest[self.problem]), np.zeros(len(lowest), int)
        np.maximum.at(leader, self.problem[leading], leading)
        return leader[self.problem]


def minimise(
    objective: Objective,
    start: Array,
    bounds: Array,
    scales: Array,
    width: int,
    tolerance: float = 1e-8,
    rivals: Rivals | None = None,
) -> Minimum:
    """Minimise each row's objective inside `bounds`, a row of lower and a row of upper ends.

    A row stops when Newton's step promises to gain less than `tolerance`, and is then evaluated no
    more. `scales` are natural step lengths; `width` is the array length that one problem needs.
    A search that is given up among its `rivals` has not converged, and one that is dropped has an
    infinite value too.
    """
    lower, upper = bounds

    def evaluate(points: Array, rows: Array) -> Derivatives:
        value, gradient, hessian = in_blocks(
            lambda span: objective(points[span], rows[span]), len(rows), width
        )
        usable = np.isfinite(value + gradient.sum(axis=1) + hessian.sum(axis=(1, 2)))
        scale = scales[rows]
        return np.where(usable, value, np.inf), gradient * scale, hessian * outer(scale, scale)

    point = np.clip(start, lower, upper)
    converged = np.zeros(len(point), bool)
    radius, last_gain = np.ones(len(point)), np.zeros(len(point))
    with np.errstate(all="ignore"):
        value, gradient, hessian = evaluate(point, np.arange(len(point)))
        if not point.shape[1]:
            return Minimum(point, value, np.isfinite(value))
        rows = np.flatnonzero(np.isfinite(value))
        for iteration in range(_ITERATIONS):
            if not rows.size:
                break
            here, scale = point[rows], scales[rows]
            down, up = (lower - here) / scale, (upper - here) / scale
            step, gain, convex = _step(gradient[rows], hessian[rows], down, up, radius[rows])
            trial = np.where(step <= down, lower, np.where(step >= up, upper, here + step * scale))
            length = np.abs(step).max(axis=1)

            finished = ~(gain > tolerance + 1e-14 * np.abs(value[rows]))
            # Once the gains fall quadratically, the next one can be foreseen without evaluating.
            foreseen = gain**3 < _FORESIGHT * tolerance * last_gain[rows] ** 2
            trusted = (finished | foreseen) & convex & (length < _TRUSTED_STEP)
            finished |= trusted
            point[rows[trusted]] = trial[trusted]
            value[rows[trusted]] -= gain[trusted]
            # A gain that is small only because the region has collapsed proves nothing.
            steep = (length >= radius[rows]) & (gain > _GENTLE_SLOPE * length)
            converged[rows[finished & ~steep & np.isfinite(gain)]] = True
            if rivals and rivals.eager:
                leader, aim = rivals.leaders(value)[rows], point.copy()
                aim[rows] = trial
                met = (np.abs(aim[leader] - trial) < _MET * scale).all(axis=1) & (leader != rows)
                behind = value[rows] - _EAGER_PATIENCE * gain > value[leader] + _FAR_BEHIND
                finished |= met | (behind & (iteration > 0))
                value[rows[met]], converged[rows[met]] = np.inf, False
            elif rivals and iteration >= _PATIENCE:
                final = np.where(converged, value, np.inf)
                best = final[rivals.leaders(final)[rows]]
                finished |= value[rows] - _PATIENCE * gain > best + _FAR_BEHIND

            rows, trial, gain, length = (a[~finished] for a in (rows, trial, gain, length))
            if not rows.size:
                break
            new_value, new_gradient, new_hessian = evaluate(trial, rows)
            ratio = (value[rows] - new_value) / gain
            grown = np.maximum(radius[rows], np.where(ratio > 0.6, 2 * length, 0.0))
            radius[rows] = np.where(ratio < 0.1, length / 3, grown)
            better = ratio > 0
            last_gain[rows] = np.where(np.abs(ratio - 1) < 0.2, gain, 0.0)
            moved = rows[better]
            point[moved], value[moved] = trial[better], new_value[better]
            gradient[moved], hessian[moved] = new_gradient[better], new_hessian[better]
        converged &= (np.abs(point - np.clip(start, lower, upper)) < _RUNAWAY * scales).all(axis=1)
    return Minimum(point, value, converged)


def best_of(*candidates: Minimum) -> Minimum:
    """Each row's lowest converged minimum. An earlier candidate wins a tie within rounding."""
    best = candidates[0]
    for other in candidates[1:]:
        wins = other.converged & (~best.converged | (other.value < best.value - 1e-7))
        best = Minimum(
            np.where(wins[:, None], other.point, best.point),
            np.where(wins, other.value, best.value),
            best.converged | other.converged,
        )
    return best


def _step(
    gradient: Array, hessian: Array, down: Array, up: Array, radius: Array
) -> tuple[Array, Array, Array]:
    """A step within the bounds and the trust region, its promised gain, and if H was convex."""
    held = ((down >= 0) & (gradient > 0)) | ((up <= 0) & (gradient < 0))
    gradient, hessian = np.where(held, 0.0, gradient), hold(hessian, held)
    step, convex = solve_positive(hessian, -gradient)
    if not convex.all():
        bad = ~convex
        gradient[bad], hessian[bad], step[bad] = _convexify(
            gradient[bad], hessian[bad], radius[bad]
        )
        step[held] = 0.0
    down, up = np.maximum(down, -radius[:, None]), np.minimum(up, radius[:, None])
    outside = ((step < down) | (step > up)).any(axis=1)
    if outside.any():
        step[outside] = _within_box(
            *(a[outside] for a in (step, gradient, hessian, down, up, held))
        )
    return step, -row_dot(step, gradient + apply(hessian, step) / 2), convex


def _convexify(gradient: Array, hessian: Array, radius: Array) -> tuple[Array, Array, Array]:
    """A convex model and its minimum: curvatures made positive, and a saddle given a slope."""
    curvature, axes = np.linalg.eigh(hessian)
    slope = apply(axes.swapaxes(1, 2), gradient)
    slope = np.copysign(np.maximum(np.abs(slope), -curvature * radius[:, None] / 4), slope)
    size = np.abs(curvature)
    size = np.maximum(size, 1e-11 * size.max(axis=1, keepdims=True) + 1e-100)
    return apply(axes, slope), gram(axes, size), -apply(axes, slope / size)


def _within_box(
    target: Array, gradient: Array, hessian: Array, down: Array, up: Array, held: Array
) -> Array:
    """Walk toward the model's minimum; hold each coordinate that meets a wall, and aim again."""
    step = np.zeros_like(target)
    for remaining in range(target.shape[1], 0, -1):
        move = target - step
        wall = np.where(move > 0, up, down)
        room = np.where(held | (move == 0), np.inf, (wall - step) / move)
        share = np.minimum(room.min(axis=1, keepdims=True), 1.0)
        hit = room <= share
        step = np.where(hit, wall, step + share * move)
        if remaining == 1 or not hit.any():
            break
        held = held | hit
        slope = np.where(held, 0.0, gradient + apply(hessian, step))
        move, positive = solve_positive(hold(hessian, held), -slope)
        target = step + np.where((positive & hit.any(axis=1))[:, None], move, 0.0)
    return step
