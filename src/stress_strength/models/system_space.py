"""The unknown parameters of a system."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from stress_strength.margins import Weibull
from stress_strength.models.chart import Chart
from stress_strength.models.sample import Sample
from stress_strength.models.space import Space, prefixed
from stress_strength.models.system import System, uniforms_needed
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.quadrature import QUICK, Probability

_WEIBULL_NAMES = ("lambda1", "lambda2", "lambda3", "alpha", "alpha_stress", "theta")


class SystemSpace(Space):
    """Weibull margins share their shape, as in the paper; other margins share nothing.

    The charts are those of the two elements, the stress and the copula. With `also_ignored`,
    R with the dependence ignored is a further quantity.
    """

    def __init__(
        self,
        charts: Sequence[Chart],
        s: int,
        k: int,
        minima_only: bool,
        separate_shape: bool = False,
        also_ignored: bool = False,
    ) -> None:
        *margins, copula = charts
        self.s, self.k, self.minima_only = s, k, minima_only
        self.all_weibull = all(chart.family is Weibull for chart in margins)
        self.common_shape = self.all_weibull and not separate_shape
        if also_ignored:
            self.probability_names = ("reliability", "reliability_ignored")
        theta = list(copula.family.parameters)
        if self.all_weibull:
            stress_shape = "alpha_stress" if separate_shape else "alpha"
            labels = [["lambda1", "alpha"], ["lambda2", "alpha"], ["lambda3", stress_shape], theta]
            order = [name for name in _WEIBULL_NAMES if any(name in part for part in labels)]
            super().__init__(charts, labels, order)
        else:
            super().__init__(charts, [*map(prefixed, ("x1", "x2", "stress"), margins), theta])

    def at(self, free: Array) -> System:
        first, second, stress, copula = self.members(free)
        return System(first, second, stress, copula, self.s, self.k)

    def observed(self, sample: Sample) -> tuple[Array, ...]:
        return sample.per_component[0], sample.per_component[-1], sample.per_unit[0]

    def terms(self, free: Array, sample: Sample) -> tuple[Array, ...]:
        components, stress = self.at(free).terms(sample)
        return (sample.sum_by_unit(components) + stress,)

    def log_likelihood(self, free: Array, sample: Sample) -> Array:
        components, stress = self.at(free).terms(sample)
        return components.sum(axis=1) + stress.sum(axis=1)

    def log_jacobian(self, sample: Sample) -> Array:
        strengths = np.sum([t.sum(axis=1) for t in sample.per_component], axis=0)
        element, _, stress, _ = (chart.family for chart in self.charts)
        return -(element.positive * strengths + stress.positive * sample.per_unit[0].sum(axis=1))

    def uniforms_needed(self, like: Sample) -> int:
        assert like.sizes is not None
        return uniforms_needed(like.sizes)

    def draw(self, free: Array, uniforms: Array, like: Sample) -> Sample:
        assert like.sizes is not None
        return self.at(free).draw(uniforms, like.sizes, self.minima_only)

    def probabilities(self, free: Array, tolerance: float = QUICK) -> tuple[Probability, ...]:
        system = self.at(free)
        systems = [system, system.ignoring_dependence()][: len(self.probability_names)]
        return tuple(each.integrate(len(free), tolerance) for each in systems)

    @cached_property
    def elements_interchangeable(self) -> bool:
        """Minima cannot tell the elements apart, unless C(u, v) differs from C(v, u)."""
        chart = self.charts[-1]
        copula = chart.member(np.array([[0.3, 0.7]]) @ chart.bounds)
        forth, back = copula.log_cdf_at(np.log([[0.3, 0.8]]), np.log([[0.8, 0.3]]))[0]
        return self.minima_only and bool(np.isclose(forth, back, rtol=1e-9, atol=0))

    def relabel(self, free: Array, first_is_stronger: Array | bool) -> Array:
        """Put interchangeable elements in the given order. True makes λ₁ ≤ λ₂."""
        if not self.elements_interchangeable:
            return free
        first, second, *_ = self.columns
        swapped = free.copy()
        swapped[:, first], swapped[:, second] = free[:, second], free[:, first]
        return np.where(self.at(free).first_is_stronger() == first_is_stronger, free, swapped)
