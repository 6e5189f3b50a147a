"""A fit's posterior."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import numpy as np

from stress_strength.api.results import Estimates
from stress_strength.data.arguments import choice
from stress_strength.errors import FitError, InputError
from stress_strength.families import REAL
from stress_strength.inference.caveats.posterior import about_a_posterior
from stress_strength.inference.intervals.kinds import kinds_from
from stress_strength.inference.posterior.draws import PosteriorDraws, checked_loss, quantities_at
from stress_strength.inference.posterior.links import LOG
from stress_strength.inference.posterior.target import Target, starts_of
from stress_strength.inference.solution import Solution
from stress_strength.margins import Margin
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.streams import Stream
from stress_strength.report.findings import Asked, Findings, FitFindings, PosteriorFindings

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from stress_strength.plots.fits import Drawing


class Posterior(Estimates):
    """Draws from the posterior, and the estimates and intervals that they give.

    See `Fit.posterior`. The kinds of interval are "hpd" and "equal-tailed". A one-sided bound is
    the same quantile under both, and the estimates in `summary` are posterior means.

    Attributes
    ----------
    draws : dict
        Equally weighted draws of each parameter and of R. Some occur more than once.
    effective_size : float
        How many independent draws they are worth.
    prior : dict
        Each parameter's prior, in words.
    kind : str
        The default kind of interval, "hpd".
    seed : int
        The seed that repeats this run.
    warnings : tuple of Caveat
        What the reader should know.
    """

    kind = "hpd"

    def __init__(
        self,
        fit: Estimates,
        solution: Solution,
        prior: Mapping[str, Margin],
        draws: int,
        stream: Stream,
    ) -> None:
        starts = [each.take(0) for each in starts_of(*solution)]
        target = self._target = Target(solution.estimator.model, solution.sample, prior, starts)
        self._fit, self._model, self._sample = fit, target.model, solution.sample
        self._stream, self.seed = stream, stream.seed
        sampled = target.draw(draws, stream.child("posterior"))
        with np.errstate(all="ignore"):
            self._points, self._order = target.to_links(sampled.points)[0], sampled.order
            values = quantities_at(self._model, self._points)[self._order]
            self.warnings = tuple(about_a_posterior(target, sampled, values))
            # A parameter that is beyond a float's range is not known to be 0 or ∞.
            self._values = np.where(np.isnan(fit._estimates), np.nan, values)
            self._estimates = self._values.mean(axis=0)
        self.draws = dict(zip(self._model.ranges, self._values.T, strict=True))
        self.effective_size = sampled.effective_size
        self.prior = dict(zip(self._model.estimated, (p.text for p in target.priors), strict=True))

    @cached_property
    def _described_values(self) -> Array:
        return quantities_at(self._described, self._points)[self._order]

    @cached_property
    def derived_draws(self) -> dict[str, Array]:
        """The draws of each derived quantity. A moment is infinite or NaN where there is none."""
        named = dict(zip(self._described.ranges, self._described_values.T, strict=True))
        return {name: named[name] for name in self._fit.derived}

    @cached_property
    def derived(self) -> dict[str, float]:
        """The posterior means of the derived quantities."""
        with np.errstate(all="ignore"):
            return {name: float(draws.mean()) for name, draws in self.derived_draws.items()}

    def _only_derived(self, values: Array) -> dict[str, Array]:
        named = dict(zip(self._described.ranges, values.T, strict=True))
        return {name: named[name] for name in self.derived}

    def _is_undetermined(self, derived: bool) -> Any:
        """Its prior determines what the data do not."""
        return False

    def _source(self, derived: bool) -> PosteriorDraws:
        return PosteriorDraws((self._described_values if derived else self._values)[None])

    def _kind(self, asked: str | None) -> str:
        return choice("kind", self.kind if asked is None else asked, kinds_from("posterior"))

    def _default_kind(self) -> str:
        return self.kind

    def _draws_of(self, quantity: str) -> Array:
        if isinstance(quantity, str) and quantity in self.draws:
            return self.draws[quantity]
        return self.derived_draws[choice("quantity", quantity, [*self.draws, *self._fit.derived])]

    def estimate(
        self, quantity: str = "reliability", loss: str = "squared", a: float = 1.0
    ) -> float:
        """The Bayes estimate, which has the least expected loss.

        Parameters
        ----------
        quantity : str, optional
            R, or a key of `draws` or of `derived_draws`.
        loss : {"squared", "absolute", "linex", "entropy"}, optional
            They give the mean, the median, −log E exp(−aR) / a, and (E R^−a)^(−1/a).
        a : float, optional
            The asymmetry of the last two. Above 0, an estimate that is too high costs more.

        Returns
        -------
        float
        """
        under, draws = checked_loss(loss, a), self._draws_of(quantity)
        if loss == "entropy" and (draws < 0).any():
            raise InputError(f"the entropy loss needs a positive quantity, and {quantity} is not")
        return float(under(draws))

    def probability(self, above: float, quantity: str = "reliability") -> float:
        """The posterior probability that a quantity exceeds a value.

        Parameters
        ----------
        above : float
            The value.
        quantity : str, optional
            R, or a key of `draws` or of `derived_draws`.

        Returns
        -------
        float
            The share of the draws that exceed it.
        """
        valid = self._model.ranges[quantity] if quantity == "reliability" in self.draws else REAL
        draws, limit = self._draws_of(quantity), valid.check("above", above)
        if limit.ndim:
            raise InputError(f"above must be one number; got {above!r}")
        return float(np.where(np.isnan(draws), np.nan, draws > limit).mean())

    @cached_property
    def _prior_points(self) -> Array:
        with np.errstate(all="ignore"):
            return self._target.prior_points(len(self._order), self._stream.child("prior"))

    def _drawing(self, quantity: str, kind: str | None, level: float) -> "Drawing":
        from stress_strength.plots.posterior import posterior_drawing

        draws, points = self._draws_of(quantity), self._prior_points
        if np.isnan(draws).all():
            raise FitError(f"{quantity} is beyond a float's range; use a unit nearer the values")
        model = self._model if quantity in self.draws else self._described
        of_prior, power = np.array([np.nan]), None
        if quantity in model.estimated:
            prior = self._target.priors[model.estimated.index(quantity)]
            power = None if prior.distribution else -1.0 if prior.on == LOG else 0.0
        # Where a prior is flat it has no draws, and nor has any quantity that depends on it.
        if quantity not in model.rules or not np.isnan(points).any():
            model = replace(
                model,
                rules={name: each for name, each in model.rules.items() if name == quantity},
                derived={name: each for name, each in model.derived.items() if name == quantity},
            )
            of_prior = quantities_at(model, points)[:, list(model.ranges).index(quantity)]
        interval = self.interval(quantity, kind, level)
        return posterior_drawing(quantity, draws, of_prior, power, interval)

    def _drawings(self, kind: str | None, level: float) -> "list[Drawing]":
        """Of R, and of each parameter that has a prior."""
        names = [*self._model.rules, *self.prior]
        usable = [name for name in names if not np.isnan(self._draws_of(name)).any()]
        return [self._drawing(name, kind, level) for name in usable]

    def plot(
        self, quantity: str | None = None, kind: str | None = None, level: float = 0.95
    ) -> "Figure":
        """Draw the prior against the posterior, with an interval.

        Parameters
        ----------
        quantity : str, optional
            A key of `draws` or of `derived_draws`. By default, R and each parameter get a panel.
        kind : str, optional
            The kind of interval; by default "hpd".
        level : float, optional
            The probability of the interval, in [0.5, 1).

        Returns
        -------
        matplotlib.figure.Figure
        """
        from stress_strength.plots.fits import grid_figure

        if quantity is not None:
            return self._drawing(quantity, kind, level).figure()
        drawings = self._drawings(kind, level)
        return grid_figure(drawings, min(len(drawings), 3))

    def _description(self, digits: int) -> list[str]:
        return [
            *self._fit._description(digits)[:-1],
            f"Posterior means, from {len(self._order):,} draws with an effective size of "
            f"{self.effective_size:,.0f}, seed {self.seed}.",
            *(f"Prior of {name}: {text}." for name, text in self.prior.items()),
        ]

    def _findings(self, asked: Asked) -> Findings:
        """The fit's, with this posterior."""
        if asked.bayes:
            raise InputError("this is a posterior already, so leave out bayes=")
        findings = self._fit._findings(replace(asked, seed=self.seed))
        self._add_to(findings.fits[0], asked)
        return findings

    def _add_to(self, fit: FitFindings, asked: Asked) -> None:
        draws = {name: self.draws[name] for name in [*self._model.rules, *self.draws]}
        with np.errstate(all="ignore"):
            fit.posterior = PosteriorFindings(
                draws | self.derived_draws,
                {kind: self._bounds(kind, asked.level) for kind in kinds_from("posterior")},
                self.effective_size,
                self.prior,
                partial(self._drawings, None, asked.level),
            )
        fit.further += self.warnings
