"""The cost of a bootstrap draw: one resample, its fit and its R."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import baseline
import numpy as np

from stress_strength import Clayton, Copula, ModifiedWeibull, Pair, Range, System, Weibull
from stress_strength.inference.bootstrap import parametric_draws
from stress_strength.inference.study import Study
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.streams import Stream

DAMS = np.array([0.98579, 2.66113, 2.11278, 0.02428, 0.45908, 6.33058, 0.5055])
SYSTEM = np.array([7.0, 4.0, 4.0, 3.0, 2.0])
_ROUNDS = 3
_TIGHT: dict[str, Any] = {"epsabs": 1e-10, "epsrel": 1e-10, "limit": 500}


class TextbookClayton(Copula):
    """The same copula, stating only its CDF and density."""

    name = "textbook-clayton"
    parameters = {"theta": Range(0, np.inf)}

    def cdf(self, u: Any, v: Any) -> Array:
        return (u**-self.theta + v**-self.theta - 1) ** (-1 / self.theta)

    def log_density(self, u: Any, v: Any) -> Array:
        theta = self.theta
        joint = (2 + 1 / theta) * np.log(u**-theta + v**-theta - 1)
        return np.log1p(theta) - (1 + theta) * np.log(u * v) - joint


class Race(NamedTuple):
    """Seconds a draw, and how the two implementations agree on the same samples."""

    baseline: float
    product: float
    failures: int
    criterion_gain: float
    reliability_gap: float


class Workload:
    """A bootstrap around the true parameters."""

    def __init__(
        self, model: str, copula: type[Copula] = Clayton, minima_only: bool = True
    ) -> None:
        stream = Stream(1, "benchmark")
        self.plain_draw: Callable[[Array], baseline.Draw]
        self.plain_reliability: Callable[[Array], float]
        if model == "pair":
            parts: list[Any] = [
                ModifiedWeibull(*DAMS[:3]),
                ModifiedWeibull(*DAMS[3:6]),
                copula(DAMS[6]),
            ]
            self.study = Study(Pair(*parts), 95, stream, (ModifiedWeibull, ModifiedWeibull, copula))
            self.plain_draw = partial(baseline.pair_draw, DAMS)
            self.plain_reliability = partial(baseline.pair_reliability, **_TIGHT)
        else:
            first, second, stress = (Weibull(rate, SYSTEM[3]) for rate in SYSTEM[:3])
            parts = [first, second, stress, copula(SYSTEM[4])]
            truth = System(first, second, stress, parts[3], s=2, k=4)
            self.study = Study(truth, 50, stream, (Weibull, Weibull, copula), minima_only)
            self.plain_draw = partial(baseline.system_draw, SYSTEM, s=2, k=4)
            self.plain_reliability = partial(baseline.system_reliability, s=2, k=4, **_TIGHT)
        self.parent = self.study.space.free(parts)

    def draw(self, count: int) -> Array:
        study = self.study
        return parametric_draws(
            study.estimator, self.parent, study.example, [study.stream], range(count)
        )[0]

    def criteria(self, uniforms: Array) -> Array:
        """The product's fits on the baseline's scale."""
        space, parents = self.study.space, np.repeat(self.parent, len(uniforms), axis=0)
        sample = space.draw(parents, uniforms, self.study.example)
        free = self.study.estimator.fit(sample, parents).point
        # A pair's third term is the copula's, which the margins' fits do not maximise.
        return -np.sum(space.terms(free, sample)[:2], axis=(0, 2)) - space.log_jacobian(sample)


def fastest(*work: Callable[[], object]) -> Iterator[float]:
    """The least CPU time of each piece of work, over rounds in which they take turns."""
    seconds = np.empty((_ROUNDS, len(work)))
    for turn, piece in np.ndindex(seconds.shape):
        began = time.process_time()
        work[piece]()
        seconds[turn, piece] = time.process_time() - began
    return map(float, seconds.min(axis=0))


def race(model: str, plain_draws: int, draws: int) -> Race:
    load = Workload(model)
    study = load.study
    uniforms = study.stream.uniforms(0, plain_draws, study.space.uniforms_needed(study.example))
    plain: list[baseline.Draw] = []

    def run_baseline() -> None:
        plain[:] = map(load.plain_draw, uniforms)

    with np.errstate(all="ignore"):
        slow, quick = fastest(run_baseline, partial(load.draw, draws))
        ours = load.draw(draws)
        gaps = [
            abs(load.plain_reliability(row[:-1]) - row[-1]) for row in _regular(ours[:plain_draws])
        ]
        gain = np.mean([draw.criterion for draw in plain] - load.criteria(uniforms))
    failures = int(np.isnan(ours).any(axis=1).sum())
    return Race(slow / plain_draws, quick / draws, failures, float(gain), float(np.max(gaps)))


def _regular(quantities: Array) -> Array:
    """The baseline's formulas divide by θ, so θ = 0 is given to it as 1e-7."""
    nudged = quantities.copy()
    nudged[:, -2] = np.maximum(nudged[:, -2], 1e-7)
    return nudged


def textbook_ratio(model: str, draws: int, minima_only: bool = True) -> float:
    """The time of a copula that states only its CDF and density, over built-in Clayton's."""
    loads = (Workload(model, copula, minima_only) for copula in (TextbookClayton, Clayton))
    textbook, built_in = fastest(*(partial(load.draw, draws) for load in loads))
    return textbook / built_in
