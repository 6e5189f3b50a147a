"""Nelder and Mead's search, for a batch of objectives that have a cliff or a corner.

SciPy's takes one problem at a time, which makes a bootstrap a hundred times as slow.
"""

from collections.abc import Callable

import numpy as np

from stress_strength.numerics.arrays import Array
from stress_strength.numerics.newton import Minimum

# (points, the problems that they belong to) -> values, which may be infinite
Function = Callable[[Array, Array], Array]

# Along the line from the worst vertex through the centre of the others: reflection, expansion,
# and the contractions outside and inside.
_MOVES = np.array([1.0, 2.0, 0.5, -0.5])
_RESTARTS, _STEPS_PER_COORDINATE = 6, 250
_SMALLEST, _NO_GAIN = 1e-10, 1e-6


def minimise_by_simplex(function: Function, start: Array, bounds: Array, scales: Array) -> Minimum:
    """Minimise each row. A simplex can jam on a cliff, so it restarts until it gains nothing."""

    def evaluate(points: Array, rows: Array) -> Array:
        flat = np.clip(points, *bounds).reshape(-1, start.shape[1])
        values = function(flat, np.repeat(rows, points.shape[1])).reshape(len(rows), -1)
        return np.where(np.isnan(values), np.inf, values)

    point, converged = start.copy(), np.zeros(len(start), bool)
    value = evaluate(point[:, None], np.arange(len(start)))[:, 0]
    rows = np.flatnonzero(np.isfinite(value))
    for restart in range(_RESTARTS):
        if not rows.size:
            break
        best, lowest = _descend(evaluate, rows, point[rows], (-1) ** restart * scales[rows] / 4)
        converged[rows] = value[rows] - lowest < _NO_GAIN
        point[rows], value[rows] = np.clip(best, *bounds), lowest
        rows = rows[~converged[rows] & np.isfinite(lowest)]
    return Minimum(point, value, converged)


def _descend(evaluate: Function, rows: Array, start: Array, steps: Array) -> tuple[Array, Array]:
    size = start.shape[1]
    vertices = start[:, None] + np.eye(size + 1, size, -1) * steps[:, None]
    values, live = evaluate(vertices, rows), np.arange(len(rows))
    for _ in range(_STEPS_PER_COORDINATE * size):
        order = live[:, None], np.argsort(values[live], axis=1, kind="stable")
        vertices[live], values[live] = vertices[order], values[order]
        live = live[(np.ptp(vertices[live], axis=1) > _SMALLEST * np.abs(steps[live])).any(axis=1)]
        if not live.size:
            break
        centre = vertices[live, :-1].mean(axis=1, keepdims=True)
        trials = centre + _MOVES[:, None] * (centre - vertices[live, -1:])
        tried = evaluate(trials, rows[live])
        (reflected, expanded, outside, inside), own = tried.T, values[live]
        accepted = [
            (reflected < own[:, 0]) & (expanded < reflected),
            reflected < own[:, -2],
            (reflected < own[:, -1]) & (outside <= reflected),
            inside < own[:, -1],
        ]
        choice = np.select(accepted, [1, 0, 2, 3], -1)
        moved = np.flatnonzero(choice >= 0)
        vertices[live[moved], -1] = trials[moved, choice[moved]]
        values[live[moved], -1] = tried[moved, choice[moved]]
        if (shrunk := live[choice < 0]).size:
            vertices[shrunk] = (vertices[shrunk] + vertices[shrunk, :1]) / 2
            values[shrunk] = evaluate(vertices[shrunk], rows[shrunk])
    best = np.arange(len(rows)), values.argmin(axis=1)
    return vertices[best], values[best]
