"""Maximum likelihood from minima: the starts, and the search from each.

The likelihood has several maxima: weak or strong dependence, with like or unlike elements. A start
is given as (τ, the smaller hazard over the larger), which means the same for any family.

A search runs on short summaries of the sample, and its result is checked on the whole. Exact values
of one variable add Σ g(t) to log L, for some smooth g. The Gauss rule of their own distribution
gives nearly the same sum from a few weighted values, under any margins and copula.

A *full* search follows every start to its maximum. A *race* wants only the highest maximum: the
starts compete on a rough summary, and only those still in the running go on to a finer one.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache, cached_property, partial
from itertools import pairwise, product
from typing import NamedTuple, Protocol

import numpy as np

from stress_strength.copulas import Copula
from stress_strength.families.family import per_family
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
from stress_strength.numerics.newton import Minimum, Rivals, best_of

Starts = Sequence[tuple[float, float]]
_WEAK, _STRONG = (0.4, 0.75), (0.93, 0.95)
STARTS: Starts = (_WEAK, (0.7, 0.95), (0.96, 0.5), _STRONG)
DENSE_STARTS: Starts = tuple(
    product((0.05, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.95, 0.975), (0.03, 0.1, 0.25, 0.5, 0.75, 0.98))
)
# Under negative dependence like elements fit very badly, so a race has this one start instead.
_NEGATIVE = (-0.7, 0.04)
# Other families race from this start too, since a rough summary can hide a sharp ridge's maximum.
_SHARP = (0.96, 0.4)
# Up to this many minima, the maxima differ enough in R that a bootstrap needs all the starts.
_FEW_COMPONENTS = 100


def starts_of_a_draw(components: int) -> Starts:
    """Beside its parent, which alone would keep the draws at its own kind of maximum."""
    return STARTS if components <= _FEW_COMPONENTS else (_WEAK, _STRONG)


def signed_starts(family: type[Copula], starts: Starts, race: bool) -> Starts:
    """The `starts`, whose τ is positive, for each sign of dependence that the family has."""
    lowest, highest = family.tau_range()
    if lowest > -0.01:
        return [*starts, _SHARP] if race else starts
    mirrored = [(-tau, ratio) for tau, ratio in starts]
    if highest < 0.01:
        return mirrored
    return [*starts, _NEGATIVE] if race else [*starts, *mirrored]


@per_family
def _member_with(family: type[Copula], tau: float) -> Copula:
    return family.from_tau(tau)


def starting_points(
    model: Model, fitted: dict[str, Array], minima: Array, starts: Starts, symmetric: bool
) -> list[Array]:
    """Around the `fitted` margins, of which the first element has the minima's distribution."""
    copula, first = model.parts[COPULA], model.joined[0]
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
    for side, (tau, ratio) in product([1] if symmetric else [1, -1], starts):
        # The minimum's hazard is about the larger one, plus (1 − τ) times the smaller.
        larger = 1 / (1 + ratio * (1 - max(tau, 0)))
        shares = zip(model.joined, (larger, larger * ratio)[::side], strict=True)
        blocks = {element: with_share(element, share) for element, share in shares}
        blocks[COPULA] = copula.point(_member_with(copula.family, tau))
        points.append(np.clip(model.join(fitted | blocks), *model.bounds))
    return points


class Detail(NamedTuple):
    """A summary's size: its Gauss nodes, and how many of the largest minima it keeps as they are.

    Negative dependence all but ends the support just past the largest minima, where log L is then
    far from smooth. A summary pays from `fewest_minima`, or `fewest_values` of any other kind.
    """

    nodes: int
    largest: int
    fewest_minima: int
    fewest_values: int


_FULL, _ROUGH, _FINE = Detail(16, 0, 33, 200), Detail(10, 2, 25, 16), Detail(16, 2, 37, 37)


def summarised(sample: Sample, detail: Detail = _FINE) -> Sample:
    """For a sample on its margins' coordinates. The summary has no units."""
    return Sample(tuple(part for block in sample.blocks for part in _summarised(block, detail)))


def _summarised(block: Block, detail: Detail) -> Iterator[Block]:
    (name, values), *others = block.values.items()
    fewest = detail.fewest_minima if name == MINIMUM else detail.fewest_values
    if others or len(block.unit) < fewest:
        yield block
        return
    t, weights = values.typical, block.weights
    if values.upper is not None:
        exact = values.lower == values.upper
        yield Block(block.values, block.unit, weights * ~exact)
        weights = weights * exact
    kept = np.arange(len(t))[:, None], np.empty((len(t), 0), int)
    if name == MINIMUM and detail.largest:
        order = np.argpartition(np.where(weights > 0, -t, np.inf), detail.largest)
        kept = kept[0], order[:, : detail.largest]
    rest = np.array(weights, float)
    rest[kept] = 0.0
    nodes, rest = gauss_rule(t, rest, detail.nodes)
    # A row with no rule keeps its weight, so that its search fails and is then made in full.
    weights = np.hstack([np.nan_to_num(rest, nan=1.0), weights[kept]])
    summary = Values(np.hstack([nodes, t[kept]]), logarithmic=values.logarithmic)
    yield Block({name: summary}, np.arange(weights.shape[1]), weights)


class Surface(Protocol):
    """A log likelihood that can be climbed. `rows` says which sample each point belongs to."""

    def value(self, point: Array, rows: Array) -> Array: ...

    def climb(
        self, start: Array, rows: Array, scales: Array, tolerance: float, rivals: Rivals | None
    ) -> Minimum: ...


class GeneralSurface(Likelihood):
    def climb(
        self, start: Array, rows: Array, scales: Array, tolerance: float, rivals: Rivals | None
    ) -> Minimum:
        return maximise(self, start, rows, scales, tolerance, rivals)


class RaceSurface(GeneralSurface):
    def __init__(self, model: Model, sample: Sample) -> None:
        super().__init__(model, sample)
        for piece in self.pieces:
            piece.rough = True


class Stage(NamedTuple):
    """A summary or the whole sample, and the gain in log L at which a search on it stops.

    An earlier stage's result stands if its log L agrees with this stage's within `accuracy`.
    """

    sample: Sample
    tolerance: float
    accuracy: float = 0.0


# A summary that is out by this much in log L may have led its search astray. A search is hopeless
# if it is further behind than that and this many times its summary's error.
_ASTRAY, _ERRORS_BEHIND = 0.02, 20
# A race needs only a point from which to go on, and its summaries are good in the upper tail.
_ASTRAY_IN_A_RACE, _ERRORS_BEHIND_IN_A_RACE = 1.0, 2


def search(
    surface: Callable[[Sample], Surface],
    stages: Sequence[Stage],
    starts: list[Array],
    scales: Array,
    race: bool = False,
) -> list[Minimum]:
    """The maximum from each batch of starts. `scales` are theirs, end to end.

    Each stage checks the results of the one before. It goes on with each search that is not yet
    accurate, unless another has ended far higher.
    """
    astray, errors_behind = (
        (_ASTRAY_IN_A_RACE, _ERRORS_BEHIND_IN_A_RACE) if race else (_ASTRAY, _ERRORS_BEHIND)
    )
    start, first = np.concatenate(starts), stages[0]
    rows = np.tile(np.arange(len(first.sample)), len(starts))

    def lowest(value: Array) -> Array:
        return value.reshape(len(starts), -1).min(axis=0)[rows]

    found = surface(first.sample).climb(start, rows, scales, first.tolerance, Rivals(rows, race))
    for before, stage in pairwise(stages):
        if _size(before.sample) == _size(stage.sample) and before.tolerance == stage.tolerance:
            continue
        finer, value = surface(stage.sample), np.full(len(rows), np.inf)
        # A search without a value is out of a race, unless all its rivals have failed too.
        running = np.isfinite(found.value) | np.isinf(lowest(found.value)) | (not race)
        value[running] = np.nan_to_num(
            -finer.value(found.point[running], rows[running]), nan=np.inf, posinf=np.inf
        )
        error = np.nan_to_num(np.abs(value - found.value), nan=np.inf, posinf=np.inf)
        behind = value - lowest(np.where(found.converged, value, np.inf))
        hopeless = ~running | (behind > _ASTRAY + errors_behind * error)
        found = Minimum(found.point, value, found.converged & (error < _ASTRAY))
        if race:
            found.value[hopeless], found.converged[hopeless] = np.inf, False
        if (again := np.flatnonzero((error >= stage.accuracy) & ~hopeless)).size:
            nearby = np.where(error[again, None] < astray, found.point[again], start[again])
            rivals = Rivals(rows[again], eager=True) if race else None
            own = nearby, rows[again], scales[again]
            found.put(again, finer.climb(*own, stage.tolerance, rivals))
    return [found.take(part) for part in np.split(np.arange(len(rows)), len(starts))]


def _size(sample: Sample) -> list[int]:
    return [len(block.unit) for block in sample.blocks]


# A stage's tolerance and accuracy in log L, by whether the search is a race and whether it is a
# bootstrap draw's. A draw's R is then within a few hundredths of its standard error.
_TOLERANCES = {
    (False, False): (1e-7, 1e-5),
    (False, True): (1e-4, 1e-4),
    (True, False): (1e-7, 2e-4),
    (True, True): (5e-4, 1e-2),
}
_ROUGH_TOLERANCE = 3e-2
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

    def can_race(self, sample: Sample) -> bool:
        """For uncensored minima of elements that differ only in their rates.

        Elements with shapes of their own have more maxima, and a race misses the highest too often.
        A step on the paper's own likelihood costs too little for a race to pay.
        """
        model = self.model
        first, second = (set(model.columns[name]) for name in model.joined)
        alike = is_linear(model.parts[model.joined[0]]) and len(first - second) == 1
        return alike and not sample.is_censored and not ClaytonMinima.serves(model, sample)

    def fit(self, sample: Sample, start: Array | None = None) -> Minimum:
        routine = start is not None or (self.starts == STARTS and not self.thorough)
        race = routine and self.can_race(sample)
        found = best_of(*self.maxima(sample, start, race))
        # A leader that never settles has put its rivals out of the race for nothing.
        if race and (lost := np.flatnonzero(~found.converged)).size:
            parents = None if start is None else start[lost]
            found.put(lost, best_of(*self.maxima(sample.take(lost), parents)))
        point = self.labelled_like(found.point, None if start is None else self.model.at(start))
        return Minimum(point, found.value, found.converged & can_be_fitted(self.model, sample))

    def maxima(
        self, sample: Sample, start: Array | None = None, race: bool = False
    ) -> list[Minimum]:
        """Where the search from each start ends. Of a `race`, only the highest counts."""
        model, sample = self.model, on_coordinates(self.model, sample)
        tolerance, accuracy = _TOLERANCES[race, start is not None]
        if self.thorough and start is None:
            accuracy = 0.0
        with np.errstate(all="ignore"):
            summary, typical = summarised(sample, _FINE if race else _FULL), model.typical(sample)
            stages = [Stage(summary, tolerance), Stage(sample, tolerance, accuracy)]
            plain = self.as_one_element(sample, summary)
            points = self._points(plain.point, typical[model.joined[0]], start, race)
            if ClaytonMinima.serves(model, sample):
                # It has scales of its own.
                found = search(partial(ClaytonMinima, model), stages, points, np.vstack(points))
                return [ClaytonMinima.at_independence(plain), *found]
            if race:
                stages.insert(0, Stage(summarised(sample, _ROUGH), _ROUGH_TOLERANCE))
            scales = np.concatenate([model.scales(point, typical) for point in points])
            surface = partial(RaceSurface if race else GeneralSurface, model)
            return search(surface, stages, points, scales, race)

    def _points(self, plain: Array, minima: Array, parent: Array | None, race: bool) -> list[Array]:
        """The starts around the `plain` fit of one element, and then any `parent`."""
        model, copula = self.model, self.model.parts[COPULA]
        if parent is not None and not copula.estimated:
            return [parent]
        starts = self.starts if parent is None else starts_of_a_draw(minima.shape[1])
        starts = signed_starts(copula.family, starts, race)
        fitted = self._without_second.split(plain)
        points = starting_points(model, fitted, minima, starts, self.is_symmetric)
        if parent is None:
            return points
        # Rivals can meet only if they name the elements alike.
        return [*points, self.labelled_like(parent, model.at(points[0])) if race else parent]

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
        stages = [Stage(renamed(own), 1e-8, 1e-8) for own in (summary, sample)]
        return search(surface, stages, [start], scales)[0]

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
