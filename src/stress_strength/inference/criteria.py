"""What each method minimises to fit one margin.

A criterion holds a batch of samples. `value` serves any margin. `derivatives` serves the two
Weibulls, whose η = log H is linear in the search coordinates with the slopes in `design`.
"""

from abc import ABC, abstractmethod

import numpy as np

from stress_strength.margins import Margin
from stress_strength.numerics.arrays import Array, row_dot, row_sum
from stress_strength.numerics.linear import apply, gram
from stress_strength.numerics.newton import Derivatives


class Criterion(ABC):
    # The gain at which a search stops, on this criterion's scale.
    tolerance = 1e-8

    def __init__(self, t: Array) -> None:
        self.t = np.sort(t, axis=1)

    @abstractmethod
    def value(self, margin: Margin, rows: Array) -> Array: ...

    @abstractmethod
    def derivatives(self, free: Array, design: Array, rows: Array) -> Derivatives: ...


def _log_hazard(free: Array, design: Array) -> Array:
    return (free[:, None, :] @ design)[:, 0]


def _likelihood_derivatives(free: Array, design: Array, counted: Array | None) -> Derivatives:
    """Of −Σ log f over the counted points, where log f = log η′ + η − exp η."""
    eta = _log_hazard(free, design)
    hazard = np.exp(eta)
    # η′ = b + tilt·eˢ is linear too, with the slopes (0, 1, eˢ).
    rates = design[:, 1:] + 1
    rates[:, 0] = 1
    slope = _log_hazard(free[:, 1:], rates)
    rates /= slope[:, None, :]
    log_density, residual = np.log(slope) + eta - hazard, hazard - 1
    if counted is not None:
        rates *= counted[:, None, :]
        log_density, residual, hazard = (v * counted for v in (log_density, residual, hazard))
    gradient, hessian = apply(design, residual), gram(design, hazard)
    gradient[:, 1:] -= row_sum(rates)
    hessian[:, 1:, 1:] += np.einsum("rin,rjn->rij", rates, rates)
    return -row_sum(log_density), gradient, hessian


class Likelihood(Criterion):
    """−log L."""

    def __init__(self, t: Array) -> None:
        self.t = t

    def value(self, margin: Margin, rows: Array) -> Array:
        return -margin.log_density_at(self.t[rows]).sum(axis=1)

    def derivatives(self, free: Array, design: Array, rows: Array) -> Derivatives:
        return _likelihood_derivatives(free, design, None)


class LeastSquares(Criterion):
    """Σ wᵢ (F(x₍ᵢ₎) − (i − 0.3)/(n + 0.4))², the vignette's equations 2 and 3, with wᵢ = 1."""

    tolerance = 1e-10

    def __init__(self, t: Array) -> None:
        super().__init__(t)
        n = t.shape[1]
        rank = np.arange(1.0, n + 1)
        self.positions, self.weights = (rank - 0.3) / (n + 0.4), self.weigh(rank, n)

    @staticmethod
    def weigh(rank: Array, n: int) -> Array:
        return np.ones(n)

    def value(self, margin: Margin, rows: Array) -> Array:
        residual = -np.expm1(margin.log_survival_at(self.t[rows])) - self.positions
        return row_dot(self.weights * residual, residual)

    def derivatives(self, free: Array, design: Array, rows: Array) -> Derivatives:
        hazard = np.exp(np.minimum(_log_hazard(free, design), 600.0))
        survival = np.exp(-hazard)
        residual = 1 - survival - self.positions
        weighted, rise = self.weights * residual, survival * hazard  # rise = dF/dη
        curvature = rise * (self.weights * rise + weighted * (1 - hazard))
        gradient = 2 * apply(design, weighted * rise)
        return row_dot(weighted, residual), gradient, 2 * gram(design, curvature)


class WeightedLeastSquares(LeastSquares):
    """The vignette's weights (n + 1)²(n + 2) / (i(n − i + 1)), divided by 4(n + 2)."""

    @staticmethod
    def weigh(rank: Array, n: int) -> Array:
        return (n + 1) ** 2 / (4 * rank * (n - rank + 1))


class Spacings(Criterion):
    """−Σ log(F(x₍ᵢ₎) − F(x₍ᵢ₋₁₎)) over the n + 1 spacings.

    Equal values have no spacing, so the density stands in for it (Cheng and Amin, 1983). Values
    so close that their spacing would be rounding noise count as equal: that is its limit.
    """

    def __init__(self, t: Array) -> None:
        super().__init__(t)
        n = t.shape[1]
        spread = self.t[:, [3 * n // 4]] - self.t[:, [n // 4]]
        self.tied = np.diff(self.t, axis=1, prepend=-np.inf) <= 1e-7 * spread

    def _spacings(self, eta: Array, tied: Array) -> tuple[Array, Array, Array]:
        """H, each spacing over the survival at its lower end, and −Σ log spacing."""
        hazard = np.exp(eta)
        growth = hazard * -np.expm1(-np.diff(eta, axis=1, prepend=-np.inf))
        share = np.where(tied, 1.0, -np.expm1(-growth))
        # Each H enters as −log S at the lower end of the next spacing, the last one included.
        total = row_dot(hazard[:, :-1], 1.0 - tied[:, 1:]) + hazard[:, -1]
        return hazard, share, total - row_sum(np.log(share))

    def value(self, margin: Margin, rows: Array) -> Array:
        t, tied = self.t[rows], self.tied[rows]
        value = self._spacings(margin.log_cumulative_hazard_at(t), tied)[2]
        return value - row_dot(margin.log_density_at(t), tied) if tied.any() else value

    def derivatives(self, free: Array, design: Array, rows: Array) -> Derivatives:
        tied = self.tied[rows]
        hazard, share, value = self._spacings(_log_hazard(free, design), tied)
        # d log(spacing) / dη at its upper and lower ends
        upper = hazard * (1 - share) / share
        lower = np.where(tied[:, 1:], 0.0, hazard[:, :-1] / share[:, 1:])
        scores = design * upper[:, None, :]
        scores[:, :, 1:] -= design[:, :, :-1] * lower[:, None, :]
        net = upper - np.column_stack([lower, hazard[:, -1]])
        curvature = net * (hazard - 1)
        curvature[:, -1] += hazard[:, -1] ** 2
        gradient = -apply(design, net)
        hessian = gram(design, curvature) + np.einsum("rin,rjn->rij", scores, scores)
        if not tied.any():
            return value, gradient, hessian
        ties = _likelihood_derivatives(free, design, tied)
        return value + ties[0], gradient + ties[1], hessian + ties[2]


CRITERIA: dict[str, type[Criterion]] = {
    "mle": Likelihood,
    "lse": LeastSquares,
    "wlse": WeightedLeastSquares,
    "mps": Spacings,
}
