"""The cost of a bootstrap draw: one resample, its fit and its R."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import baseline
import numpy as np
from timed_draws import DAMS, SYSTEM, true_pair, true_system

from stress_strength import Clayton, ModifiedWeibull, Weibull
from stress_strength.inference.intervals.bootstrap import draw_estimates
from stress_strength.models.likelihood import Likelihood
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.streams import Stream
from stress_strength.studies.run import pair_study, system_study

_ROUNDS = 3
_TIGHT: dict[str, Any] = {"epsabs": 1e-10, "epsrel": 1e-10, "limit": 500}


class Race(NamedTuple):
    """Seconds a draw, and how the two implementations agree on the same samples."""

    baseline: float
    product: float
    failures: int
    criterion_gain: float
    reliability_gap: float


class Workload:
    """A bootstrap around the true parameters."""

    def __init__(self, model: str) -> None:
        stream = Stream(1, "benchmark")
        self.plain_draw: Callable[[Array], baseline.Draw]
        self.plain_reliability: Callable[[Array], float]
        if model == "pair":
            families = ModifiedWeibull, ModifiedWeibull, Clayton
            self.study = pair_study(true_pair(), 95, stream, families)
            self.plain_draw = partial(baseline.pair_draw, DAMS)
            self.plain_reliability = partial(baseline.pair_reliability, **_TIGHT)
        else:
            self.study = system_study(true_system(), 50, stream, (Weibull, Weibull, Clayton))
            self.plain_draw = partial(baseline.system_draw, SYSTEM, s=2, k=4)
            self.plain_reliability = partial(baseline.system_reliability, s=2, k=4, **_TIGHT)
        self.parent = self.study.model.point(self.study.truth.joint)

    def draw(self, count: int) -> Array:
        study = self.study
        given = study.estimator, self.parent, study.example, [study.stream]
        return draw_estimates(*given, range(count))[0]

    def criteria(self, uniforms: Array) -> Array:
        """The product's fits on the baseline's scale."""
        model, parents = self.study.model, np.repeat(self.parent, len(uniforms), axis=0)
        sample = self.study.plan.draw(model.at(parents), uniforms)
        point = self.study.estimator.fit(sample, parents).point
        # The baseline scores a pair's margins, which its first step maximises.
        scored = sample.marginal(*sample.variables)
        return -Likelihood(model, scored).of_the_values(point)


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
    uniforms = study.stream.uniforms(0, plain_draws, study.plan.uniforms)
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
