"""A search like the paper's: Newton's method from the true values, to the nearest maximum (C5).

The paper starts at random "around" the true values; `random_starts` shows how much that matters.
It states no limits, so three limits are tried. The samples are the first ones of Tables 1–5.
"""

import numpy as np

from stress_strength.copulas import Clayton
from stress_strength.margins import Weibull
from stress_strength.models.sample import MINIMUM
from stress_strength.models.system import System
from stress_strength.numerics.arrays import Array, spans
from stress_strength.numerics.newton import minimise
from stress_strength.numerics.quadrature import QUICK
from stress_strength.replication.cai import equation_15
from stress_strength.replication.cai.designs import QUANTITIES, Design
from stress_strength.replication.cai.simulation import design_of
from stress_strength.studies.procedures import by_name

# Equation 15 is undefined at 0, so every parameter stays above this.
SMALLEST = 0.001
_SAMPLES_AT_ONCE = 500


def true_parameters(design: Design) -> Array:
    """(λ₁, λ₂, λ₃, α, θ)."""
    return np.array([*design["margins"], design["theta"]], float)


def limits(truth: Array) -> dict[str, Array]:
    """For each search, a row of lower and a row of upper limits on (λ₁, λ₂, λ₃, α, θ)."""
    widest = np.array([[SMALLEST] * 5, [np.inf] * 4 + [Clayton.search_range("theta")[1]]])
    boxes = {
        "free": [*widest],
        "factor 3": [truth / 3, truth * 3],
        "within 1": [truth - 1, truth + 1],
    }
    return {name: np.clip(box, *widest) for name, box in boxes.items()}


def estimate(design: Design, replications: range, *, seed: int) -> dict[str, Array]:
    """For each search, the parameters, R and R̃ of each replication; NaN where it failed."""
    truth = true_parameters(design)
    found: dict[str, list[Array]] = {search: [] for search in limits(truth)}
    for block in spans(len(replications), _SAMPLES_AT_ONCE):
        log_z, log_t = log_samples(design, replications[block], seed)
        for search, box in limits(truth).items():
            parameters, converged = nearest_maximum(log_z, log_t, truth, box)
            system = systems(parameters, design)
            both = (
                reliabilities(each, len(parameters))
                for each in (system, system.ignoring_dependence())
            )
            quantities = np.column_stack([parameters, *both])
            found[search].append(np.where(converged[:, None], quantities, np.nan))
    return {search: by_name(QUANTITIES, np.concatenate(parts)) for search, parts in found.items()}


def nearest_maximum(
    log_z: Array, log_t: Array, truth: Array, box: Array, start: Array | None = None
) -> tuple[Array, Array]:
    """Where Newton's method ends for each sample, and whether that is a maximum within `box`.

    It starts at the truth, unless `start` has a row for each sample.
    """

    def objective(parameters: Array, rows: Array) -> tuple[Array, Array, Array]:
        value, gradient, hessian = equation_15.log_likelihood(parameters, log_z[rows], log_t[rows])
        return -value, -gradient, -hessian

    if start is None:
        start = np.tile(truth, (len(log_z), 1))
    # A first step moves no parameter by more than half of its value.
    found = minimise(objective, start, box, start / 2, log_z.shape[1])
    parameters = found.point.copy()
    # As in the main tables, the two rates are labelled in the order of the true ones.
    rates = np.sort(parameters[:, :2], axis=1)
    parameters[:, :2] = rates if truth[0] <= truth[1] else rates[:, ::-1]
    return parameters, found.converged


def log_samples(design: Design, replications: range, seed: int) -> tuple[Array, Array]:
    """The logarithms of the minima and of the stresses, with one row for each replication."""
    sample = design_of(design, seed).samples(replications)
    return sample[MINIMUM].lower, sample["stress"].lower


def systems(parameters: Array, design: Design) -> System:
    """A batch of systems, with one for each row of parameters."""
    *rates, alpha, theta = parameters.T[:, :, None]
    first, second, stress = (Weibull.unchecked(rate, alpha) for rate in rates)
    return System(first, second, stress, Clayton.unchecked(theta), design["s"], design["k"])


def reliabilities(batch: System, count: int) -> Array:
    """R for each of the `count` systems in a batch."""
    return batch.integrate(count, QUICK).value
