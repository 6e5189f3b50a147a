"""Simulation studies. Replication i is the same sample, fit and interval in any chunk."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from stress_strength.copulas import Copula
from stress_strength.inference import bootstrap
from stress_strength.inference.estimator import Estimator
from stress_strength.inference.intervals import Intervals
from stress_strength.inference.pair_fit import pair_estimator
from stress_strength.inference.system_fit import system_estimator
from stress_strength.margins import Margin
from stress_strength.models.pair import Pair
from stress_strength.models.sample import Sample
from stress_strength.models.system import System, uniforms_needed
from stress_strength.models.system_space import SystemSpace
from stress_strength.numerics.arrays import Array, spans
from stress_strength.numerics.streams import Stream


class Study:
    """Samples of n units from `truth`, fitted with `families`, which need not be the true ones.

    `options` go to `pair_estimator` or `system_estimator`. Studies with one truth, n and stream
    share their samples, whatever they fit.
    """

    def __init__(
        self,
        truth: Pair | System,
        n: int,
        stream: Stream,
        families: tuple[type[Margin], type[Margin], type[Copula]],
        minima_only: bool = True,
        **options: Any,
    ) -> None:
        self.truth, self.n, self.stream = truth, n, stream
        self.families, self.minima_only = families, minima_only
        self.example = self.samples(0, 1)
        self.estimator: Estimator
        if isinstance(truth, Pair):
            self.estimator = pair_estimator(families, self.example, **options)
        else:
            options = {"s": truth.s, "k": truth.k} | options
            self.estimator = system_estimator(families, self.example, **options)
        self.space = self.estimator.space

    def samples(self, first: int, last: int) -> Sample:
        """In the fitted families' coordinates. A value outside their range fails its fit."""
        truth, stream, (strength, stress, _) = (
            self.truth,
            self.stream.child("samples"),
            self.families,
        )
        if isinstance(truth, Pair):
            x, y = truth.draw(stream.uniforms(first, last, 2 * self.n)).per_unit
            return Sample((strength.convert(x, truth.strength), stress.convert(y, truth.stress)))
        sizes = np.full(self.n, truth.k)
        uniforms = stream.uniforms(first, last, uniforms_needed(sizes))
        drawn = truth.draw(uniforms, sizes, self.minima_only)
        strengths = tuple(strength.convert(t, truth.first) for t in drawn.per_component)
        return Sample((stress.convert(drawn.per_unit[0], truth.stress),), strengths, sizes)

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

        `estimate` is (rows, quantities), in the order of `space.ranges`. Each kind of interval
        gives (rows, quantities, 2) under its name, and each of the one-sided `lower_bounds`
        (rows, quantities) under "<kind> lower". `failed` and `singular` are flags,
        `on_bound` has one for each parameter, and `failed_draws` counts the bootstrap's failures.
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
        harmless = np.clip(np.full(found.point.shape, 0.5), *self.space.bounds)
        free = np.where(found.converged[:, None], found.point, harmless)
        if isinstance(self.truth, System) and isinstance(self.space, SystemSpace):
            free = self.space.relabel(free, self.truth.first_is_stronger())
        estimate = self.space.quantities(free)
        values, flags = {"estimate": estimate}, {"on_bound": self.space.on_bound(free)}

        wanted = {*kinds, *lower}
        if wanted.difference(bootstrap.KINDS):
            intervals = Intervals(self.estimator, sample, free)
            flags["singular"] = intervals.singular()
        if wanted.intersection(bootstrap.KINDS):
            streams = [self.stream.child(f"bootstrap {number}") for number in numbers]
            draws = bootstrap.parametric_draws(
                self.estimator, free, sample, streams, range(resamples)
            )
            skew = bootstrap.acceleration(self.estimator, free, sample) if "bca" in wanted else 0.0
            flags["failed_draws"] = np.isnan(draws).any(axis=2).sum(axis=1)

        def bound(kind: str, tail: float) -> Array:
            if kind in bootstrap.KINDS:
                return bootstrap.bootstrap_bound(kind, draws, estimate, tail, skew)
            return intervals.bound(kind, tail)

        for kind in kinds:
            values[kind] = np.stack([bound(kind, (1 + side * level) / 2) for side in (-1, 1)], -1)
        for kind in lower:
            values[f"{kind} lower"] = bound(kind, 1 - level)
        for blank, arrays in ((np.nan, values), (0, flags)):
            for array in arrays.values():
                array[~found.converged] = blank
        return values | flags | {"failed": ~found.converged}
