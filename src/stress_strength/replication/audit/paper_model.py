"""What the paper's own model implies: the computations behind findings C1, C4, C5 and C7."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy.special import ndtri

from stress_strength.copulas import Clayton
from stress_strength.inference.estimators.estimator import maximise
from stress_strength.inference.estimators.minima import DENSE_STARTS, MinimaSearch
from stress_strength.margins import Weibull
from stress_strength.models.likelihood import Likelihood
from stress_strength.models.model import Model
from stress_strength.models.sample import MINIMUM, complete_sample
from stress_strength.models.system import System, system_plan
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.differences import jacobian
from stress_strength.numerics.newton import best_of
from stress_strength.numerics.quadrature import PRECISE
from stress_strength.numerics.streams import Stream
from stress_strength.studies.design import Design

Z_95 = float(ndtri(0.975))
# A search that ends this far below the best log L has found another maximum.
MISSED_BY = 0.01


def paper_system(parameters: Mapping[str, float], s: int, k: int) -> System:
    first, second, stress = (
        Weibull(parameters[f"lambda{number}"], parameters["alpha"]) for number in (1, 2, 3)
    )
    return System(first, second, stress, Clayton(parameters["theta"]), s, k)


def share_that_held(system: System, count: int, seed: int) -> float:
    """R by counting simulated systems, which shares no integral with equation 13."""
    first, second, stress = system.sample(count, seed)
    survivors = (np.minimum(first, second) > stress[:, None]).sum(axis=1)
    return float(np.mean(survivors >= system.s))


def expected_lengths(truth: System) -> Array:
    """√n times the lengths of 95% Wald intervals for (λ₁, λ₂, λ₃, α, θ, R), from minima.

    The expected information is the mean outer product of the scores. It is summed on a grid of
    log values, where the trapezoidal rule converges geometrically.
    """
    model, point = _at_truth(_design(truth, 2, Stream(0)))
    grid, step = np.linspace(-12, 2, 4001, retstep=True)
    pieces = [
        Likelihood(model, complete_sample(**{n: grid[None]})).pieces[0] for n in ("z", "stress")
    ]
    scales = np.ones_like(point)

    def log_densities(point: Array) -> Array:
        return np.stack([piece.log_probabilities(point, np.arange(1)) for piece in pieces], axis=1)

    scores = jacobian(log_densities, point, scales, model.bounds)[0]
    weights = np.exp(log_densities(point)[0]) * step * np.array([[truth.k], [1]])
    information = np.einsum("vg,vgi,vgj->ij", weights, scores, scores)
    [slopes] = jacobian(lambda point: model.quantities(point, PRECISE), point, scales, model.bounds)
    return 2 * Z_95 * np.sqrt(np.diag(slopes @ np.linalg.solve(information, slopes.T)))


def several_maxima(truth: System, n: int, samples: int, stream: Stream) -> dict[str, Any]:
    """Compare a search that starts at the truth with a dense one."""
    design = _design(truth, n, stream)
    model, start = _at_truth(design)
    sample = design.samples(range(samples))
    local = maximise(Likelihood(model, sample), np.repeat(start, samples, axis=0))
    best = best_of(MinimaSearch(model, DENSE_STARTS).fit(sample), local)
    kept = best.converged & local.converged
    highest, nearest = (model.quantities(found.point[kept]) for found in (best, local))
    return {
        "samples": samples,
        "failed": int(np.sum(~kept)),
        "equal_rates": float(np.mean(np.isclose(highest[:, 0], highest[:, 1], rtol=1e-3))),
        "missed": float(np.mean((local.value - best.value)[kept] > MISSED_BY)),
        "largest_theta": float(highest[:, 4].max()),
        "largest_move_of_R": float(np.abs(highest - nearest)[:, -1].max()),
    }


def mass_of_equation_10(parameters: Mapping[str, float]) -> dict[str, float]:
    """The integral of the paper's "joint density" over the plane, and of the copula's own."""
    system = paper_system(parameters, 1, 1)
    theta, alpha = parameters["theta"], parameters["alpha"]
    grid, step = np.linspace(-16, 1.1, 600, retstep=True)
    x1, x2 = np.exp(grid)[:, None], np.exp(grid)[None, :]
    elements = (parameters["lambda1"], x1), (parameters["lambda2"], x2)
    first, second = (np.exp(rate * theta * x**alpha) for rate, x in elements)
    hazard1, hazard2 = (rate * alpha * x ** (alpha - 1) for rate, x in elements)
    printed = (first + second - 1) ** (-1 / theta - 1) * (first * hazard1 + second * hazard2)

    assert system.second is not None
    tie = system.copula.log_density_at(
        system.first.log_survival(x1), system.second.log_survival(x2)
    )
    density = np.exp(tie) * system.first.pdf(x1) * system.second.pdf(x2)
    return {
        "printed": float(np.sum(printed * x1 * x2) * step**2),
        "correct": float(np.sum(density * x1 * x2) * step**2),
    }


def _design(truth: System, n: int, stream: Stream) -> Design:
    return Design(truth, system_plan(n, truth.k, (MINIMUM,)), stream)


def _at_truth(design: Design) -> tuple[Model, Array]:
    model = design.model()
    return model, model.point(design.truth.joint)
