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
_RULE = np.vstack([_MOMENTS @ _COEFFICIENTS, _COEFFICIENTS[-2:]])
_EDGES = np.array([-42.0, -17.0, -6.5, -2.0, 2.0, 6.5, 17.0, 42.0])
# Beyond the outer edges lies this much probability, which every error estimate includes.
_TRUNCATION = 2 * np.exp(-42.0)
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
    owner = np.repeat(np.arange(rows), len(edges) - 1)
    half = np.tile(np.diff(edges) / 2, rows)
    middle = np.tile(edges[:-1], rows) + half

    def by_row(values: Array) -> Array:
        return np.bincount(owner, values, rows)

    total, error = np.zeros(rows), np.full(rows, _TRUNCATION)
    for halvings in range(_HALVINGS + 1):
        areas, errors = _panels(integrand, owner, middle, half)
        if halvings == 0:
            smaller = (by_row(areas[:, 1]) < by_row(areas[:, 0])).astype(int)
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
    total = np.clip(total, 0.0, 1.0)
    return Probability(
        np.where(smaller, 1 - total, total), np.where(smaller, total, 1 - total), error
    )


def _panels(integrand: Integrand, owner: Array, middle: Array, half: Array) -> tuple[Array, ...]:
    """Each panel's integrals of p and 1 − p, and their error estimates, as (panels, 2)."""

    def block(span: slice) -> tuple[Array, Array]:
        logit = middle[span, None] + half[span, None] * _NODES
        log_u = -np.log1p(np.exp(-logit))
        log_rest = -np.log1p(np.exp(logit))
        with np.errstate(all="ignore"):
            heights = np.stack(integrand(owner[span], log_u, log_rest), axis=1)
        heights *= (np.exp(log_u + log_rest) * half[span, None])[:, None, :]
        sums = heights @ _RULE.T
        return sums[..., 0], np.abs(sums[..., 1]) + np.abs(sums[..., 2])

    return in_blocks(block, len(owner), len(_NODES))
