"""What a posterior's draws say: its intervals, and its estimates under each loss."""

from collections.abc import Callable
from dataclasses import replace
from math import isfinite
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from scipy.special import logsumexp

from stress_strength.copulas.core.kendall import tau_of_many
from stress_strength.data.arguments import choice
from stress_strength.errors import InputError
from stress_strength.models.model import Model
from stress_strength.numerics.arrays import Array

DRAWS = 4000
# How many intervals of one probability are compared, to find the shortest.
_CANDIDATES = 201


class PosteriorDraws(NamedTuple):
    """Equally weighted `values`, as (rows, draws, quantities). A NaN spoils its bounds."""

    values: Array

    def quantile(self, tail: float) -> Array:
        return np.quantile(self.values, tail, axis=1)

    def shortest(self, tail: float) -> Array:
        """An end of the shortest interval that leaves out twice this tail (Chen and Shao, 1999)."""
        outside = 2 * min(tail, 1 - tail)
        below = np.linspace(0, outside, _CANDIDATES)
        ordered = np.sort(self.values, axis=1)
        lower, upper = (_quantiles(ordered, p) for p in (below, below + 1 - outside))
        best = np.nan_to_num(upper - lower, nan=np.inf).argmin(axis=1)[:, None]
        found = np.take_along_axis(lower if tail < 0.5 else upper, best, axis=1)[:, 0]
        return np.where(np.isnan(ordered[:, -1]), np.nan, found)


def _quantiles(ordered: Array, chances: Array) -> Array:
    """As `np.quantile`, which would sort the draws again for each chance."""
    position = chances.clip(0, 1) * (ordered.shape[1] - 1)
    below, above = (ordered[:, end(position).astype(int)] for end in (np.floor, np.ceil))
    return np.where(below == above, below, below + (position % 1)[:, None] * (above - below))


def quantities_at(model: Model, points: Array) -> Array:
    """The model's quantities at many points."""
    if "tau" in model.derived:
        quick = model.derived["tau"]._replace(function=lambda joint: tau_of_many(joint.copula))
        model = replace(model, derived={**model.derived, "tau": quick})
    with np.errstate(all="ignore"):
        return model.quantities(points)


def _log_mean_exp(logs: Array) -> Array:
    return logsumexp(logs, axis=-1) - np.log(logs.shape[-1])


# The estimate that has the least expected loss, from draws along the last axis.
LOSSES: dict[str, Callable[[Array, float], Array]] = {
    "squared": lambda draws, a: draws.mean(axis=-1),
    "absolute": lambda draws, a: np.median(draws, axis=-1),
    # Varian's (1975) loss exp(a·error) − a·error − 1 gives −log E exp(−aR) / a.
    "linex": lambda draws, a: -_log_mean_exp(-a * draws) / a,
    # Calabria and Pulcini's (1996) loss ratio^a − a·log ratio − 1 gives (E R^−a)^(−1/a).
    "entropy": lambda draws, a: np.exp(-_log_mean_exp(-a * np.log(draws)) / a),
}


def checked_loss(loss: str, a: Any) -> Callable[[Array], Array]:
    """The estimate under this loss, as a function of the draws."""
    estimate = LOSSES[choice("loss", loss, LOSSES)]
    if isinstance(a, bool) or not (isinstance(a, Real) and isfinite(a) and a):
        raise InputError(f"a, the loss's asymmetry, must be a number other than 0; got {a!r}")

    def of(draws: Array) -> Array:
        with np.errstate(all="ignore"):
            return estimate(draws, float(a))

    return of
