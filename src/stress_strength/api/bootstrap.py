"""A fit's bootstrap."""

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from stress_strength.api.results import HasIntervals
from stress_strength.data.arguments import choice
from stress_strength.errors import FitError
from stress_strength.inference.caveats.bounds import about_draws
from stress_strength.inference.goodness import Progress
from stress_strength.inference.intervals import bootstrap
from stress_strength.inference.intervals.bootstrap import resampled
from stress_strength.inference.solution import Solution
from stress_strength.numerics.arrays import Array, in_blocks, spans
from stress_strength.numerics.parallel import map_on_cores
from stress_strength.numerics.streams import Stream

if TYPE_CHECKING:
    from matplotlib.figure import Figure


_FEWEST_FOR_AN_INTERVAL = 200


class Bootstrap(HasIntervals):
    """The estimates from many resamples, and the intervals that they give. See `Fit.bootstrap`.

    The kinds of interval are "percentile", "bias-corrected" and "bca".

    Attributes
    ----------
    draws : dict
        The resampled estimates of each parameter and of R, with NaN where a fit failed.
    resamples, failures : int
        How many resamples were drawn, and how many of them could not be fitted.
    kind : str
        The default kind of interval.
    seed : int
        The seed that repeats this run.
    warnings : tuple of str
        What the reader should know.
    """

    def __init__(
        self,
        fit: HasIntervals,
        solution: Solution,
        resamples: int,
        stream: Stream,
        cores: int,
        progress: Progress | None,
    ) -> None:
        self._fit, self._model, self._estimates = fit, fit._model, fit._estimates
        self._solution = solution
        self.resamples, self.seed, self.kind = resamples, stream.seed, fit._bootstrap_kind
        drawn = self._resample(stream.child("bootstrap"), cores, progress)
        self._values, self._points = np.hsplit(drawn, [len(self._model.ranges)])
        self.draws = {
            name: np.full(resamples, np.nan) if np.isnan(estimate) else column
            for name, estimate, column in zip(
                self._model.ranges, self._estimates, self._values.T, strict=True
            )
        }
        self.failures = int(np.isnan(self._values).any(axis=1).sum())
        if self.failures == resamples:
            raise FitError(
                f"none of the {resamples} resamples could be fitted; try a simpler margin"
            )
        self.warnings = tuple(self._caveats())

    def _resample(self, stream: Stream, cores: int, progress: Progress | None) -> Array:
        """A row for each draw: its quantities, and then its point."""
        estimator, sample, point = self._solution

        def work(draws: range) -> Array:
            return bootstrap.draw_estimates(estimator, point, sample, [stream], draws, True)[0]

        size = min(bootstrap.batch_rows(sample), -(-self.resamples // cores))
        pieces = [range(self.resamples)[span] for span in spans(self.resamples, size)]
        values = np.empty((self.resamples, len(self._model.ranges) + point.shape[1]))
        for part, piece in zip(map_on_cores(work, pieces, cores), pieces, strict=True):
            values[piece.start : piece.stop] = part
            if progress:
                progress(len(piece))
        return values

    def _caveats(self) -> list[str]:
        caveats = []
        if self.failures:
            caveats.append(
                f"{self.failures} of the {self.resamples} resamples could not be fitted; the "
                "intervals rest on the others."
            )
        if self.resamples < _FEWEST_FOR_AN_INTERVAL:
            caveats.append(
                f"{self.resamples} resamples are too few for a stable interval; use 1000."
            )
        return [*caveats, *about_draws(self._model, self.draws)]

    @property
    def derived(self) -> dict[str, float]:
        """The fit's estimates of the derived quantities."""
        return self._fit.derived

    @cached_property
    def derived_draws(self) -> dict[str, Array]:
        """The resampled estimates of each derived quantity, with NaN where a fit failed."""
        return self._only_derived(self._described_values)

    @cached_property
    def _described_values(self) -> Array:
        model, points = self._described, self._points[fitted := ~np.isnan(self._values[:, -1])]
        values = np.full((self.resamples, len(model.ranges)), np.nan)
        with np.errstate(all="ignore"):
            [values[fitted]] = in_blocks(lambda s: (model.quantities(points[s]),), len(points), 50)
        return values

    @cached_property
    def _acceleration(self) -> Array:
        estimator, sample, point = self._solution
        return bootstrap.acceleration(estimator, point, sample)[0]

    @cached_property
    def _described_acceleration(self) -> Array:
        estimator, sample, point = self._solution
        return bootstrap.acceleration(estimator.reporting(self._described), point, sample)[0]

    def _default_kind(self) -> str:
        return self.kind

    def _bound(self, kind: str | None, tail: float, derived: bool) -> Array:
        kind = choice("kind", self.kind if kind is None else kind, bootstrap.KINDS)
        if not derived:
            skew = self._acceleration if kind == "bca" else 0.0
            return bootstrap.bootstrap_bound(kind, self._values, self._estimates, tail, skew)
        skew = self._described_acceleration if kind == "bca" else 0.0
        with np.errstate(all="ignore"):
            estimates = self._described.quantities(self._solution.point)[0]
        return bootstrap.bootstrap_bound(kind, self._described_values, estimates, tail, skew)

    def _description(self, digits: int) -> list[str]:
        source = resampled(self._solution.sample)
        how = f"Bootstrap: {self.resamples} resamples of {source}, seed {self.seed}."
        return [*self._fit._description(digits), how]

    def plot(
        self, quantity: str = "reliability", kind: str | None = None, level: float = 0.95
    ) -> "Figure":
        """The histogram of one quantity's draws, with its estimate and its interval.

        Parameters
        ----------
        quantity : str, optional
            R, or a key of `draws` or of `derived_draws`.
        kind : str, optional
            The kind of interval; by default `kind`.
        level : float, optional
            The confidence, in [0.5, 1).

        Returns
        -------
        matplotlib.figure.Figure
            The figure.
        """
        from stress_strength.plots.fits import bootstrap_figure

        interval = self.interval(quantity, kind, level)
        if quantity in self.draws:
            draws, estimate = (
                self.draws[quantity],
                self._estimates[list(self.draws).index(quantity)],
            )
        else:
            draws, estimate = self.derived_draws[quantity], self.derived[quantity]
        if not np.isfinite(estimate):
            raise FitError(f"{quantity} is beyond a float's range; use a unit nearer the values")
        return bootstrap_figure(draws, float(estimate), interval, quantity)
