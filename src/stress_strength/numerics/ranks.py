"""Rank statistics of paired samples, for a batch, in O(n log n) time and O(n) memory."""

import numpy as np

from stress_strength.numerics.arrays import Array, in_blocks

# Up to this length, comparing all pairs is quicker than sorting.
_ALL_PAIRS = 200


def count_at_most(values: Array) -> Array:
    """For each value, how many of its row are no larger."""
    order = np.argsort(values, axis=1)
    ordered = np.take_along_axis(values, order, axis=1)
    length = values.shape[1]
    ends = np.full(values.shape, length)
    ends[:, :-1] = np.where(ordered[:, 1:] > ordered[:, :-1], np.arange(1, length), length)
    counts = np.empty_like(ends)
    np.put_along_axis(counts, order, np.minimum.accumulate(ends[:, ::-1], axis=1)[:, ::-1], axis=1)
    return counts


def pseudo_observations(values: Array) -> Array:
    """Mid-ranks over n + 1."""
    length = values.shape[1]
    return (count_at_most(values) + length + 1 - count_at_most(-values)) / (2 * (length + 1))


def joint_ecdf(x: Array, y: Array) -> Array:
    """Ĥ(xᵢ, yᵢ): the share of pairs with xⱼ ≤ xᵢ and yⱼ ≤ yᵢ."""
    rows, length = x.shape
    if length > _ALL_PAIRS:
        return np.array([_dominated(x[[row]], y[[row]]) for row in range(rows)]) / length

    def block(span: slice) -> tuple[Array]:
        below = (x[span, :, None] <= x[span, None, :]) & (y[span, :, None] <= y[span, None, :])
        return (below.view(np.uint8).sum(axis=1, dtype=np.uint8),)

    return in_blocks(block, rows, length * length // 32)[0] / length


def mid_joint_ecdf(x: Array, y: Array) -> Array:
    """`joint_ecdf`, averaged over all ways to break ties. In full, they mimic dependence."""
    ecdf, length = joint_ecdf(x, y), x.shape[1]
    tied = np.any([(np.diff(np.sort(values, axis=1)) == 0).any(axis=1) for values in (x, y)], 0)
    if tied.any():
        x, y = x[tied], y[tied]
        # With ½ for a tie, "xⱼ is below xᵢ" is (1 + [xⱼ ≤ xᵢ] − [xⱼ ≥ xᵢ]) / 2.
        corners = ecdf[tied] - joint_ecdf(-x, y) - joint_ecdf(x, -y) + joint_ecdf(-x, -y)
        sides = count_at_most(x) - count_at_most(-x) + count_at_most(y) - count_at_most(-y)
        # A point is tied with itself, but counts in full.
        ecdf[tied] = (1 + corners + (sides + 3) / length) / 4
    return ecdf


def kendall_tau(x: Array, y: Array) -> Array:
    """Kendall's τ-b of each row, which allows for ties."""
    length = x.shape[1]
    pairs = length * (length - 1) / 2
    tied_x, tied_y = (count_at_most(v).sum(axis=1) - pairs - length for v in (x, y))
    # Each count takes in the pairs with a tie, and these cancel in the difference.
    excess = np.rint((joint_ecdf(x, y) - joint_ecdf(x, -y)) * length).sum(axis=1)
    with np.errstate(invalid="ignore", divide="ignore"):
        return excess / np.sqrt((pairs - tied_x) * (pairs - tied_y))


def _dominated(x: Array, y: Array) -> Array:
    """The counts of `joint_ecdf` for one row, by a wavelet matrix.

    In the order of x, point i asks how many of the first `stop[i]` points have a y-rank below
    `limit[i]`. Each bit of the ranks, from the top, splits the points stably in two.
    """
    order = np.argsort(x[0])
    stop, rank = count_at_most(x)[0, order], count_at_most(y)[0, order]
    start, count, limit = np.zeros_like(stop), np.zeros_like(stop), rank + 1
    for bit in reversed(range(int(limit.max()).bit_length())):
        low = (rank >> bit) & 1 == 0
        lows = np.concatenate([[0], np.cumsum(low)])
        high = (limit >> bit) & 1 == 1
        before, through = lows[start], lows[stop]
        count += high * (through - before)
        start = np.where(high, lows[-1] + start - before, before)
        stop = np.where(high, lows[-1] + stop - through, through)
        rank = np.concatenate([rank[low], rank[~low]])
    counts = np.empty_like(count)
    counts[order] = count
    return counts
