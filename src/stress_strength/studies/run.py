"""Simulation studies. Replication i is the same sample, fit and interval in any chunk."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from stress_strength.inference.estimators.choose import estimator_for
from stress_strength.inference.intervals import bootstrap
from stress_strength.inference.intervals.kinds import KINDS, Intervals
from stress_strength.models.known import KnownModel
from stress_strength.models.model import Model
from stress_strength.models.pair import Pair, pair_model, pair_plan
from stress_strength.models.plan import Plan
from stress_strength.models.sample import Sample
from stress_strength.models.system import System, system_model, system_plan
from stress_strength.numerics.arrays import Array, spans
from stress_strength.numerics.streams import Stream


class Study:
    """Samples that `plan` draws from `truth`, fitted with a model that need not be the true one.

    Studies with one truth, plan and stream share their samples, whatever they fit.
    """

    def __init__(
        self,
        truth: KnownModel,
        plan: Plan,
        stream: Stream,
        model_around: Callable[[Sample], Model],
        method: str = "joint",
    ) -> None:
        self.truth, self.plan, self.stream = truth, plan, stream
        self.example = self.samples(0, 1)
        self.model = model_around(self.example)
        self.estimator = estimator_for(self.model, self.example, method)

    def samples(self, first: int, last: int) -> Sample:
        uniforms = self.stream.child("samples").uniforms(first, last, self.plan.uniforms)
        return self.plan.draw(self.truth.joint, uniforms)

    def run(
        self,
        first: int,
        last: int,
        intervals: Sequence[str] = (),
        resamples: int = 0,
        level: float = 0.95,
        lower_bounds: Sequence[str] = (),
    ) -> dict[str, Array]:
        """Arrays with one row for each replication in range(first, last); NaN for a failed fit.

        `estimate` is (rows, quantities), in the order of `model.ranges`. Each kind of interval
        gives (rows, quantities, 2) under its name, and each of the one-sided `lower_bounds`
        (rows, quantities) under "<kind> lower". `failed` and `singular` are flags,
        `on_bound` has one for each coordinate, and `failed_draws` counts the bootstrap's failures.
        """
        rows = min(bootstrap.batch_rows(self.example) // 2, 100_000 // max(resamples, 1))
        parts = [
            self._run(range(first, last)[span], intervals, resamples, level, lower_bounds)
            for span in spans(last - first, max(rows, 1))
        ]
        return {key: np.concatenate([part[key] for part in parts]) for key in parts[0]}

    def _run(
        self,
        numbers: range,
        kinds: Sequence[str],
        resamples: int,
        level: float,
        lower: Sequence[str],
    ) -> dict[str, Array]:
        sample = self.samples(numbers.start, numbers.stop)
        found = self.estimator.fit(sample)
        # A failed fit is carried along at a harmless point, and blanked at the end.
        harmless = np.clip(np.full(found.point.shape, 0.5), *self.model.bounds)
        point = np.where(found.converged[:, None], found.point, harmless)
        point = self.estimator.labelled_like(point, self.truth.joint)
        estimate = self.model.quantities(point)
        values, flags = {"estimate": estimate}, {"on_bound": self.model.on_bound(point)}

        wanted = {*kinds, *lower}
        needed, sources = {KINDS[kind].source for kind in wanted}, dict[str, Any]()
        if "likelihood" in needed:
            sources["likelihood"] = Intervals(self.estimator, sample, point)
            flags["singular"] = sources["likelihood"].singular()
        if "bootstrap" in needed:
            streams = [self.stream.child(f"bootstrap {number}") for number in numbers]
            draws = bootstrap.draw_estimates(
                self.estimator, point, sample, streams, range(resamples)
            )
            sources["bootstrap"] = bootstrap.Draws(self.estimator, sample, point, estimate, draws)
            flags["failed_draws"] = sources["bootstrap"].failures

        def bound(kind: str, tail: float) -> Array:
            with np.errstate(all="ignore"):
                return KINDS[kind].bound(sources[KINDS[kind].source], tail)

        for kind in kinds:
            values[kind] = np.stack([bound(kind, (1 + side * level) / 2) for side in (-1, 1)], -1)
        for kind in lower:
            values[f"{kind} lower"] = bound(kind, 1 - level)
        for blank, arrays in ((np.nan, values), (0, flags)):
            for array in arrays.values():
                array[~found.converged] = blank
        return values | flags | {"failed": ~found.converged}


def pair_study(
    truth: Pair, n: int, stream: Stream, families: Any, method: str = "mle", **options: Any
) -> Study:
    """Of n complete pairs. `options` go to `pair_model`."""
    return Study(truth, pair_plan(n), stream, partial(pair_model, families, **options), method)


def system_study(
    truth: System, n: int, stream: Stream, families: Any, minima_only: bool = True, **options: Any
) -> Study:
    """Of n complete systems. `options` go to `system_model`."""
    options = {"s": truth.s, "k": truth.k} | options
    parts = ("strength",) if truth.second is None else ("z",) if minima_only else ("x1", "x2")
    model = partial(system_model, families, **options)
    return Study(truth, system_plan(n, truth.k, parts), stream, model)
