"""What the fit of an s-out-of-k system offers."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np
from scipy.special import chdtrc

from stress_strength.api import caveats
from stress_strength.api.constraints import constrain
from stress_strength.api.dependent import DependentFit
from stress_strength.api.reach import about_system_reach
from stress_strength.api.samples import minima_of, outcomes, owners
from stress_strength.api.solution import Solution
from stress_strength.errors import InputError
from stress_strength.inference.diagnostics import Significance, deviance
from stress_strength.inference.joint_fit import estimator_for
from stress_strength.inference.minima_fit import MinimaSearch
from stress_strength.io.dataset import Dataset
from stress_strength.margins import Weibull
from stress_strength.models.system import (
    System,
    system_model,
    system_of,
)

if TYPE_CHECKING:
    pass


class SystemFit(DependentFit):
    """The reliability of an s-out-of-k system, as `SystemModel.fit` returns it.

    Attributes
    ----------
    distribution : System
        The fitted margins and copula.
    s, k : int
        R is the probability that at least s of k components hold.
    minima_only : bool
        Whether the fit used only each component's weaker element.

    Examples
    --------
    >>> import pandas as pd
    >>> from stress_strength import SystemModel
    >>> from stress_strength.examples import example_path
    >>> fit = SystemModel(s=2).fit(pd.read_csv(example_path("outlasted")))
    >>> fit.n, fit.k, round(fit.reliability, 2)
    (30, 4, 0.93)
    """

    distribution: System
    _orientation = -1
    _bootstrap_kind = "bias-corrected"

    def __init__(self, solution: Solution, data: Dataset, s: int, k: int) -> None:
        super().__init__(solution, "mle", data)
        self.distribution = system_of(self._model.at(solution.point).take(0), s, k)
        self.s, self.k, self.minima_only = s, k, "z" in data.variables
        self._warn(
            self._about_the_copula(),
            caveats.about_resolution(self.reliability),
            self._about_outcomes(),
            about_system_reach(data, self.distribution, self.reliability),
        )

    def _about_outcomes(self) -> Iterator[str]:
        data, owner = self._data, owners(self._data)
        if (np.bincount(owner) == self.k).all():
            minima, stress = minima_of(data).variables.values()
            holding, failing = (np.bincount(owner, m) for m in outcomes(minima, stress.take(owner)))
            held, failed = (
                stress.count @ (holding >= self.s),
                stress.count @ (self.k - failing < self.s),
            )
            yield from caveats.about_outcomes(
                int(held), int(failed), self.n, self.reliability, data.grouped, "system"
            )

    def _about_the_copula(self) -> Iterator[str]:
        estimator = self._solution.estimator
        if not isinstance(estimator, MinimaSearch):
            yield from self._about_sign()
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
        """The likelihood-ratio test that the stress has the strengths' Weibull shape.

        Returns
        -------
        Significance
            Twice the gain in log L from a separate shape, and its p-value.
        """
        sample, system = self._solution.sample, self.distribution
        if "alpha" not in self._model.names or sample.groups is not None:
            raise InputError("the test of a common shape needs Weibull margins, and no groups")
        if {"alpha", "alpha_stress"} & set(self.fixed):
            raise InputError("the test of a common shape needs shapes that are not fixed")
        families = Weibull, Weibull, type(system.copula)
        models = (system_model(families, sample, self.s, self.k, own) for own in (False, True))
        common, separate = (estimator_for(constrain(m, self.fixed), sample) for m in models)
        statistic = deviance(common, separate, sample)
        return Significance(statistic, float(chdtrc(1, statistic)))

    def _description(self, digits: int) -> list[str]:
        system = self.distribution
        return [
            f"Reliability is the chance that at least {self.s} of {self.k} components exceed the "
            f"stress, with {system.first.name} elements, a {system.stress.name} stress and the "
            f"{self.copula} copula on the elements' survival functions.",
            *self._data.account,
            self._scores(digits),
        ]
