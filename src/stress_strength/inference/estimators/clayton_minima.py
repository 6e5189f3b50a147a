"""The paper's own likelihood, with exact derivatives and two parameters profiled out.

For minima z and stresses t, with E₁ = exp(λ₁θzᵅ) and E₂ = exp(λ₂θzᵅ), Cai et al.'s equation 15 is

    log L = ΣΣ {−(1 + θ)/θ · log(E₁ + E₂ − 1) + log(λ₁E₁ + λ₂E₂) + (α − 1) log z}
            + n(k + 1) log α + n log λ₃ + (α − 1) Σ log t − λ₃ Σ tᵅ.

`models.likelihood` gives the same maxima for any model; this kernel finds them several times as
fast. With s = log z − origin, write

    θ λ₁ zᵅ = (1 + d) y,    θ λ₂ zᵅ = (1 − d) y,    y = exp(γ + α s),
    L = log(E₁ + E₂ − 1),    M = log((1 + d) E₁ + (1 − d) E₂).

A minimum's log density is then log α + log y − log θ + M − (1 + 1/θ) L. So θ̂ is the mean of L,
equation 18 gives λ̂₃, and the search runs over (γ, α, d) alone. The likelihood is even in d.
"""

import numpy as np

from stress_strength.copulas import Clayton
from stress_strength.margins import Weibull
from stress_strength.models.coordinates import Coordinates
from stress_strength.models.model import COPULA, Model
from stress_strength.models.sample import MINIMUM, Sample
from stress_strength.numerics.arrays import Array, in_blocks, row_dot, row_sum
from stress_strength.numerics.linear import outer
from stress_strength.numerics.newton import Derivatives, Minimum, Rivals, minimise

# Below γ = −8 the model is a plain Weibull for all purposes; at |d| = 1 one rate is zero.
_BOUNDS = np.array([[-8.0, 1e-5, -0.9999], [9.0, np.inf, 0.9999]])
_LARGEST_THETA = Clayton.search_range("theta")[1]
# Each part's family and its columns of a point. The three margins share the column of their shape.
_PAPERS_MODEL = {
    "x1": (Weibull, 0, 3),
    "x2": (Weibull, 1, 3),
    "stress": (Weibull, 2, 3),
    COPULA: (Clayton, 4),
}


class ClaytonMinima:
    """A model's point is (log λ₁, log λ₂, log λ₃, α, log(1 + θ)), with the rates at the origins."""

    def __init__(self, model: Model, sample: Sample) -> None:
        self.s, self.t = (
            sample[name].lower - model.parts[part].origin
            for name, part in ((MINIMUM, "x1"), ("stress", "stress"))
        )
        self.weight, self.stress_weight = (sample.block_of(n).weights for n in (MINIMUM, "stress"))
        self.count, self.units = row_sum(self.weight), row_sum(self.stress_weight)
        self.log_sum = row_dot(self.weight, self.s) + row_dot(self.stress_weight, self.t)

    @staticmethod
    def serves(model: Model, sample: Sample) -> bool:
        """Whether this is the paper's model, with nothing constrained or censored."""
        return (
            {name: (own.family, *model.columns[name]) for name, own in model.parts.items()}
            == _PAPERS_MODEL
            and all(type(part) is Coordinates for part in model.parts.values())
            and not sample.is_censored
        )

    @staticmethod
    def at_independence(weibull: Minimum) -> Minimum:
        """The maximum at θ = 0, from the minima's own Weibull. Only λ₁ + λ₂ counts: halve it."""
        level, stress, shape = weibull.point.T
        half = level - np.log(2)
        return weibull._replace(point=np.column_stack([half, half, stress, shape, 0 * shape]))

    def climb(
        self, start: Array, rows: Array, _: Array, tolerance: float, rivals: Rivals | None
    ) -> Minimum:
        alpha, width = start[:, 3], self.s.shape[1]
        scales = np.column_stack([np.ones_like(alpha), alpha / 3, np.full_like(alpha, 0.3)])

        def objective(own: Array, which: Array) -> Derivatives:
            return self.objective(own, rows[which])[0]

        found = minimise(objective, reduced(start), _BOUNDS, scales, width, tolerance, rivals)
        (point,) = in_blocks(lambda s: (self.expanded(found.point[s], rows[s]),), len(rows), width)
        return found._replace(point=point)

    def expanded(self, own: Array, rows: Array) -> Array:
        """The model's point at (γ, α, d)."""
        (gamma, alpha, d), theta = own.T, self._pieces(own, rows)[-1]
        level, stress = gamma - np.log(theta), -self._stress_moments(alpha, rows)[0]
        rates = level + np.log1p(d), level + np.log1p(-d), stress
        return np.column_stack([*rates, alpha, np.log1p(theta)])

    def value(self, point: Array, rows: Array) -> Array:
        """log L at the points' (γ, α, d)."""
        own = reduced(point)

        def block(span: slice) -> tuple[Array]:
            log_mean = self._stress_moments(own[span, 1], rows[span])[0]
            return (self._pieces(own[span], rows[span])[-2] - self.units[rows[span]] * log_mean,)

        return in_blocks(block, len(rows), self.s.shape[1])[0]

    def _stress_moments(self, alpha: Array, rows: Array) -> tuple[Array, Array, Array]:
        """log mean(tᵅ), which is −log λ̂₃ by equation 18, and its two slopes in α."""
        t = self.t[rows]
        power = np.exp(alpha[:, None] * t) * self.stress_weight[rows]
        total = row_sum(power)
        mean = row_dot(power, t) / total
        return np.log(total / self.units[rows]), mean, row_dot(power * t, t) / total - mean**2

    def _pieces(self, own: Array, rows: Array) -> tuple[Array, ...]:
        """s, the weights, y; E₂, e^L and e^M over E₁; ΣL, log L without λ̂₃'s term, and θ̂."""
        (gamma, alpha, _), d = own.T, np.abs(own[:, 2:])
        s, weight, count, units = (a[rows] for a in (self.s, self.weight, self.count, self.units))
        y = np.exp(own[:, :1] + own[:, 1:2] * s)
        ratio = np.exp(-2 * d * y)
        bracket, mix = 1 + (ratio - np.exp(-(1 + d) * y)), (1 + d) + (1 - d) * ratio
        larger = (1 + d[:, 0]) * row_dot(weight, y)
        l_total = larger + row_dot(weight, np.log(bracket))
        theta = np.minimum(l_total / count, _LARGEST_THETA)
        value = (count + units) * np.log(alpha) + alpha * self.log_sum[rows] - units
        value += count * (gamma - np.log(theta)) + larger + row_dot(weight, np.log(mix))
        return s, weight, y, ratio, bracket, mix, l_total, value - (1 + 1 / theta) * l_total, theta

    def objective(self, own: Array, rows: Array) -> tuple[Derivatives, Array]:
        """−log L with its derivatives (equations 16, 17 and 19), and the gradient of ΣL.

        A suffix names a derivative in w = log y or in |d|.
        """
        alpha, d, count, units = own[:, 1], np.abs(own[:, 2:]), self.count[rows], self.units[rows]
        s, weight, y, ratio, bracket, mix, _, value, theta = self._pieces(own, rows)
        power, moment = 1 + 1 / theta[:, None], weight * s

        larger = y / bracket
        smaller = larger * ratio
        plus, minus = larger + smaller, larger - smaller
        l_w, l_d = plus + d * minus, minus
        cross, rest = y * (minus + d * plus), 1 - l_w
        l_ww = l_w * (rest + y) + d * cross
        l_wd = l_d * rest + cross

        tanh, stretch = 2 * (1 + d) / mix - 1, 1 / (1 - d * d)
        gap, shifted_y, sech2 = d * y, y + stretch, 1 - tanh * tanh
        m_w, tanh_d = y + tanh * gap, sech2 * shifted_y

        # K = M − (1 + 1/θ) L, at a fixed θ
        k_w = m_w - power * l_w
        k_ww = m_w + sech2 * gap * gap - power * l_ww
        k_wd = tanh * y + tanh_d * gap - power * l_wd
        k_dd = row_dot(weight, tanh_d * shifted_y - power * (y * plus - l_d * l_d))
        d, stretch, power = d[:, 0], stretch[:, 0], power[:, 0]
        l_slopes = np.array([row_dot(l_w, weight), row_dot(l_w, moment), row_dot(l_d, weight)])
        k_d = row_dot(weight * tanh, shifted_y) - count * d * stretch - power * l_slopes[2]
        k_dd += stretch**2 * (2 * d * row_dot(weight, tanh) - count * (1 + d * d))

        log_mean, mean, variance = self._stress_moments(alpha, rows)
        points, sign = count + units, np.copysign(1.0, own[:, 2])
        by_alpha = points / alpha + self.log_sum[rows] + row_dot(k_w, moment) - units * mean
        gradient = np.array([count + row_dot(k_w, weight), by_alpha, k_d * sign])
        hessian = np.empty((3, 3, len(own)))
        hessian[0, 0], hessian[2, 2] = row_dot(k_ww, weight), k_dd
        hessian[1, 1] = row_dot(k_ww * s, moment) - points / alpha**2 - units * variance
        hessian[0, 1] = hessian[1, 0] = row_dot(k_ww, moment)
        hessian[0, 2] = hessian[2, 0] = row_dot(k_wd, weight) * sign
        hessian[1, 2] = hessian[2, 1] = row_dot(k_wd, moment) * sign
        l_slopes[2] *= sign
        # θ̂ follows the point, unless it is on its bound.
        hessian += (theta < _LARGEST_THETA) / (count * theta**2) * l_slopes * l_slopes[:, None]
        return (units * log_mean - value, -gradient.T, -hessian.T), l_slopes.T

    def information(self, point: Array) -> tuple[Array, Array]:
        """Equation 21 at maxima, and whether it is exact: no bound but θ's limit may hold them."""
        own, rows = reduced(point), np.arange(len(point))
        (exact,) = in_blocks(
            lambda s: (self._information(own[s], np.expm1(point[s, 4]), rows[s]),), *self.s.shape
        )
        return exact, ((own > _BOUNDS[0] + 1e-6) & (own < _BOUNDS[1] - 1e-6)).all(axis=1)

    def _information(self, own: Array, theta: Array, rows: Array) -> Array:
        (_, _, profiled), l_slopes = self.objective(own, rows)
        count, l_total = self.count[rows], self._pieces(own, rows)[-3]
        # In (γ, α, d, log θ, log λ₃), each profiled parameter gives back one squared term.
        by_theta, by_rate = np.zeros((2, len(own), 5))
        by_theta[:, :3], by_theta[:, 3] = -l_slopes / (count * theta)[:, None], 1
        by_rate[:, 1], by_rate[:, 4] = self._stress_moments(own[:, 1], rows)[1], 1
        full = outer(by_theta * count[:, None], by_theta)
        # A θ at its limit was not profiled, and log L still rises with log θ.
        at_limit = l_total / count >= _LARGEST_THETA
        rise = at_limit * (l_total / theta - count)
        full[at_limit, :3, :3] = 0
        full[:, 3, 3] += rise * (1 + 1 / (1 + theta))  # with the coordinate's own curvature
        full[:, :3, :3] += profiled
        full += outer(by_rate * self.units[rows, None], by_rate)

        d, change = own[:, 2], np.zeros_like(full)
        change[:, 0, 0], change[:, 0, 1] = (1 + d) / 2, (1 - d) / 2
        change[:, 2, 0], change[:, 2, 1] = (1 - d * d) / 2, (d * d - 1) / 2
        change[:, 0, 4] = change[:, 3, 4] = 1 + 1 / theta  # the coordinate is log(1 + θ)
        change[:, 1, 3] = change[:, 4, 2] = 1
        return change.swapaxes(1, 2) @ full @ change


def reduced(point: Array) -> Array:
    """(γ, α, d) at a model's point."""
    first, second, _, alpha, log1p_theta = point.T
    gamma = np.log(np.expm1(log1p_theta) / 2) + np.logaddexp(first, second)
    return np.column_stack([gamma, alpha, np.tanh((first - second) / 2)])
