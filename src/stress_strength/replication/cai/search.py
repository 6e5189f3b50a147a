"""Measure the two economies of the search for the highest maximum (C5)."""

import numpy as np

from stress_strength.inference.estimators.minima import DENSE_STARTS, MinimaSearch
from stress_strength.models.sample import Sample
from stress_strength.numerics.arrays import Array, spans
from stress_strength.numerics.newton import Minimum
from stress_strength.replication.cai.designs import Design
from stress_strength.replication.cai.simulation import fitting_of

_SAMPLES_AT_ONCE = 50


class FullSearch(MinimaSearch):
    """Fits a bootstrap draw as it would a new sample, from all the default starts."""

    def fit(self, sample: Sample, start: Array | None = None) -> Minimum:
        return super().fit(sample)


def against_dense_starts(design: Design, replications: range, *, seed: int) -> dict[str, Array]:
    """How far log L and R̂ from the default starts are from those of the dense search."""
    fitting = fitting_of(design, seed)
    searches = fitting.estimator, MinimaSearch(fitting.model, DENSE_STARTS)
    shortfalls, moves = [], []
    for block in spans(len(replications), _SAMPLES_AT_ONCE):
        sample = fitting.design.samples(replications[block])
        default, dense = (search.fit(sample) for search in searches)
        # A failed default search has missed by any margin.
        shortfalls.append(np.where(default.converged, default.value - dense.value, np.inf))
        both = [fitting.model.quantities(found.point)[:, -1] for found in (default, dense)]
        moves.append(np.abs(both[0] - both[1]))
    return {"shortfall": np.concatenate(shortfalls), "move": np.concatenate(moves)}


def against_full_search(
    design: Design, replications: range, *, seed: int, level: float, resamples: int
) -> dict[str, Array]:
    """The larger move of the two ends of R's bias-corrected interval, on the same draws."""
    fitting = fitting_of(design, seed, ["bias-corrected"], level, resamples)
    cheap = fitting.run(replications)["bias-corrected"]["reliability"]
    fitting.estimator = FullSearch(fitting.model)
    full = fitting.run(replications)["bias-corrected"]["reliability"]
    return {"move": np.maximum(*(np.abs(full[end] - cheap[end]) for end in ("lower", "upper")))}
