"""What the methods other than the likelihood minimise to fit one margin to exact values."""

from abc import ABC, abstractmethod

import numpy as np

from stress_strength.models.coordinates import Coordinates
from stress_strength.models.margin_locals import ETA, LOG_DENSITY, margin_at
from stress_strength.numerics.arrays import Array, row_dot, row_sum
from stress_strength.numerics.chain_rule import Local, Totals


class Criterion(ABC):
    """For a batch of samples `t`, and a margin that has these `columns` of a point."""

    # The gain at which a search stops, on this criterion's scale.
    tolerance = 1e-8

    def __init__(self, coordinates: Coordinates, columns: Array, t: Array) -> None:
        self.t = np.sort(t, axis=1)
        self.margin = margin_at(coordinates, columns, self.t)

    @abstractmethod
    def add_to(self, totals: Totals, point: Array, rows: Array, scales: Array) -> Array:
        """Add its derivatives to `totals`, and return its value."""


class LeastSquares(Criterion):
    """Σ wᵢ (F(x₍ᵢ₎) − (i − 0.3)/(n + 0.4))², the vignette's equations 2 and 3, with wᵢ = 1."""

    tolerance = 1e-10

    @staticmethod
    def weigh(rank: Array, n: int) -> Array:
        return np.ones(n)

    def add_to(self, totals: Totals, point: Array, rows: Array, scales: Array) -> Array:
        [eta], n = self.margin.locals([ETA], point, rows, scales), self.t.shape[1]
        rank = np.arange(1.0, n + 1)
        weights, hazard = self.weigh(rank, n), np.exp(np.minimum(eta.value, 600.0))
        survival = np.exp(-hazard)
        residual = 1 - survival - (rank - 0.3) / (n + 0.4)
        weighted, rise = weights * residual, survival * hazard  # rise = dF/dη
        totals.add_first(eta, 2 * weighted * rise)
        totals.add_second(eta, eta, 2 * rise * (weights * rise + weighted * (1 - hazard)))
        return row_dot(weighted, residual)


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

    def __init__(self, coordinates: Coordinates, columns: Array, t: Array) -> None:
        super().__init__(coordinates, columns, t)
        n = t.shape[1]
        middle_half = self.t[:, [3 * n // 4]] - self.t[:, [n // 4]]
        self.tied = np.diff(self.t, axis=1, prepend=-np.inf) <= 1e-7 * middle_half

    def add_to(self, totals: Totals, point: Array, rows: Array, scales: Array) -> Array:
        tied = self.tied[rows]
        eta, *density = self.margin.locals(
            [ETA, LOG_DENSITY][: 1 + tied.any()], point, rows, scales
        )
        hazard = np.exp(eta.value)
        growth = hazard * -np.expm1(-np.diff(eta.value, axis=1, prepend=-np.inf))
        share = np.where(tied, 1.0, -np.expm1(-growth))  # of the survival at the spacing's start
        # Each H enters as −log S at the lower end of the next spacing, the last one included.
        value = row_dot(hazard[:, :-1], 1.0 - tied[:, 1:]) + hazard[:, -1] - row_sum(np.log(share))
        # d log(spacing) / dη at its upper and lower ends
        upper = hazard * (1 - share) / share
        lower = np.where(tied[:, 1:], 0.0, hazard[:, :-1] / share[:, 1:])
        slopes = eta.slopes * upper
        slopes[..., 1:] -= eta.slopes[..., :-1] * lower
        net = upper - np.column_stack([lower, hazard[:, -1]])
        curvature = net * (hazard - 1)
        curvature[:, -1] += hazard[:, -1] ** 2
        log_spacing = Local(share, eta.columns, slopes)
        totals.add_first(eta, -net)
        totals.add_second(eta, eta, curvature)
        totals.add_second(log_spacing, log_spacing, np.ones_like(share))
        for each in density:
            totals.add_first(each, -1.0 * tied)
            value -= row_dot(each.value, tied)
        return value


CRITERIA: dict[str, type[Criterion]] = {
    "lse": LeastSquares,
    "wlse": WeightedLeastSquares,
    "mps": Spacings,
}
MARGIN_METHODS = ("mle", *CRITERIA)
