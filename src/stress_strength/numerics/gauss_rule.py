"""Summarise a sample by the Gauss rule of its own distribution (Golub and Welsch, 1969)."""

import numpy as np

from stress_strength.numerics.arrays import Array, row_dot, row_sum

# Below this squared length, in units of the variance, the sample has run out of distinct values.
_EXHAUSTED = 1e-12


def gauss_rule(values: Array, weights: Array, size: int) -> tuple[Array, Array]:
    """Nodes and weights, (rows, size), that match each row's moments up to 2·size − 1.

    So Σ w g(x) over the nodes is nearly that over the values for any smooth g. A row that has too
    few distinct values, or one that is not finite, gets NaN.
    """
    with np.errstate(all="ignore"):
        total = row_sum(weights)[:, None]
        mean = row_dot(weights, values)[:, None] / total
        x = values - mean
        deviation = np.sqrt(row_dot(weights * x, x)[:, None] / total)
        x /= deviation
        # Lanczos's recurrence gives the orthonormal polynomials' coefficients.
        centres, lengths = np.empty((2, size, len(x), 1))
        vector, previous = np.sqrt(weights / total), 0.0 * x
        for degree in range(size):
            following = x * vector - previous
            centres[degree, :, 0] = row_dot(following, vector)
            following -= centres[degree] * vector
            lengths[degree, :, 0] = np.sqrt(row_dot(following, following))
            following /= lengths[degree]
            vector, previous = following, lengths[degree] * vector
        sound = (lengths[:-1] ** 2 > _EXHAUSTED).all(axis=0)
        jacobi, diagonal = np.zeros((len(x), size, size)), np.arange(size)
        jacobi[:, diagonal, diagonal] = np.where(sound, centres[..., 0].T, 0.0)
        jacobi[:, diagonal[1:], diagonal[:-1]] = np.where(sound, lengths[:-1, :, 0].T, 0.0)
        nodes = np.where(sound, np.linalg.eigvalsh(jacobi), np.nan)
        # Christoffel's formula for the weights is quicker than the eigenvectors.
        polynomial, previous, squares = np.ones_like(nodes), 0.0 * nodes, np.ones_like(nodes)
        for centre, length in zip(centres[:-1], lengths[:-1], strict=True):
            following = ((nodes - centre) * polynomial - previous) / length
            polynomial, previous = following, length * polynomial
            squares += polynomial**2
        return mean + deviation * nodes, total / squares
