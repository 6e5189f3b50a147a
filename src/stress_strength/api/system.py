"""Fit the reliability of an s-out-of-k system."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy.special import chdtrc

from stress_strength.api import caveats, inputs, system_inputs
from stress_strength.api.dependent import DependentFit, simulation_frame
from stress_strength.api.solution import Solution, solve
from stress_strength.copulas import Clayton, Copula, find_copula
from stress_strength.errors import InputError
from stress_strength.inference.diagnostics import Significance, deviance
from stress_strength.inference.joint_fit import estimator_for
from stress_strength.inference.minima_fit import MinimaSearch
from stress_strength.inference.study import system_study
from stress_strength.margins import Margin, Weibull, find_margin
from stress_strength.models.known import check_member
from stress_strength.models.observations import Rows, observed
from stress_strength.models.system import (
    MOST_COMPONENTS,
    System,
    check_sizes,
    system_model,
    system_of,
)
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.streams import Seed, Stream, whole_number

if TYPE_CHECKING:
    import pandas as pd

    from stress_strength.plots.fits import DependencePanel, MarginPanel


class SystemFit(DependentFit):
    """Made by `SystemModel.fit`. `n` counts systems, and `minima_only` says what was used."""

    distribution: System
    _orientation = -1
    _bootstrap_kind = "bias-corrected"

    def __init__(self, solution: Solution, variables: dict[str, Array], s: int, k: int) -> None:
        super().__init__(solution, "mle", variables)
        self.distribution = system_of(self._model.at(solution.point).take(0), s, k)
        self.s, self.k, self.minima_only = s, k, "z" in variables
        owner = solution.sample.blocks[0].unit
        minima = np.minimum.reduce([v.ravel() for n, v in variables.items() if n != "stress"])
        held = np.bincount(owner, minima > variables["stress"][owner]) >= s
        grouped, as_asked = solution.sample.groups is not None, (np.bincount(owner) == k).all()
        self._warn(
            self._about_the_copula(),
            caveats.about_outcomes(held, self.reliability, grouped, "system") if as_asked else (),
            caveats.about_units({"stress": variables["stress"]}, self.n, solution.sample.groups),
        )

    def _about_the_copula(self) -> Iterator[str]:
        estimator = self._solution.estimator
        if not isinstance(estimator, MinimaSearch):
            yield from caveats.about_sign(self.distribution.copula, *self._tied())
            return
        order = " The stronger one is listed first." * estimator.is_symmetric
        yield (
            "Minima say enough about R, but little about the copula and the separate elements."
            + order
        )

    @property
    def reliability_ignoring_dependence(self) -> float:
        """R with the fitted margins and independent elements: the paper's R̃.

        To see what someone who ignores dependence would get, fit with `copula=Independence`.
        """
        return self.distribution.ignoring_dependence().reliability().value

    def common_shape_test(self) -> Significance:
        """The likelihood-ratio test that the stress has the strengths' Weibull shape."""
        sample, system = self._solution.sample, self.distribution
        if "alpha" not in self._model.names or sample.groups is not None:
            raise InputError("the test of a common shape needs Weibull margins, and no groups")
        families = Weibull, Weibull, type(system.copula)
        common, separate = (
            estimator_for(system_model(families, sample, self.s, self.k, own), sample)
            for own in (False, True)
        )
        statistic = deviance(common, separate, sample)
        return Significance(statistic, float(chdtrc(1, statistic)))

    def _description(self, digits: int) -> list[str]:
        system = self.distribution
        return [
            f"Reliability is the chance that at least {self.s} of {self.k} components exceed the "
            f"stress, with {system.first.name} elements, a {system.stress.name} stress and the "
            f"{self.copula} copula on the elements' survival functions.",
            self._scores(digits),
        ]

    def _panels(self, labels: Sequence[str]) -> "tuple[list[MarginPanel], DependencePanel | None]":
        from stress_strength.plots.fits import MarginPanel

        system = self.distribution
        margins = system.first, system.second, system.stress
        curves: list[tuple[Any, Any]] = [(margin.pdf, margin.cdf) for margin in margins]
        if self.minima_only:
            curves[:2] = [(system.component_pdf, system.component_cdf)]
        parts = zip(labels, self._variables.values(), curves, strict=True)
        panels = [MarginPanel(label, values.ravel(), *curve) for label, values, curve in parts]
        return panels, None if self.minima_only else self._dependence_panel(*labels[:2])


@dataclass(frozen=True)
class SystemModel:
    """At least s of k components must exceed one stress; each is the weaker of two elements.

    The copula joins the elements' survival functions. `k` defaults to the systems' common size.
    Weibull margins share one shape, unless `separate_shape` gives the stress its own.
    """

    s: int
    k: int | None = None
    strength: type[Margin] | str = Weibull
    stress: type[Margin] | str = Weibull
    copula: type[Copula] | str = Clayton
    separate_shape: bool = False

    def __post_init__(self) -> None:
        self._families()
        whole_number("s", self.s, 1, MOST_COMPONENTS)
        if self.k is not None:
            check_sizes(self.s, self.k)

    def _families(self) -> tuple[type[Margin], type[Margin], type[Copula]]:
        return find_margin(self.strength), find_margin(self.stress), find_copula(self.copula)

    def fit(
        self,
        data: Any = None,
        *,
        x1: Any = None,
        x2: Any = None,
        z: Any = None,
        stress: Any = None,
        system: Any = None,
        minima_only: bool = False,
        group: Any = None,
    ) -> SystemFit:
        """Maximum likelihood from both elements (`x1`, `x2`) or from their minima (`z`).

        Give (n, k) arrays with n stresses, or one row for each component with its `system`. In a
        table, `data`, the columns have these names, unless an argument names another.
        """
        given = {"x1": x1, "x2": x2, "z": z, "stress": stress, "system": system}
        strengths, stresses, sizes, groups = system_inputs.gather(data, given, group)
        if minima_only:
            strengths = {"z": np.minimum.reduce(list(strengths.values()))}
        families = self._families()
        inputs.check_fittable("stress", stresses, families[1])
        for name, values in strengths.items():
            inputs.check_fittable(name, values, families[0])
        components = Rows(strengths, unit=np.repeat(np.arange(len(sizes)), sizes))
        sample, k = observed(components, Rows({"stress": stresses}, group=groups)), self._k(sizes)
        model = system_model(families, sample, self.s, k, self.separate_shape)
        solution = solve(estimator_for(model, sample), sample)
        return SystemFit(solution, strengths | {"stress": stresses}, self.s, k)

    def _k(self, sizes: Array) -> int:
        if self.k is None and np.ptp(sizes):
            raise InputError(
                f"the systems have from {sizes.min()} to {sizes.max()} components. All are used in "
                "the fit, but say for which size R is wanted (--k, or k=)"
            )
        k = int(sizes[0]) if self.k is None else self.k
        check_sizes(self.s, k)
        return k

    def simulate(
        self,
        truth: System,
        n: int,
        replications: int = 1000,
        seed: Seed = None,
        *,
        minima_only: bool = False,
        level: float = 0.95,
    ) -> "pd.DataFrame":
        """Fit this model to many samples of n systems from `truth`, whose families may differ."""
        check_member("truth", truth, System, "the `distribution` of a fit")
        study = system_study(
            truth,
            whole_number("n", n, inputs.FEWEST_ROWS),
            Stream.seeded(seed),
            self._families(),
            minima_only=minima_only,
            s=self.s,
            k=self._k(np.array([truth.k])),
            separate_shape=self.separate_shape,
        )
        return simulation_frame(study, replications, level)
