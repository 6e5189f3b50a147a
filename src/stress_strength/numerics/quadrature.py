"""The mean of a probability p(u) over a uniform u, for a batch, with both tails in full.

The integral runs over logit u, so that an event confined to u < 1e-10 is as well resolved as any.
Every row starts with the same Clenshaw–Curtis panels, and a panel is halved while its last
Chebyshev coefficients are large. The panels include their ends, so no step hides between two.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from stress_strength.numerics.arrays import Array, in_blocks

# (the row that owns each panel, log u, log(1 − u)) -> p and 1 − p
Integrand = Callable[[Array, Array, Array], tuple[Array, Array]]

# The error estimate bounds the interpolant's error. The integral's is about 1,000 times smaller.
QUICK, PRECISE = 1e-5, 1e-9

_DEGREE = 16
_NODES = -np.cos(np.pi * np.arange(_DEGREE + 1) / _DEGREE)
_COEFFICIENTS = np.linalg.inv(chebyshev.chebvander(_NODES, _DEGREE))
_MOMENTS = np.array([0 if k % 2 else 2 / (1 - k * k) for k in range(_DEGREE + 1)])
_RULE = np.column_stack([_MOMENTS @ _COEFFICIENTS, *_COEFFICIENTS[-2:]])
_EDGES = np.array([-42.0, -12.0, -4.0, 0.0, 4.0, 12.0, 42.0])
# Beyond the outer edges lies this much probability, which every error estimate includes.
_TRUNCATION = 2 * np.exp(-42.0)
# So a probability keeps three digits down to this, and a smaller one is only known to be small.
RESOLUTION = 1e-15
_HALVINGS = 40
# An integrand with rounding noise never looks smooth: stop when this many panels of a row are open.
_MOST_PANELS = 128


class Probability(NamedTuple):
    """A probability, its complement to the same relative accuracy, and an estimate of the error."""

    value: Array
    complement: Array
    error: Array

    @property
    def log_odds(self) -> Array:
        return np.log(self.value + 1e-300) - np.log(self.complement + 1e-300)


def mean_probability(integrand: Integrand, rows: int, tolerance: float = QUICK) -> Probability:
    """∫₀¹ p(u) du for each row. `tolerance` is relative to the smaller of it and its complement."""
    edges = _EDGES
    if tolerance < QUICK:
        edges = np.interp(np.arange(0, len(edges) - 0.9, 0.25), np.arange(len(edges)), edges)
    half = np.diff(edges) / 2
    middle = edges[:-1] + half
    # The first panels are common to all rows, so their nodes are transformed once.
    common = [part.reshape(1, -1) for part in _nodes(middle, half)]
    owner = np.arange(rows)
    areas, errors = in_blocks(lambda s: _panels(integrand, owner[s], *common), rows, common[0].size)
    owner, middle, half = np.repeat(owner, len(half)), np.tile(middle, rows), np.tile(half, rows)

    def refined(span: slice) -> tuple[Array, Array]:
        return _panels(integrand, owner[span], *_nodes(middle[span], half[span]))

    def by_row(values: Array) -> Array:
        return np.bincount(owner, values, rows)

    total, error = np.zeros(rows), np.full(rows, _TRUNCATION)
    smaller = (by_row(areas[:, 1]) < by_row(areas[:, 0])).astype(int)
    for halvings in range(_HALVINGS + 1):
        side = np.arange(len(owner)), smaller[owner]
        areas, errors = areas[side], errors[side]
        allowed = tolerance * (total + by_row(areas)) + _TRUNCATION
        split = (errors > allowed[owner]) & (halvings < _HALVINGS)
        split &= (by_row(split) < _MOST_PANELS)[owner]
        total += by_row(np.where(split, 0.0, areas))
        error += by_row(np.where(split, 0.0, errors))
        if not split.any():
            break
        owner, half = np.repeat(owner[split], 2), np.repeat(half[split] / 2, 2)
        middle = np.repeat(middle[split], 2) + np.tile([-1.0, 1.0], len(half) // 2) * half
        areas, errors = in_blocks(refined, len(owner), len(_NODES))
    total = np.clip(total, 0.0, 1.0)
    return Probability(
        np.where(smaller, 1 - total, total), np.where(smaller, total, 1 - total), error
    )


def _nodes(middle: Array, half: Array) -> tuple[Array, Array, Array]:
    """log u, log(1 − u) and du per unit of the rule's variable, as (panels, nodes)."""
    odds = np.exp(middle[:, None] + half[:, None] * _NODES)
    return -np.log1p(1 / odds), -np.log1p(odds), half[:, None] * odds / (1 + odds) ** 2


def _panels(
    integrand: Integrand, owner: Array, log_u: Array, log_rest: Array, weight: Array
) -> tuple[Array, Array]:
    """Each panel's integrals of p and 1 − p, and their error estimates, as (panels, 2)."""
    heights = np.empty((len(owner), 2, log_u.shape[1]))
    with np.errstate(all="ignore"):
        for side, chance in enumerate(integrand(owner, log_u, log_rest)):
            np.multiply(chance, weight, out=heights[:, side])
    sums = heights.reshape(len(owner), -1, len(_NODES)) @ _RULE
    sums = sums.reshape(len(owner), 2, -1, 3).swapaxes(1, 2).reshape(-1, 2, 3)
    return sums[..., 0], np.abs(sums[..., 1]) + np.abs(sums[..., 2])
