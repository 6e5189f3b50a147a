"""Maximum likelihood from minima, whose likelihood has several maxima."""

from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from stress_strength.inference import minima_starts
from stress_strength.inference.clayton_minima import ClaytonMinima
from stress_strength.inference.estimator import Estimator
from stress_strength.inference.margin_fit import can_be_fitted, start_from
from stress_strength.inference.minima_starts import DENSE_STARTS, STARTS, Starts
from stress_strength.inference.summary_search import GeneralSurface, search, summarised
from stress_strength.models.joint import Joint
from stress_strength.models.likelihood import on_coordinates
from stress_strength.models.model import COPULA, Model
from stress_strength.models.sample import MINIMUM, Sample
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.newton import Minimum, best_of

# In log L. A draw's R is then within about a hundredth of its standard error.
_TOLERANCE, _TOLERANCE_OF_A_DRAW = 1e-7, 1e-4
_MOST_FOR_DENSE_STARTS = 5000


class MinimaSearch(Estimator):
    """The highest maximum found from `starts`. A `thorough` one ends on the whole sample."""

    def __init__(self, model: Model, starts: Starts = STARTS, thorough: bool = False) -> None:
        super().__init__(model)
        self.starts, self.thorough = starts, thorough

    def for_one_fit(self, sample: Sample) -> "MinimaSearch":
        """With the dense starts, where those take only a moment."""
        quick = ClaytonMinima.serves(self.model, sample) and sample.width <= _MOST_FOR_DENSE_STARTS
        return MinimaSearch(self.model, DENSE_STARTS if quick else STARTS, thorough=True)

    def fit(self, sample: Sample, start: Array | None = None) -> Minimum:
        found = best_of(*self.maxima(sample, start))
        point = self.labelled_like(found.point, None if start is None else self.model.at(start))
        return Minimum(point, found.value, found.converged & can_be_fitted(self.model, sample))

    def maxima(self, sample: Sample, start: Array | None = None) -> list[Minimum]:
        """Where the search from each start ends."""
        model, sample = self.model, on_coordinates(self.model, sample)
        tolerance = _TOLERANCE if start is None else _TOLERANCE_OF_A_DRAW
        accuracy = 0.0 if self.thorough and start is None else max(tolerance, 1e-5)
        with np.errstate(all="ignore"):
            summary, typical = summarised(sample), model.typical(sample)
            plain = self.as_one_element(sample, summary)
            fitted = self._without_second.split(plain.point)
            starts = self.starts if start is None else minima_starts.starts_of_a_draw(sample.width)
            points = [] if start is None else [start]
            if start is None or model.parts[COPULA].estimated:
                minima, symmetric = typical[model.joined[0]], self.is_symmetric
                points[:0] = minima_starts.starting_points(model, fitted, minima, starts, symmetric)
            if ClaytonMinima.serves(model, sample):
                surface, found = ClaytonMinima, [ClaytonMinima.at_independence(plain)]
                scales = np.concatenate(points)  # It has scales of its own.
            else:
                surface, found = GeneralSurface, []  # type: ignore[assignment]
                scales = np.concatenate([model.scales(point, typical) for point in points])
            climbed = partial(surface, model)
            return found + search(climbed, sample, summary, points, scales, tolerance, accuracy)

    @cached_property
    def _without_second(self) -> Model:
        return self.model.only(*(n for n in self.model.margins if n != self.model.joined[1]))

    def as_one_element(self, sample: Sample, summary: Sample) -> Minimum:
        """The margins' fit if the minima were the first element's own values."""
        model, first = self._without_second, self.model.joined[0]

        def renamed(own: Sample) -> Sample:
            values = [
                {first if n == MINIMUM else n: v for n, v in b.values.items()} for b in own.blocks
            ]
            return Sample(
                tuple(replace(b, values=v) for b, v in zip(own.blocks, values, strict=True))
            )

        samples = model.typical(sample)
        start = start_from(model, samples)
        surface, scales = partial(GeneralSurface, model), model.scales(start, samples)
        [found] = search(surface, renamed(sample), renamed(summary), [start], scales, 1e-8, 1e-8)
        return found

    def information(self, sample: Sample, point: Array, scales: Array) -> Array:
        if not ClaytonMinima.serves(self.model, sample):
            return super().information(sample, point, scales)
        exact, usable = ClaytonMinima(self.model, on_coordinates(self.model, sample)).information(
            point
        )
        if (edge := np.flatnonzero(~usable)).size:
            exact[edge] = super().information(sample.take(edge), point[edge], scales[edge])
        return exact

    @cached_property
    def is_symmetric(self) -> bool:
        """Minima cannot tell like elements apart, unless C(u, v) differs from C(v, u)."""
        first, second, copula = (self.model.parts[name] for name in (*self.model.joined, COPULA))
        member = copula.member(np.array([[0.3, 0.7]]) @ copula.bounds)
        forth, back = member.log_cdf_at(np.log([[0.3, 0.8]]), np.log([[0.8, 0.3]]))[0]
        return first == second and bool(np.isclose(forth, back, rtol=1e-9, atol=0))

    def labelled_like(self, point: Array, reference: Joint | None) -> Array:
        """Without a reference the stronger element comes first, which makes λ₁ ≤ λ₂."""
        if not self.is_symmetric:
            return point
        first, second = (self.model.columns[name] for name in self.model.joined)
        swapped = point.copy()
        swapped[:, first], swapped[:, second] = point[:, second], point[:, first]
        wanted = True if reference is None else reference.first_is_stronger()
        return np.where(self.model.at(point).first_is_stronger() == wanted, point, swapped)
