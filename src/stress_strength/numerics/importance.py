"""Draw from a density that is known up to a constant, by adaptive importance sampling.

The proposal is a mixture of multivariate t distributions. It starts from the density's modes, and
is fitted again to its own weighted points until it is close (Cappé, Douc, Guillin, Marin and
Robert, 2008). Fresh points from the last proposal are then resampled by their weights. Each call of
the density takes hundreds of points, and there is no chain to warm up or to thin.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.special import gammaln

from stress_strength.numerics.arrays import Array

LogDensity = Callable[[Array], Array]

# A component's degrees of freedom, and those of the wide one that keeps every weight bounded.
_FREEDOM, _WIDE_FREEDOM = 12.0, 3.0
_WIDE_SHARE, _WIDENING = 0.06, 2.0
_MOST_COMPONENTS, _EM_STEPS = 12, 4
# A component needs this many effective points for each dimension.
_POINTS_A_DIMENSION = 12
_POINTS_A_ROUND, _MOST_ROUNDS, _ATTEMPTS = 160, 15, 3
# An attempt is given up once fewer than this share of its points would count.
_LEAST_EFFICIENCY = 0.025
_FEWEST_EFFECTIVE = 500


class Mixture(NamedTuple):
    """Each component's share, centre, Cholesky factor of its scale, and degrees of freedom."""

    shares: Array
    centres: Array
    roots: Array
    freedom: Array

    @classmethod
    def of(cls, shares: Array, centres: Array, covariances: Array) -> "Mixture":
        roots = np.linalg.cholesky(covariances)
        return cls(shares / shares.sum(), centres, roots, np.full(len(shares), _FREEDOM))

    @property
    def covariances(self) -> Array:
        return self.roots @ self.roots.mT

    def defended(self, share: float = _WIDE_SHARE) -> "Mixture":
        """With one more component, which is wider than them all and has heavy tails."""
        centre = self.shares @ self.centres
        apart = self.centres - centre
        whole = np.tensordot(self.shares, self.covariances, 1) + (self.shares * apart.T) @ apart
        return Mixture(
            np.append(self.shares * (1 - share), share),
            np.vstack([self.centres, centre]),
            np.concatenate([self.roots, [_WIDENING * np.linalg.cholesky(whole)]]),
            np.append(self.freedom, _WIDE_FREEDOM),
        )

    def draw(self, count: int, generator: np.random.Generator) -> Array:
        counts = generator.multinomial(count, self.shares)
        freedom = np.repeat(self.freedom, counts)
        standard = generator.standard_normal((count, self.centres.shape[1]))
        standard *= np.sqrt(freedom / generator.chisquare(freedom))[:, None]
        own = np.split(standard, np.cumsum(counts)[:-1])
        return np.vstack(
            [c + z @ r.T for c, r, z in zip(self.centres, self.roots, own, strict=True)]
        )

    def densities(self, points: Array) -> tuple[Array, Array]:
        """The log density of each point, and each component's share in it, as (components, n)."""
        size, freedom = points.shape[1], self.freedom[:, None]
        inverses = np.linalg.inv(self.roots)
        standard = inverses @ (points.T - self.centres[..., None])
        volumes = np.log(np.diagonal(self.roots, axis1=1, axis2=2)).sum(axis=1)
        logs = (np.log(self.shares) - volumes)[:, None] - size / 2 * np.log(freedom * np.pi)
        logs = logs + gammaln((freedom + size) / 2) - gammaln(freedom / 2)
        distances = np.einsum("kin,kin->kn", standard, standard)
        logs = logs - (freedom + size) / 2 * np.log1p(distances / freedom)
        top = logs.max(axis=0)
        parts = np.exp(logs - top)
        total = parts.sum(axis=0)
        return top + np.log(total), parts / total

    def split(self) -> "Mixture":
        """With its largest component cut in two, across its longest axis."""
        covariances, which = self.covariances, int(self.shares.argmax())
        sizes, axes = np.linalg.eigh(covariances[which])
        move = 0.7 * np.sqrt(sizes[-1]) * axes[:, -1]
        covariances[which] -= np.outer(move, move)
        order = np.append(np.arange(len(self.shares)), which)
        shares, centres = self.shares[order], self.centres[order]
        shares[[which, -1]] /= 2
        centres[[which, -1]] += [move, -move]
        return Mixture.of(shares, centres, covariances[order])

    def refitted(self, points: Array, weights: Array) -> "Mixture":
        """One step of EM. A component with few effective points keeps much of its old shape."""
        own = self.densities(points)[1] * weights
        shares = own.sum(axis=1)
        kept = shares > 1e-4
        own = own[kept] / shares[kept, None]
        centres = own @ points
        apart = points.T - centres[..., None]
        scatter = (apart * own[:, None]) @ apart.mT
        trust = (1 / (1 + (points.shape[1] + 2) * (own**2).sum(axis=1)))[:, None, None]
        covariances = trust * scatter + (1 - trust) * self.covariances[kept]
        return Mixture.of(shares[kept], centres, covariances)


class Weighted(NamedTuple):
    points: Array
    log_weights: Array

    @property
    def weights(self) -> Array:
        """They add up to 1, or are all 0 if no point is possible."""
        if not np.isfinite(top := self.log_weights.max()):
            return np.zeros(len(self.points))
        weights = np.exp(self.log_weights - top)
        return weights / weights.sum()

    @property
    def effective_size(self) -> float:
        return kish(self.weights)


def kish(weights: Array) -> float:
    """How many independent, equally weighted points are worth as much (Kish, 1965)."""
    return float(weights.sum() ** 2 / (weights @ weights)) if weights.any() else 0.0


class Resampled(NamedTuple):
    """The distinct `points`, and the `order` in which they make the equally weighted draws.

    It has `converged` if the weighted points were worth as many independent ones as were wanted.
    """

    points: Array
    order: Array
    effective_size: float
    converged: bool
    evaluations: int


def sample_density(
    log_density: LogDensity,
    start: Mixture,
    draws: int,
    generator: np.random.Generator,
    rough: LogDensity | None = None,
) -> Resampled | None:
    """Equally weighted draws, or None if the density was 0 at every point that was tried.

    A `rough` density that is cheaper may guide the first proposal. It has no part in the weights.
    """
    size = start.centres.shape[1]
    wanted, a_round = max(draws, _FEWEST_EFFECTIVE), _POINTS_A_ROUND * (size + 1)
    mixture, tried, evaluations = start, list[Weighted](), 0

    def propose(proposal: Mixture, count: int, density: LogDensity = log_density) -> Weighted:
        nonlocal evaluations
        points, evaluations = proposal.draw(count, generator), evaluations + count
        with np.errstate(all="ignore"):
            logs = density(points) - proposal.densities(points)[0]
        return Weighted(points, np.where(np.isfinite(logs), logs, -np.inf))

    best = Weighted(np.empty((1, size)), np.array([-np.inf]))
    for attempt in range(_ATTEMPTS):
        # Later attempts adapt on more points, and so can afford more components.
        count, last = a_round * 2**attempt, 0.0
        for number in range(_MOST_ROUNDS):
            # The first proposal knows only the modes, so much of it goes into exploring.
            proposal = mixture.defended(_WIDE_SHARE if tried else 0.25)
            tried.append(propose(proposal, count, log_density if attempt else rough or log_density))
            mixture, efficiency = _adapted(mixture, tried[-4:]), tried[-1].effective_size / count
            # Another round must be likely to save more of the last stage's points than it costs.
            saved = wanted / max(efficiency, 1e-9) * min(1 - last / max(efficiency, 1e-9), 0.5)
            if efficiency > 0.6 or (efficiency > 0.2 and number > 1 and saved < count):
                break
            last = efficiency
        proposal = mixture.defended()
        found = propose(proposal, int(wanted / max(efficiency, 0.5)))
        # If these points meet a region that the proposal lacks, it is better to adapt again.
        least = max(efficiency / 4 if attempt < _ATTEMPTS - 1 else 0, _LEAST_EFFICIENCY)
        while least * len(found.points) < (effective := found.effective_size) < wanted:
            lacking = min(1.1 * (wanted / effective - 1), 1) * len(found.points)
            more = propose(proposal, max(int(lacking), a_round // 4))
            found = Weighted(*map(np.concatenate, zip(found, more, strict=True)))
        best = max(best, found, key=lambda each: each.effective_size)
        if best.effective_size >= wanted:
            break
        tried.append(found)
        mixture = _adapted(mixture, tried[-4:])
    if not best.effective_size:
        return None
    counts = _systematic(best.weights, draws, generator)
    order = generator.permutation(
        np.repeat(np.arange(np.count_nonzero(counts)), counts[counts > 0])
    )
    converged = best.effective_size >= wanted
    return Resampled(best.points[counts > 0], order, kish(counts * 1.0), converged, evaluations)


def _adapted(mixture: Mixture, rounds: list[Weighted]) -> Mixture:
    """Fitted to these rounds, each of which counts by its effective size."""
    size = mixture.centres.shape[1]
    weights = [_levelled(each.log_weights, 3 * (size + 2)) for each in rounds]
    sizes = [each.effective_size for each in rounds]
    pooled = np.concatenate([own * count for own, count in zip(weights, sizes, strict=True)])
    if not pooled.any():
        return mixture._replace(roots=mixture.roots / 2)
    kept = pooled > 0.01 / kish(pooled) * pooled.sum()
    points, pooled = np.vstack([each.points for each in rounds])[kept], pooled[kept]
    affordable = min(kish(pooled) / (_POINTS_A_DIMENSION * (size + 1)), _MOST_COMPONENTS)
    if sizes[-1] < 0.6 * len(rounds[-1].points):
        for _ in range(min(int(affordable) - len(mixture.shares), 3)):
            mixture = mixture.split()
    for _ in range(_EM_STEPS if len(mixture.shares) > 1 else 1):
        mixture = mixture.refitted(points, pooled / pooled.sum())
    return mixture


def _levelled(log_weights: Array, fewest: int) -> Array:
    """Weights whose `fewest` largest are equal, so that a proposal cannot collapse on one point."""
    possible = np.sort(log_weights[np.isfinite(log_weights)])
    if not possible.size:
        return np.zeros(len(log_weights))
    cap = possible[-min(fewest, possible.size)]
    weights = np.exp(np.minimum(log_weights - cap, 0.0))
    return weights / weights.sum()


def _systematic(weights: Array, draws: int, generator: np.random.Generator) -> Array:
    """How often each point is drawn: its expected number, rounded up or down."""
    edges = np.cumsum(weights)
    return np.diff(np.floor(np.r_[0, edges / edges[-1]] * draws + generator.random())).astype(int)
