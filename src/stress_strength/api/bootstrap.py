"""A fit's bootstrap."""

from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from stress_strength.api.results import Estimates
from stress_strength.data.arguments import choice
from stress_strength.errors import FitError, InputError
from stress_strength.inference.caveats.bounds import about_a_bootstrap
from stress_strength.inference.intervals.bootstrap import Draws, resampled
from stress_strength.inference.intervals.kinds import kinds_from, recommended_bootstrap
from stress_strength.numerics.arrays import Array
from stress_strength.report.findings import Asked, Findings, FitFindings

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Bootstrap(Estimates):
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

    def __init__(self, fit: Estimates, draws: Draws, seed: int) -> None:
        self._fit, self._model, self._estimates = fit, fit._model, fit._estimates
        self._sample = draws.sample
        self._draws, self.seed, self.kind = draws, seed, recommended_bootstrap(self._model)
        self.resamples, self.failures = draws.values.shape[1], int(draws.failures[0])
        if self.failures == self.resamples:
            raise FitError(
                f"none of the {self.resamples} resamples could be fitted; try a simpler margin"
            )
        values = np.where(np.isnan(self._estimates), np.nan, draws.values[0])
        self.draws = dict(zip(self._model.ranges, values.T, strict=True))
        self.warnings = tuple(about_a_bootstrap(draws))

    @property
    def derived(self) -> dict[str, float]:
        """The fit's estimates of the derived quantities."""
        return self._fit.derived

    @cached_property
    def derived_draws(self) -> dict[str, Array]:
        """The resampled estimates of each derived quantity, with NaN where a fit failed."""
        return self._only_derived(self._source(derived=True).values[0])

    @cached_property
    def _described_draws(self) -> Draws:
        return self._draws.of(self._described)

    def _source(self, derived: bool) -> Draws:
        return self._described_draws if derived else self._draws

    def _kind(self, asked: str | None) -> str:
        return choice("kind", self.kind if asked is None else asked, kinds_from("bootstrap"))

    def _findings(self, asked: Asked) -> Findings:
        """The fit's, with these draws."""
        if asked.bootstrap:
            raise InputError("this is a bootstrap already, so leave out bootstrap=")
        findings = self._fit._findings(replace(asked, seed=self.seed))
        self._add_to(findings.fits[0], asked)
        return replace(findings, asked=replace(findings.asked, bootstrap=self.resamples))

    def _add_to(self, fit: FitFindings, asked: Asked) -> None:
        fit.bounds["bootstrap"] = self._bounds(self._kind(asked.bootstrap_interval), asked.level)
        fit.draws, fit.failed_draws = self.draws, self.failures
        fit.further += self.warnings

    def _default_kind(self) -> str:
        return self.kind

    def _description(self, digits: int) -> list[str]:
        source = resampled(self._draws.sample)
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
        from stress_strength.plots.fits import bootstrap_drawing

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
        return bootstrap_drawing(draws, float(estimate), interval, quantity).figure()
