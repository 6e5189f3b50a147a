"""Barndorff-Nielsen's modified signed root, r* = r + log(u / r) / r.

The signed root r of the likelihood ratio is normal only to the order 1/√n, so in a small sample a
profile bound is too high on one side. r* is normal to a higher order. Skovgaard (1996) gives

    u = ∇gᵀ S⁻¹ q · |S| |ĵ|^½ / (|î| · |j̃|^½),

for the quantity g, the estimate θ̂ and the constrained maximum θ̃. Under the fitted model, î is the
variance of the score at θ̂, S is its covariance with the score at θ̃, and q is its covariance with
log L(θ̂) − log L(θ̃). ĵ is the observed information, and j̃ that at θ̃ along the constraint.

The three covariances are sums over independent observations. A large sample's own serve for them,
as in Severini (1999). A small one has too few, so its test is repeated on the fitted model, always
with the same random numbers.

Rows in groups say less than their likelihood claims, by a design effect d. The root is then
r / √d, its correction is √d times as large, and Student's t takes the place of the normal.
"""

from functools import cached_property

import numpy as np
from scipy.special import ndtr, stdtrit

from stress_strength.inference.intervals.profile import Profile
from stress_strength.models.likelihood import Likelihood
from stress_strength.models.plan import Plan, Series
from stress_strength.models.sample import Sample
from stress_strength.numerics.arrays import Array, in_blocks, row_dot
from stress_strength.numerics.linear import hold
from stress_strength.numerics.streams import Stream

# Each part of the test is repeated until it has this many independent observations.
_ENOUGH_OBSERVATIONS = 200
# A test that stops at a failure is one such observation, unless it has this many failures.
_MANY_FAILURES = 50
# Nearer the estimate than this normal quantile, log(u / r) / r is the ratio of two tiny numbers.
# A bound there is interpolated between others.
_NEAREST = 1.2


class RStar(Profile):
    """The profile, with its signed root corrected. The fits must be maxima of the likelihood."""

    tolerance = 1e-5

    def bound(self, error: Array, quantile: float) -> Array:
        if abs(quantile) >= _NEAREST:
            return super().bound(error, quantile)
        nodes = _NEAREST * np.array([-1.5, -1, 1, 1.5])
        weights = np.linalg.solve(np.vander(nodes).T, np.vander([quantile], len(nodes))[0])
        found = weights @ [Profile.bound(self, error, node) for node in nodes]
        if np.isfinite(found).all():
            return found
        plain = Profile(self.delta, self.column, self.maxima).bound(error, quantile)
        return np.where(np.isfinite(found), found, plain)

    def goal(self, quantile: float, owners: Array, point: Array, root: Array, pull: Array) -> Array:
        """The r at which r* would be the quantile. Where u is not defined, r stands for r*."""
        width = _ENOUGH_OBSERVATIONS + self.scores.sample.width
        [u] = in_blocks(lambda s: (self._u(owners[s], point[s], pull[s]),), len(owners), width)
        correction = np.nan_to_num(np.log(u * np.sign(pull) / root) / root, posinf=0, neginf=0)
        if self.scores.sample.groups is None:
            return quantile - correction
        effect, freedom = self._design_effect[owners], self.scores.clusters - 1
        return stdtrit(freedom, ndtr(quantile)) * np.sqrt(effect) - correction * effect

    @cached_property
    def _design_effect(self) -> Array:
        """The jackknife's variance over the likelihood's own.

        That ratio for g alone is noisy, and is lowest just when g is overestimated. Its greatest
        value in any direction is steadier, but too high. So their geometric mean is taken. No
        effect is below 1, or above that of groups whose rows are all alike.
        """
        covariance, gradient = self.delta.of_probabilities, self.delta.gradient[:, [self.column]]
        own = row_dot(gradient @ covariance.bread, gradient)
        for_g = (covariance.variance(gradient, jackknife=True) / own)[:, 0]
        ratios = np.linalg.eigvals(np.nan_to_num(covariance.jackknife @ self.scores.information))
        sizes = np.bincount(self.scores.cluster_of_unit, self.scores.sample.counts)
        greatest = np.minimum(ratios.real.max(axis=1), sizes @ sizes / sizes.sum())
        return np.fmax(np.sqrt(for_g * greatest), 1.0)

    def _u(self, owners: Array, constrained: Array, pull: Array) -> Array:
        """In units of the coordinates' scales. A coordinate on a bound is taken as known."""
        model, rows = self.model, np.arange(len(owners))
        estimate, scales = self.scores.point[owners], self.scores.scales[owners]
        held = model.on_bound(estimate) | model.on_bound(constrained)
        squares = scales[:, :, None] * scales[:, None]

        _, slopes, curvatures = self.derivatives_of_g(scales)(constrained, rows)
        hessian = self.likelihood.derivatives(constrained, owners, scales)[2]
        slopes = np.where(held, 0, slopes * scales)
        # On a curved constraint, j̃ is minus the Hessian of the Lagrangian, along that surface.
        bordered = np.zeros((len(rows), *np.add(hessian.shape[1:], 1)))
        bordered[:, :-1, :-1] = hold((pull[:, None, None] * curvatures - hessian) * squares, held)
        bordered[:, -1, :-1] = bordered[:, :-1, -1] = slopes

        expected, mixed, q = self._covariances(owners, estimate, constrained, scales)
        observed = self.scores.information[owners]
        # Bordering S by q and ∇g gives −∇gᵀ S⁻¹ q |S|, even where S is singular.
        numerator = np.zeros_like(bordered)
        numerator[:, :-1, :-1] = hold(mixed * squares, held)
        numerator[:, :-1, -1], numerator[:, -1, :-1] = np.where(held, 0, q * scales), slopes
        det = np.linalg.det
        ratio = det(hold(observed, held)) / -det(bordered)
        return -det(numerator) * np.sqrt(ratio) / det(hold(expected * squares, held))

    def _covariances(
        self, owners: Array, estimate: Array, constrained: Array, scales: Array
    ) -> list[Array]:
        """î, S and q, which add up over the sample's blocks."""
        sample, totals = self.scores.sample, [np.zeros(())] * 3
        for number, block in enumerate(sample.blocks):
            series = sample.plan.series[number] if _can_repeat(sample) else None
            repeats, as_one = _repeats(series)
            at = [np.repeat(each, repeats, axis=0) for each in (estimate, constrained, scales)]
            if series is None or repeats == 1:
                own = Sample((block,)).take(owners)
            else:
                uniforms = np.tile(_stratified(repeats, series.uniforms), (len(owners), 1))
                own = Sample((series.draw(self.model.at(at[0]), uniforms),))
            likelihood = Likelihood(self.model, own)
            logs, scores, weights = _by_observation(likelihood, at[0], at[2], as_one)
            other_logs, other_scores, _ = _by_observation(likelihood, at[1], at[2], as_one)
            gains = logs - other_logs
            if as_one:  # The means of these sums are large, and would add noise.
                scores, other_scores, gains = (
                    _centred(each, repeats) for each in (scores, other_scores, gains)
                )
            weighted = scores * weights[:, None] / repeats
            sums = (
                weighted @ scores.mT,
                weighted @ other_scores.mT,
                row_dot(weighted, gains[:, None]),
            )
            totals = [
                total + each.reshape(len(owners), repeats, *each.shape[1:]).sum(axis=1)
                for total, each in zip(totals, sums, strict=True)
            ]
        return totals


def _can_repeat(sample: Sample) -> bool:
    return isinstance(sample.plan, Plan) and sample.groups is None


def _repeats(series: Series | None) -> tuple[int, bool]:
    """How often to repeat this part of the test, and whether it counts as one observation.

    Once means that the sample's own observations are used.
    """
    if series is None:
        return 1, False
    if series.removed is not None and len(series.removed) < _MANY_FAILURES:
        return _ENOUGH_OBSERVATIONS, True
    return max(1, _ENOUGH_OBSERVATIONS // len(series.unit)), False


def _centred(values: Array, repeats: int) -> Array:
    grouped = values.reshape(-1, repeats, *values.shape[1:])
    return (grouped - grouped.mean(axis=1, keepdims=True)).reshape(values.shape)


def _stratified(repeats: int, each: int) -> Array:
    """A Latin hypercube: each of a test's uniforms falls once in every stratum."""
    order, within = np.hsplit(Stream(0, "r-star").uniforms(0, repeats, 2 * each), 2)
    return (order.argsort(axis=0) + within) / repeats


def _by_observation(
    likelihood: Likelihood, point: Array, scales: Array, as_one: bool
) -> tuple[Array, Array, Array]:
    """Each independent observation's log probability, scores (rows, p, n), and weight."""
    rows, pieces = np.arange(len(point)), likelihood.pieces
    found = list(likelihood.by_observation(point, rows, scales))
    weights = np.hstack([piece.weight for piece in pieces])
    logs = np.hstack([piece.log_probabilities(point, rows) for piece in pieces]) * weights
    scores = np.concatenate([gradient for _, gradient, _ in found], axis=-1).swapaxes(0, 1)
    terms = np.where(weights[:, None] != 0, np.concatenate([logs[:, None], scores], axis=1), 0)
    if as_one:
        terms, weights = terms.sum(axis=2, keepdims=True), np.ones((len(rows), 1))
    elif likelihood.sample.is_truncated:  # A unit's term and that of its entry are one observation.
        units, counts = np.hstack([unit for unit, _, _ in found]), likelihood.sample.counts
        totals = np.zeros((len(rows), len(counts), terms.shape[1]))
        np.add.at(totals, (rows[:, None], units), terms.swapaxes(1, 2))
        terms, weights = totals.swapaxes(1, 2), np.tile(counts, (len(rows), 1))
    terms = terms / np.where(weights == 0, 1, weights)[:, None]
    return terms[:, 0], terms[:, 1:], weights
