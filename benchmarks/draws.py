"""The cost of a bootstrap draw: one resample, its fit and its R."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import baseline
import baseline_copulas
import numpy as np
from users_plackett import UsersPlackett

from stress_strength import Clayton, Copula, ModifiedWeibull, Pair, System, Weibull
from stress_strength.copulas import Frank, Gaussian, Plackett
from stress_strength.inference.intervals.bootstrap import draw_estimates
from stress_strength.models.likelihood import Likelihood
from stress_strength.models.pair import pair_plan
from stress_strength.models.system import system_plan
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.streams import Stream
from stress_strength.studies.design import Design
from stress_strength.studies.procedures import Fitting

_ROUNDS = 3
_TIGHT: dict[str, Any] = {"epsabs": 1e-10, "epsrel": 1e-10, "limit": 500}

DAMS = np.array([0.98579, 2.66113, 2.11278, 0.02428, 0.45908, 6.33058, 0.5055])
# One of the paper's designs: (λ₁, λ₂, λ₃, α), and the Kendall's τ of its Clayton θ = 2.
MARGINS, TAU = (7.0, 4.0, 4.0, 3.0), 0.5
PAIR = "a pair"
# The copulas under which minima are timed, each with the baseline's formulas for it.
MINIMA: dict[str, tuple[type[Copula], baseline_copulas.Formulas | None]] = {
    "minima, the paper's model": (Clayton, None),
    "minima, Frank": (Frank, baseline_copulas.Frank()),
    "minima, Gaussian": (Gaussian, baseline_copulas.Gaussian()),
    "minima, Plackett": (Plackett, baseline_copulas.Plackett(Plackett.search_range())),
    "minima, a user's Plackett": (
        UsersPlackett,
        baseline_copulas.Plackett(UsersPlackett.search_range()),
    ),
}


def true_pair() -> Pair:
    return Pair(ModifiedWeibull(*DAMS[:3]), ModifiedWeibull(*DAMS[3:6]), Clayton(DAMS[6]))


def true_system(family: type[Copula]) -> System:
    first, second, stress = (Weibull(rate, MARGINS[3]) for rate in MARGINS[:3])
    return System(first, second, stress, family(*family.from_tau(TAU).values), s=2, k=4)


class Race(NamedTuple):
    """Seconds a draw, and how the two implementations agree on the same samples."""

    baseline: float
    product: float
    failures: int
    criterion_gain: float
    reliability_gap: float


class Workload:
    """A bootstrap around the true parameters."""

    def __init__(self, work: str) -> None:
        stream = Stream(1, "benchmark")
        self.plain_draw: Callable[[Array], baseline.Draw]
        self.plain_reliability: Callable[[Array], float]
        if work == PAIR:
            self.study = Fitting(Design(true_pair(), pair_plan(95), stream))
            self.plain_draw = partial(baseline.pair_draw, DAMS)
            self.plain_reliability = partial(baseline.pair_reliability, **_TIGHT)
        else:
            family, formulas = MINIMA[work]
            system = true_system(family)
            self.study = Fitting(Design(system, system_plan(50, system.k, ("z",)), stream))
            draw: Any = baseline.system_draw
            reliability: Any = baseline.system_reliability
            if formulas:
                draw = partial(baseline_copulas.system_draw, formulas)
                reliability = partial(baseline_copulas.system_reliability, formulas)
            self.plain_draw = partial(draw, np.r_[MARGINS, system.copula.theta], s=2, k=4)
            self.plain_reliability = partial(reliability, s=2, k=4, **_TIGHT)
        self.parent = self.study.model.point(self.study.design.truth.joint)

    def draw(self, count: int) -> Array:
        study = self.study
        given = study.estimator, self.parent, study.design.example, [study.design.stream]
        return draw_estimates(*given, range(count))[0]

    def criteria(self, uniforms: Array) -> Array:
        """The product's fits on the baseline's scale."""
        model, parents = self.study.model, np.repeat(self.parent, len(uniforms), axis=0)
        sample = self.study.design.plan.draw(model.at(parents), uniforms)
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


def race(work: str, plain_draws: int, draws: int) -> Race:
    load = Workload(work)
    study = load.study
    uniforms = study.design.stream.uniforms(0, plain_draws, study.design.plan.uniforms)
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
    nudged[nudged[:, -2] == 0, -2] = 1e-7
    return nudged
