"""Many small linear systems at once. Each row's answer is the same in any batch."""

import numpy as np

from stress_strength.numerics.arrays import Array, row_dot

_SMALLEST_PIVOT = 1e-13


def apply(matrix: Array, vector: Array) -> Array:
    """Matrix times vector, row by row."""
    return row_dot(matrix, vector[..., None, :])


def outer(left: Array, right: Array) -> Array:
    return left[..., :, None] * right[..., None, :]


def gram(columns: Array, weights: Array | None = None) -> Array:
    """Σ wᵢ dᵢ dᵢᵀ for vectors dᵢ stored as (rows, p, n)."""
    weighted = columns if weights is None else columns * weights[:, None, :]
    return weighted @ columns.swapaxes(1, 2)


def hold(matrix: Array, held: Array) -> Array:
    """`matrix` with the rows and columns of the held coordinates replaced by the identity's."""
    if not held.any():
        return matrix
    return np.where(outer(~held, ~held), matrix, np.eye(held.shape[-1]))


def solve_positive(matrix: Array, vector: Array) -> tuple[Array, Array]:
    """Solve symmetric systems, and say which matrices are positive definite.

    LAPACK's batched Cholesky refuses a whole batch for one bad matrix, and is slower at this size.
    """
    work = np.concatenate([matrix, vector[:, :, None]], axis=2).transpose(1, 2, 0).copy()
    positive = np.ones(len(matrix), bool)
    with np.errstate(all="ignore"):
        for i in range(len(work)):
            positive &= work[i, i] > _SMALLEST_PIVOT * np.abs(matrix[:, i, i])
            pivot_row = work[i] / work[i, i]
            work -= work[:, i, None] * pivot_row
            work[i] = pivot_row
    return np.ascontiguousarray(work[:, -1].T), positive
