"""The paper's own likelihood, equation 15, with exact derivatives and two parameters profiled out.

This is a fast path: it gives the maxima of `SystemSpace.log_likelihood` for minima, Weibull
margins with a common shape, and the Clayton copula. With s = log z − origin, write

    θ λ₁ zᵅ = (1 + d) y,    θ λ₂ zᵅ = (1 − d) y,    y = exp(γ + α s),
    L = log(e^((1+d)y) + e^((1−d)y) − 1),    M = log((1+d) e^((1+d)y) + (1−d) e^((1−d)y)).

A minimum's log density is then log α + log y − log θ + M − (1 + 1/θ) L. So θ̂ is the mean of L,
equation 18 gives λ̂₃, and the search runs over (γ, α, d) alone. The likelihood is even in d.
"""

import numpy as np

from stress_strength.inference.common_shape import fit_common_shape, power_moments, rough_shape
from stress_strength.models.sample import Sample
from stress_strength.models.system_space import SystemSpace
from stress_strength.numerics.arrays import Array, in_blocks, row_dot, row_sum
from stress_strength.numerics.linear import outer
from stress_strength.numerics.newton import Derivatives, Minimum, minimise

# Below γ = −8 the model is a plain Weibull for all purposes; at |d| = 1 one rate is zero.
_BOUNDS = np.array([[-8.0, 1e-5, -0.9999], [9.0, np.inf, 0.9999]])


class ClaytonMinima:
    def __init__(self, space: SystemSpace, sample: Sample) -> None:
        self.space = space
        self.strengths = sample.per_component[0] - space.charts[0].origin
        self.stresses = sample.per_unit[0] - space.charts[2].origin
        self.largest_theta = space.charts[3].family.search_range("theta")[1]

    def _point(self, free: Array) -> Array:
        first, second, _, alpha, _ = free.T
        gamma = np.log(self.space.parameters(free)[:, 4] / 2) + np.logaddexp(first, second)
        return np.column_stack([gamma, alpha, np.tanh((first - second) / 2)])

    def search(self, starts: list[Array], tolerance: float) -> Minimum:
        """The maxima nearest to each batch of starts, end to end, in the space's coordinates."""
        start, rows = np.concatenate(starts), np.tile(np.arange(len(starts[0])), len(starts))
        point, alpha = self._point(start), start[:, 3]
        scales = np.column_stack([np.ones_like(alpha), alpha / 3, np.full_like(alpha, 0.3)])
        width = self.strengths.shape[1]
        found = minimise(
            lambda points, own: self.objective(points, rows[own])[0],
            point,
            _BOUNDS,
            scales,
            width,
            tolerance,
            rivals=len(starts),
        )
        with np.errstate(all="ignore"):
            (free,) = in_blocks(lambda s: (self._free(found.point[s], rows[s]),), len(rows), width)
        return found._replace(point=free)

    def _free(self, point: Array, rows: Array) -> Array:
        gamma, alpha, d = point.T
        theta = self._theta(self._pieces(point, rows)[-1])
        level = gamma - np.log(theta)
        stress = -power_moments(alpha, self.stresses[rows])[0]
        copula = self.space.charts[3]
        free_theta = copula.free(copula.family.unchecked(theta))
        return np.column_stack(
            [level + np.log1p(d), level + np.log1p(-d), stress, alpha, free_theta]
        )

    def _theta(self, total: Array) -> Array:
        return np.minimum(total / self.strengths.shape[1], self.largest_theta)

    def _pieces(self, point: Array, rows: Array) -> tuple[Array, ...]:
        """s, y, the smaller exponential over the larger, e^L over the larger, and ΣL."""
        s, d = self.strengths[rows], np.abs(point[:, 2:])
        y = np.exp(point[:, :1] + point[:, 1:2] * s)
        ratio = np.exp(-2 * d * y)
        bracket = ratio - np.exp(-(1 + d) * y)
        bracket += 1
        return s, y, ratio, bracket, (1 + d[:, 0]) * row_sum(y) + row_sum(np.log(bracket))

    def objective(self, point: Array, rows: Array) -> tuple[Derivatives, Array]:
        """−log L with its derivatives, and the gradient of ΣL.

        A suffix names a derivative in w = log y or in |d|.
        """
        gamma, alpha, d = point[:, 0], point[:, 1], np.abs(point[:, 2:])
        s, y, ratio, bracket, l_total = self._pieces(point, rows)
        count, units = s.shape[1], self.stresses.shape[1]
        theta = self._theta(l_total)
        power = 1 + 1 / theta[:, None]

        larger = y / bracket
        smaller = larger * ratio
        plus, minus = larger + smaller, larger - smaller
        l_w, l_d = plus + d * minus, minus
        cross, rest = y * (minus + d * plus), 1 - l_w
        l_ww = l_w * (rest + y) + d * cross
        l_wd = l_d * rest + cross

        mix = (1 + d) + (1 - d) * ratio
        tanh = 2 * (1 + d) / mix - 1
        stretch = 1 / (1 - d * d)
        gap, lever, sech2 = d * y, y + stretch, 1 - tanh * tanh
        m_w, bend = y + tanh * gap, sech2 * lever

        # K = M − (1 + 1/θ) L, at a fixed θ
        k_w = m_w - power * l_w
        k_ww = m_w + sech2 * gap * gap - power * l_ww
        k_wd = tanh * y + bend * gap - power * l_wd
        d, stretch, power = d[:, 0], stretch[:, 0], power[:, 0]
        l_slopes = np.column_stack([row_sum(l_w), row_dot(l_w, s), row_sum(l_d)])
        k_d = row_dot(tanh, lever) - count * d * stretch - power * l_slopes[:, 2]
        k_dd = (
            row_dot(bend, lever)
            + stretch**2 * (2 * d * row_sum(tanh) - count * (1 + d * d))
            - power * (row_dot(y, plus) - row_dot(l_d, l_d))
        )
        m_total = (1 + d) * row_sum(y) + row_sum(np.log(mix))

        log_mean, mean, variance = power_moments(alpha, self.stresses[rows])
        log_sum, points = row_sum(s) + row_sum(self.stresses[rows]), count + units
        value = (
            points * np.log(alpha)
            + alpha * log_sum
            + count * (gamma - np.log(theta))
            + (m_total - power * l_total)
            - units * (log_mean + 1)
        )
        by_alpha = points / alpha + log_sum + row_dot(k_w, s) - units * mean
        gradient = np.column_stack([count + row_sum(k_w), by_alpha, k_d])
        k_wws = k_ww * s
        hessian = np.empty((len(point), 3, 3))
        hessian[:, 0, 0], hessian[:, 2, 2] = row_sum(k_ww), k_dd
        hessian[:, 1, 1] = row_dot(k_wws, s) - points / alpha**2 - units * variance
        hessian[:, 0, 1] = hessian[:, 1, 0] = row_sum(k_wws)
        hessian[:, 0, 2] = hessian[:, 2, 0] = row_sum(k_wd)
        hessian[:, 1, 2] = hessian[:, 2, 1] = row_dot(k_wd, s)
        # θ̂ follows the point, unless it is on its bound.
        follows = (theta < self.largest_theta) / (count * theta**2)
        hessian += follows[:, None, None] * outer(l_slopes, l_slopes)

        sign = np.ones_like(point)
        sign[:, 2] = np.copysign(1.0, point[:, 2])
        return (-value, -gradient * sign, -hessian * outer(sign, sign)), l_slopes * sign

    def information(self, free: Array, rows: Array) -> Array:
        """Equation 21 in the space's coordinates, at maxima for which `is_exact`."""
        point, theta = self._point(free), self.space.parameters(free)[:, 4]
        (_, _, profiled), l_slopes = self.objective(point, rows)
        count, units = self.strengths.shape[1], self.stresses.shape[1]
        # In (γ, α, d, log θ, log λ₃), each profiled parameter gives back one squared term.
        by_theta, by_rate, full = (np.zeros((len(free), *shape)) for shape in ((5,), (5,), (5, 5)))
        by_theta[:, :3], by_theta[:, 3] = -l_slopes / (count * theta[:, None]), 1
        by_rate[:, 1], by_rate[:, 4] = power_moments(point[:, 1], self.stresses[rows])[1], 1
        full += count * outer(by_theta, by_theta)
        # A θ at its limit was not profiled, and log L still rises with log θ.
        l_total = self._pieces(point, rows)[-1]
        at_limit = self._theta(l_total) >= self.largest_theta
        rise = at_limit * (l_total / theta - count)
        full[at_limit, :3, :3] = 0
        full[:, 3, 3] += rise * (1 + 1 / (1 + theta))  # with the coordinate's own curvature
        full[:, :3, :3] += profiled
        full += units * outer(by_rate, by_rate)

        d, change = point[:, 2], np.zeros_like(full)
        change[:, 0, 0], change[:, 0, 1] = (1 + d) / 2, (1 - d) / 2
        change[:, 2, 0], change[:, 2, 1] = (1 - d * d) / 2, (d * d - 1) / 2
        change[:, 0, 4] = change[:, 3, 4] = 1 + 1 / theta  # the coordinate is log(1 + θ)
        change[:, 1, 3] = change[:, 4, 2] = 1
        return change.swapaxes(1, 2) @ full @ change

    def is_exact(self, free: Array) -> Array:
        """Whether no bound but θ's upper limit holds the maximum."""
        point = self._point(free)
        clear = (point > _BOUNDS[0] + 1e-6) & (point < _BOUNDS[1] - 1e-6)
        return clear.all(axis=1) & ~self.space.on_bound(free)[:, :4].any(axis=1)

    def plain_weibull(self, alpha: Array | None = None) -> Minimum:
        """The maximum on the boundary θ = 0, where only λ₁ + λ₂ counts: the rates are set equal."""
        parts = self.strengths, self.stresses
        found = fit_common_shape(parts, rough_shape(parts) if alpha is None else alpha)
        level, stress, shape = found.point.T
        half = level - np.log(2)
        return found._replace(point=np.column_stack([half, half, stress, shape, 0 * shape]))
