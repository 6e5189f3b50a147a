"""Maximum likelihood from minima: the starts, and the search from each.

Where to start the search of a likelihood of minima.

It has several maxima: weak or strong dependence, with like or unlike elements. A start is given as
(|τ|, the smaller hazard over the larger), which means the same for any family.

Search on a short summary of the sample, and check each result on the whole of it.

Exact values of one variable add Σ g(t) to log L, for some smooth g. The Gauss rule of their own
distribution gives nearly the same sum from a few weighted values, under any margins and copula.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache, cached_property, partial
from itertools import product
from typing import Protocol

import numpy as np

from stress_strength.inference.estimators.clayton_minima import ClaytonMinima
from stress_strength.inference.estimators.estimator import Estimator, maximise
from stress_strength.inference.estimators.margins import can_be_fitted, start_from
from stress_strength.models.joint import Joint
from stress_strength.models.likelihood import Likelihood, on_coordinates
from stress_strength.models.margin_locals import is_linear
from stress_strength.models.model import COPULA, Model
from stress_strength.models.sample import MINIMUM, Block, Sample, Values
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.gauss_rule import gauss_rule
from stress_strength.numerics.newton import Minimum, best_of

Starts = Sequence[tuple[float, float]]
_WEAK, _STRONG = (0.4, 0.75), (0.93, 0.95)
STARTS: Starts = (_WEAK, (0.7, 0.95), (0.96, 0.5), _STRONG)
DENSE_STARTS: Starts = tuple(
    product((0.05, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.95, 0.975), (0.03, 0.1, 0.25, 0.5, 0.75, 0.98))
)
# Up to this many minima, the maxima differ enough in R that a bootstrap needs all the starts.
_FEW_COMPONENTS = 100


def starts_of_a_draw(components: int) -> Starts:
    """Beside its parent, which alone would keep the draws at its own kind of maximum."""
    return STARTS if components <= _FEW_COMPONENTS else (_WEAK, _STRONG)


def starting_points(
    model: Model, fitted: dict[str, Array], minima: Array, starts: Starts, symmetric: bool
) -> list[Array]:
    """Around the `fitted` margins, of which the first element has the minima's distribution."""
    copula, first = model.parts[COPULA], model.joined[0]
    lowest, highest = copula.family.tau_range()
    signs = [sign for sign, reach in ((1, highest), (-1, -lowest)) if reach > 0.01] or [1]
    of_minima = model.parts[first].member(fitted[first])

    @cache
    def with_share(element: str, share: float) -> Array:
        """An element whose hazard is about `share` times that of the minima."""
        own = model.parts[element]
        if is_linear(own):
            return own.point(of_minima) + np.log(share) * np.eye(len(own.estimated))[0]
        eta = of_minima.log_cumulative_hazard_at(minima)
        return own.start(of_minima.coordinate_at(eta - np.log(share)))

    points = []
    for sign, side, (tau, ratio) in product(signs, [1] if symmetric else [1, -1], starts):
        # The minimum's hazard is about the larger one, plus (1 − τ) times the smaller.
        larger = 1 / (1 + ratio * (1 - max(sign * tau, 0)))
        shares = zip(model.joined, (larger, larger * ratio)[::side], strict=True)
        blocks = {element: with_share(element, share) for element, share in shares}
        blocks[COPULA] = copula.point(copula.family.from_tau(sign * tau))
        points.append(np.clip(model.join(fitted | blocks), *model.bounds))
    return points


_NODES = 16
# A summary pays from this many minima, and from this many other values, whose terms cost less.
_FEWEST_MINIMA, _FEWEST_VALUES = 33, 200
# A summary that is out by this much in log L may have led its search astray.
_ASTRAY = 0.02


class Surface(Protocol):
    """A log likelihood that can be climbed. `rows` says which sample each point belongs to."""

    def value(self, point: Array, rows: Array) -> Array: ...

    def climb(
        self, start: Array, rows: Array, scales: Array, tolerance: float, rivals: int
    ) -> Minimum: ...


class GeneralSurface(Likelihood):
    def climb(
        self, start: Array, rows: Array, scales: Array, tolerance: float, rivals: int
    ) -> Minimum:
        return maximise(self, start, rows, scales, tolerance, rivals)


def summarised(sample: Sample) -> Sample:
    """For a sample on its margins' coordinates. The summary has no units."""
    return Sample(tuple(part for block in sample.blocks for part in _summarised(block)))


def _summarised(block: Block) -> Iterator[Block]:
    (name, values), *others = block.values.items()
    if others or len(block.unit) < (_FEWEST_MINIMA if name == MINIMUM else _FEWEST_VALUES):
        yield block
        return
    weights = block.weights
    if values.upper is not None:
        exact = values.lower == values.upper
        yield Block(block.values, block.unit, weights * ~exact)
        weights = weights * exact
    nodes, weights = gauss_rule(values.typical, weights, _NODES)
    # A row with no rule keeps its weight, so that its search fails and is then made in full.
    summary = Values(nodes, logarithmic=values.logarithmic)
    yield Block({name: summary}, np.arange(_NODES), np.nan_to_num(weights, nan=1.0))


def search(
    surface: Callable[[Sample], Surface],
    sample: Sample,
    summary: Sample,
    starts: list[Array],
    scales: Array,
    tolerance: float,
    accuracy: float,
) -> list[Minimum]:
    """The maximum from each batch of starts. `scales` are theirs, end to end.

    Where the summary's log L is out by more than `accuracy`, the search goes on in full, unless
    another has ended far higher.
    """
    start, count = np.concatenate(starts), len(starts)
    rows = np.tile(np.arange(len(sample)), count)
    found = surface(summary).climb(start, rows, scales, tolerance, count)
    if summary.width < sample.width or len(summary.blocks) > len(sample.blocks):
        whole = surface(sample)
        value = np.nan_to_num(-whole.value(found.point, rows), nan=np.inf)
        error = np.nan_to_num(np.abs(value - found.value), nan=np.inf)
        best = np.where(found.converged, value, np.inf).reshape(count, -1).min(axis=0)[rows]
        found = Minimum(found.point, value, found.converged & (error < _ASTRAY))
        hopeless = value - best > _ASTRAY + 20 * error
        if (again := np.flatnonzero((error >= accuracy) & ~hopeless)).size:
            nearby = np.where(error[again, None] < _ASTRAY, found.point[again], start[again])
            found.put(again, whole.climb(nearby, rows[again], scales[again], tolerance, 1))
    return [found.take(part) for part in np.split(np.arange(len(rows)), count)]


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
            starts = self.starts if start is None else starts_of_a_draw(sample.width)
            points = [] if start is None else [start]
            if start is None or model.parts[COPULA].estimated:
                minima, symmetric = typical[model.joined[0]], self.is_symmetric
                points[:0] = starting_points(model, fitted, minima, starts, symmetric)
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
