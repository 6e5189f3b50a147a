"""One sample's posterior density, its modes, and draws from it and from its prior."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from scipy.special import ndtri

from stress_strength.errors import FitError, NoSoundForm
from stress_strength.inference.estimators.estimator import Estimator
from stress_strength.inference.estimators.minima import summarised
from stress_strength.inference.posterior.defaults import links_of, scheme_for
from stress_strength.inference.posterior.moves import SharedSlope
from stress_strength.inference.posterior.priors import by_label, linked_model
from stress_strength.margins import Margin
from stress_strength.models.joint import Joint
from stress_strength.models.likelihood import Likelihood
from stress_strength.models.model import Model
from stress_strength.models.sample import MINIMUM, Sample
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.differences import by_differences
from stress_strength.numerics.importance import LogDensity, Mixture, Resampled, sample_density
from stress_strength.numerics.linear import gram
from stress_strength.numerics.newton import minimise
from stress_strength.numerics.streams import Stream
from stress_strength.text.options import named

# In the sampler's coordinates, where the default priors have standard deviations of 2 to 4.
_WIDEST_SD, _FARTHEST_START = 2.0, 3.0
# In log density. A mode need only be near, and one this far below the highest has no mass.
_MODE_TOLERANCE, _NEGLIGIBLE = 0.01, 20.0
_TRIAL_STARTS = 600


def starts_of(estimator: Estimator, sample: Sample, point: Array) -> list[Joint]:
    """Batches of members from which to look for the modes, with the estimates first."""
    model = estimator.model
    if MINIMUM not in sample.variables:
        return [model.at(point)]
    found = [model.at(each) for each in [point, *(m.point for m in estimator.maxima(sample))]]
    first, second = model.joined

    def exchanged(joint: Joint) -> Joint:
        margins = {first: joint.margins[second], second: joint.margins[first]}
        return replace(joint, margins={**joint.margins, **margins})

    return [*found, *map(exchanged, found)]


class Target:
    """`given` are a user's priors by name. `starts` are single members, the fit's first."""

    def __init__(
        self, model: Model, sample: Sample, given: Mapping[str, Margin], starts: Sequence[Joint]
    ) -> None:
        if sample.groups is not None:
            raise NoSoundForm(
                "a posterior needs the likelihood of independent rows, and would be too narrow for "
                f"rows in groups. Use the fit's own interval, or leave out {named('group')}"
            )
        self.stated = by_label(model, given)
        self.model, self.sample = linked_model(model, self.stated), sample
        self.links, self.likelihood = links_of(self.model), Likelihood(self.model, sample)
        self._summary = self.likelihood
        with np.errstate(all="ignore"):
            if MINIMUM in sample.variables:
                summary = summarised(self.likelihood.sample)
                # Minima with few distinct values have no summary.
                if not any(
                    np.isnan(v.lower).any() for b in summary.blocks for v in b.values.values()
                ):
                    self._summary = Likelihood(self.model, summary)
            self._starts = np.vstack([self.model.point(joint) for joint in starts])
            self.priors, self.moves = scheme_for(self.model, sample, self.stated, self._starts[:1])

    def to_links(self, y: Array) -> tuple[Array, Array]:
        """The points of `model` at the sampler's coordinates `y`, and their log prior density."""
        x, total = np.empty_like(y), np.zeros(len(y))
        for move in self.moves:
            log_jacobian = move.forth(y, x)
            if self.priors[move.column].on is not None:
                total += log_jacobian
        for column, (prior, link) in enumerate(zip(self.priors, self.links, strict=True)):
            t, log_slope = prior.coordinate(link, x[:, column], y[:, column])
            total += log_slope + (prior.distribution.log_density_at(t) if prior.distribution else 0)
        return x, total

    def log_density(self, y: Array, rough: bool = False) -> Array:
        """Up to a constant. Where a family's formulas give no number, it is −∞.

        The `rough` one takes a short summary of any minima, as the search for their maximum does.
        """
        x, total = self.to_links(y)
        possible = np.isfinite(total + x.sum(axis=1))
        total[~possible] = -np.inf
        if possible.any():
            total[possible] += (self._summary if rough else self.likelihood).value(x[possible])
        return np.where(total < np.inf, total, -np.inf)

    def draw(self, count: int, stream: Stream) -> Resampled:
        """Draws in the sampler's coordinates."""
        generator, rough = stream.generator(), partial(self.log_density, rough=True)
        with np.errstate(all="ignore"):
            start = self._at_the_modes(rough, self._starts_inside(generator))
            found = start and sample_density(self.log_density, start, count, generator, rough)
        if not found:
            raise FitError(
                "no parameters were found that both the prior and the data allow. Check that each "
                "prior is in the data's unit, and that its range holds the estimate"
            )
        return found

    def _starts_inside(self, generator: np.random.Generator) -> Array:
        """The distinct starts that the prior allows, or else the best of many trials."""
        # An estimate may lie on an end of its link, or outside its prior.
        x = np.nan_to_num(self._starts, posinf=_FARTHEST_START, neginf=-_FARTHEST_START)
        y = np.zeros_like(x)
        for move in self.moves:
            move.back(self._starts if isinstance(move, SharedSlope) else x, y)
        y = np.nan_to_num(y, posinf=0, neginf=0)
        y = y[np.unique(y.round(1), axis=0, return_index=True)[1]]
        if (possible := np.isfinite(self.log_density(y))).any():
            return y[possible]
        lengths = np.geomspace(0.01, 10, _TRIAL_STARTS)[:, None]
        trials = y[0] + lengths * generator.standard_normal((_TRIAL_STARTS, y.shape[1]))
        return trials[[self.log_density(trials).argmax()]]

    def _at_the_modes(self, density: LogDensity, y: Array) -> Mixture | None:
        """The normal approximation at each mode that Newton's method finds from the starts `y`."""
        size, scales = y.shape[1], np.ones_like(y)
        bounds, rows = np.outer([-np.inf, np.inf], np.ones(size)), np.arange(len(y))
        objective = by_differences(lambda _: lambda at: -density(at), 5 * scales, bounds, 1)
        modes = minimise(objective, y, bounds, scales, 1, _MODE_TOLERANCE).point
        heights = density(modes)
        if not np.isfinite(heights).any():
            return None
        hessians = objective(modes, rows)[2]
        # At the edge of a support that moves there is no curvature, so guess it from the size.
        usable = np.isfinite(hessians).all(axis=(1, 2), keepdims=True)
        sizes, axes = np.linalg.eigh(np.where(usable, hessians, self.sample.size * np.eye(size)))
        sizes = np.clip(np.abs(sizes), _WIDEST_SD**-2, 1e13 * _WIDEST_SD**-2)
        kept: list[int] = []
        for row in np.argsort(-heights):
            apart = ((modes[row] - modes[k]) @ axes[k] * np.sqrt(sizes[k]) for k in kept)
            if heights[row] > heights.max() - _NEGLIGIBLE and all(d @ d > 1 for d in apart):
                kept.append(row)
        return Mixture.of(np.ones(len(kept)), modes[kept], gram(axes, 1 / sizes)[kept])

    def normal_scores(self, y: Array) -> Array:
        """Each draw's place in each proper prior, as a score that the prior makes normal."""
        x, scores = self.to_links(y)[0], np.full(y.shape, np.nan)
        for column, (prior, link) in enumerate(zip(self.priors, self.links, strict=True)):
            if prior.distribution:
                t, _ = prior.coordinate(link, x[:, column], y[:, column])
                low, high = prior.chances(link)
                chance = (np.exp(prior.distribution.log_cdf_at(t)) - low) / (high - low)
                scores[:, column] = ndtri(np.clip(chance, 1e-12, 1 - 1e-12))
        return scores

    def prior_points(self, count: int, stream: Stream) -> Array:
        """Points of `model` drawn from the prior, with NaN in the columns where it is flat."""
        uniforms = stream.uniforms(0, count, len(self.priors))
        x, y = np.full((2, *uniforms.shape), np.nan)
        for column, (prior, link) in enumerate(zip(self.priors, self.links, strict=True)):
            if prior.distribution:
                low, high = prior.chances(link)
                t = prior.distribution.quantile_at(np.log(low + (high - low) * uniforms[:, column]))
                if prior.on is None:
                    y[:, column] = t
                else:
                    x[:, column] = prior.on.converted(t, link)[0]
        for move in self.moves:
            if self.priors[move.column].on is None:
                move.forth(y, x)
        return x
