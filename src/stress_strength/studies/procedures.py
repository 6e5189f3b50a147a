"""What is done to each sample of a design: a fit with its intervals, a posterior or `analyse`.

A procedure's results have a row for each replication, and are found by name:

    results["estimate"]["reliability"]
    results["wald"]["theta"]["lower"]       # and "upper", and the one-sided "lower_bound"
    results["failed"]

A failed fit keeps its row, with NaN for every number.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
from numpy.lib.recfunctions import unstructured_to_structured
from scipy.special import expit

from stress_strength.errors import FitError
from stress_strength.inference.averaging.average import Average, fit_plausible
from stress_strength.inference.averaging.candidates import Candidates
from stress_strength.inference.averaging.headline import speak_for_themselves
from stress_strength.inference.averaging.screening import screen
from stress_strength.inference.constraints import fixed_values
from stress_strength.inference.estimators.choose import estimator_for
from stress_strength.inference.intervals import bootstrap
from stress_strength.inference.intervals.kinds import (
    KINDS,
    Intervals,
    Kind,
    as_default,
    kinds_from,
    quantile_bound,
    recommended,
    within_range,
)
from stress_strength.inference.model_free import count_outcomes
from stress_strength.inference.posterior.draws import PosteriorDraws, checked_loss, quantities_at
from stress_strength.inference.posterior.target import Target, starts_of
from stress_strength.margins import Margin
from stress_strength.models.model import Model
from stress_strength.models.sample import Sample
from stress_strength.numerics.arrays import Array, spans
from stress_strength.studies.design import Design

Results = dict[str, Array]
Bound = Callable[[float], Any]

DEFAULT = "default"
BOUNDS = np.dtype([("lower", float), ("upper", float), ("lower_bound", float)])
# In one batch. More would gain no speed, and would leave cores idle and progress unseen.
_MOST_FITS, _MOST_DRAWS, _MOST_ANALYSES, _MOST_POSTERIORS = 500, 10_000, 200, 50


def by_name(names: Sequence[str], values: Array) -> Array:
    """(rows, names) as rows with a field for each name. A third axis holds the `BOUNDS`."""
    fields = np.dtype([(name, BOUNDS if values.ndim == 3 else values.dtype) for name in names])
    return unstructured_to_structured(values.reshape(len(values), -1), fields)


def joined(parts: Sequence[Results]) -> Results:
    """The results of successive replications as one."""
    return {key: np.concatenate([part[key] for part in parts]) for key in parts[0]}


class Procedure(ABC):
    """A way to answer from each of a design's samples.

    `kinds` has those of the intervals asked for that apply, each with the name of its results:
    "default" may be "logit", for example. `rows` is the number of samples to take at once.
    """

    kinds: dict[str, str]
    rows: int

    def __init__(self, design: Design, level: float, two_sided: bool = True) -> None:
        self.design, self.level, self.two_sided = design, level, two_sided

    def each_bound(self, bound: Bound, of_one_side: Bound | None = None) -> Array:
        """The `BOUNDS` along a last axis, from a function of the probability below each."""
        one_sided, level = np.asarray((of_one_side or bound)(1 - self.level)), self.level
        if not self.two_sided:
            return np.stack([one_sided * np.nan, one_sided * np.nan, one_sided], axis=-1)
        return np.stack([bound((1 - level) / 2), bound((1 + level) / 2), one_sided], axis=-1)

    @property
    @abstractmethod
    def truths(self) -> dict[str, float]:
        """The true value of each quantity that is estimated, or NaN if it has none."""

    @abstractmethod
    def apply(self, sample: Sample, numbers: range) -> Results:
        """The results for a batch, which holds the samples of these replications."""

    def batches(self, numbers: range) -> list[range]:
        return [numbers[span] for span in spans(len(numbers), max(self.rows, 1))]

    def run(self, numbers: range) -> Results:
        """The results of these replications. Only one batch of samples is held at a time."""
        return joined([self.apply(self.design.samples(own), own) for own in self.batches(numbers)])


class Fitting(Procedure):
    """A model's fit, with the estimator and the intervals that a user's fit has.

    By default the model has the true families. `table` holds the kinds of interval. Bounds are cut
    to their quantity's range, as a user gets them, unless `cut` is false. The results also say for
    each replication whether it is `on_bound` or `singular`, which quantities are `undetermined`,
    and the number of its `failed_draws`.
    """

    def __init__(
        self,
        design: Design,
        model: Model | None = None,
        method: str = "mle",
        intervals: Sequence[str] = (),
        level: float = 0.95,
        resamples: int = 0,
        *,
        two_sided: bool = True,
        cut: bool = True,
        table: Mapping[str, Kind] = KINDS,
    ) -> None:
        super().__init__(design, level, two_sided)
        self.model = model = model or design.model()
        self.resamples, self.cut, self.table = resamples, cut, table
        example = design.example
        self.estimator = estimator_for(model, example, "joint" if model.is_system else method)
        default = recommended(self.estimator, example)
        self.kinds = {
            asked: kind
            for asked in intervals
            if (kind := default if asked == DEFAULT else asked)
            if table[kind].source != "posterior" and table[kind].applies(self.estimator, example)
        }
        if default and DEFAULT in self.kinds and table[default].searches:
            self.kinds[DEFAULT] = name = f"{default} for R" if default in intervals else default
            self.table = table = {**table, name: as_default(default)}
        self.sources = {table[kind].source for kind in self.kinds.values()}
        most = _MOST_DRAWS // resamples if "bootstrap" in self.sources else _MOST_FITS
        self.rows = min(bootstrap.batch_rows(example) // 2, _MOST_FITS, most)

    @property
    def truths(self) -> dict[str, float]:
        truths, fixed = self.design.truths(self.model), fixed_values(self.model)
        return {name: truth for name, truth in truths.items() if name not in fixed}

    def apply(self, sample: Sample, numbers: range) -> Results:
        model, names = self.model, list(self.model.ranges)
        found = self.estimator.fit(sample)
        failed = ~found.converged
        # A failed fit is carried along at a harmless point, and blanked at the end.
        harmless = np.clip(np.full(found.point.shape, 0.5), *model.bounds)
        point = np.where(failed[:, None], harmless, found.point)
        point = self.estimator.labelled_like(point, self.design.truth.joint)
        estimate, sources = model.quantities(point), dict[str, Any]()
        results: dict[str, Any] = {"estimate": by_name(names, estimate)}
        results["on_bound"] = model.on_bound(point).any(axis=1)

        if self.kinds and self.estimator.by_likelihood:
            fits = sources["likelihood"] = Intervals(self.estimator, sample, point)
            results["singular"] = fits.singular()
            results["undetermined"] = by_name(names, fits.undetermined())
        if "bootstrap" in self.sources:
            streams = [self.design.stream.child(f"bootstrap {number}") for number in numbers]
            draws = bootstrap.draw_estimates(
                self.estimator, point, sample, streams, range(self.resamples)
            )
            sources["bootstrap"] = bootstrap.Draws(self.estimator, sample, point, estimate, draws)
            results["failed_draws"] = sources["bootstrap"].failures
        for name in dict.fromkeys(self.kinds.values()):
            results[name] = self._bounds(self.table[name], sources[self.table[name].source])
        if DEFAULT in self.kinds:
            self._with_tolerance_bounds(results[self.kinds[DEFAULT]], sources["likelihood"])

        for key, values in results.items():
            results[key] = blanked = values.copy()
            blanked[failed] = np.nan if key == "estimate" or key in self.table else 0
        return results | {"failed": failed}

    def _bounds(self, kind: Kind, source: Any) -> Array:
        names = list(self.model.ranges)
        given = [*self.model.derived, "reliability"] if kind.searches else names
        source = source.only(*given) if kind.searches else source

        def bound(tail: float) -> Array:
            with np.errstate(all="ignore"):
                found = kind.bound(source, tail)
            return within_range(self.model, found, tail) if self.cut else found

        return by_name(given, self.each_bound(bound)[:, [names.index(name) for name in given]])

    def _with_tolerance_bounds(self, bounds: Array, fits: Intervals) -> None:
        """A B10's default lower bound is its tolerance bound, as in a user's fit."""
        for part in self.model.margins:
            if (name := self.model.label(part, "B10")) in self.model.derived:
                bounds[name]["lower_bound"] = quantile_bound(fits, part, 0.1, 1 - self.level)


class Sampling(Fitting):
    """A posterior, as a user's fit gives it. The estimate is the one under `loss`.

    The fits that start it are made for the whole batch, and each posterior then takes its own
    points in batches. A replication fails if its fit does, or if its sampler does not converge.
    """

    def __init__(
        self,
        design: Design,
        model: Model,
        prior: Mapping[str, Margin],
        intervals: Sequence[str] = (DEFAULT,),
        level: float = 0.95,
        draws: int = 1000,
        loss: Callable[[Array], Array] = checked_loss("squared", 1),  # noqa: B008
        two_sided: bool = True,
    ) -> None:
        super().__init__(design, model, level=level, two_sided=two_sided)
        self.prior, self.draws, self.loss = prior, draws, loss
        own = {DEFAULT: "hpd"} | {kind: kind for kind in kinds_from("posterior")}
        self.kinds = {asked: own[asked] for asked in intervals if asked in own}
        self.rows = min(self.rows, _MOST_POSTERIORS)
        # A slip in the priors shows here, before any work.
        Target(model, design.example, prior, [model.at(self.estimator.fit(design.example).point)])

    def posteriors(self, sample: Sample, numbers: range) -> tuple[Array, Array]:
        """The draws as (rows, draws, quantities), and their effective sizes; NaN if it failed."""
        found = self.estimator.fit(sample)
        values = np.full((len(sample), self.draws, len(self.model.ranges)), np.nan)
        sizes, fitted = np.full(len(sample), np.nan), np.flatnonzero(found.converged)
        starts = (
            starts_of(self.estimator, sample.take(fitted), found.point[fitted])
            if fitted.size
            else []
        )
        for position, row in enumerate(fitted.tolist()):
            own = [each.take(position) for each in starts]
            target = Target(self.model, sample.take([row]), self.prior, own)
            with suppress(FitError), np.errstate(all="ignore"):
                drawn = target.draw(
                    self.draws, self.design.stream.child(f"posterior {numbers[row]}")
                )
                if drawn.converged:
                    points = target.to_links(drawn.points)[0]
                    values[row] = quantities_at(target.model, points)[drawn.order]
                    sizes[row] = drawn.effective_size
        return values, sizes

    def apply(self, sample: Sample, numbers: range) -> Results:
        values, sizes = self.posteriors(sample, numbers)
        names, source = list(self.model.ranges), PosteriorDraws(values)
        results = {"estimate": by_name(names, self.loss(np.ascontiguousarray(values.mT)))}

        def bound(kind: str, tail: float) -> Array:
            with np.errstate(all="ignore"):
                return within_range(self.model, KINDS[kind].bound(source, tail), tail)

        for kind in self.kinds.values():
            of_one_side = partial(bound, KINDS[kind].one_sided or kind)
            results[kind] = by_name(names, self.each_bound(partial(bound, kind), of_one_side))
        return results | {"effective_size": sizes, "failed": np.isnan(sizes)}


class Analysing(Procedure):
    """`analyse`, on a batch of samples. Its default interval is the headline's.

    The results also say for each replication whether the headline is `by_data`, and whether the
    two answers are in `conflict`.
    """

    KINDS = {DEFAULT: "headline", "data": "data", "models": "models"}

    def __init__(
        self,
        design: Design,
        candidates: Candidates,
        intervals: Sequence[str] = (DEFAULT,),
        level: float = 0.95,
        two_sided: bool = True,
    ) -> None:
        super().__init__(design, level, two_sided)
        self.candidates = candidates
        self.kinds = {asked: self.KINDS[asked] for asked in intervals if asked in self.KINDS}
        self.rows = min(bootstrap.batch_rows(design.example) // 2, _MOST_ANALYSES)

    @property
    def truths(self) -> dict[str, float]:
        return {"reliability": self.design.reliability}

    def apply(self, sample: Sample, numbers: range) -> Results:
        design, rows = self.design, len(sample)
        known = {"stress": design.known_stress} if design.known_stress else None
        average = Average.of(fit_plausible(screen(self.candidates, sample)[0], sample), sample)
        estimate = expit(average.estimate)
        models = self.each_bound(average.bound)
        data = np.full(models.shape, np.nan)
        by_data, conflict = np.zeros((2, rows), bool)
        for row, modelled in enumerate(estimate.tolist()):
            counted = count_outcomes(sample, known, design.s_of_k, row)
            if counted is not None:
                data[row] = self.each_bound(counted.bound)
                by_data[row] = speak_for_themselves(counted, modelled)
                conflict[row] = counted.conflicts_with(modelled)
                estimate[row] = counted.least.value if by_data[row] else modelled
        bounds = {"data": data, "models": models}
        bounds["headline"] = np.where(by_data[:, None], data, models)
        return {
            "estimate": by_name(["reliability"], estimate[:, None]),
            **{
                kind: by_name(["reliability"], bounds[kind][:, None])
                for kind in self.kinds.values()
            },
            "by_data": by_data,
            "conflict": conflict,
            "failed": np.isnan(estimate),
        }
