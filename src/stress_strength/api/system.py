"""What the fit of an s-out-of-k system offers."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np
from scipy.special import chdtrc

from stress_strength.api.fit import DependentFit, simulation_frame
from stress_strength.copulas import Clayton, Copula, find_copula
from stress_strength.data import arguments
from stress_strength.data.dataset import Dataset
from stress_strength.data.requirements import check_data, check_failures
from stress_strength.data.samples import minima_of, outcomes, owners, sample_of
from stress_strength.errors import InputError
from stress_strength.inference.caveats.reliability import (
    about_outcomes,
    about_resolution,
    about_system_reach,
)
from stress_strength.inference.constraints import constrain
from stress_strength.inference.estimators.choose import estimator_for
from stress_strength.inference.estimators.minima import MinimaSearch
from stress_strength.inference.goodness import Significance, deviance
from stress_strength.inference.solution import Solution, solve
from stress_strength.io.memory import DataOptions, system_data
from stress_strength.margins import Margin, Weibull, find_margin
from stress_strength.models.known import check_member
from stress_strength.models.system import (
    MOST_COMPONENTS,
    System,
    check_sizes,
    system_model,
    system_of,
)
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.streams import Seed, Stream, whole_number
from stress_strength.studies.run import system_study

if TYPE_CHECKING:
    import pandas as pd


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
            about_resolution(self.reliability),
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
            yield from about_outcomes(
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


@dataclass(frozen=True)
class SystemModel:
    """At least s of k components must exceed one stress; each is the weaker of two elements.

    Parameters
    ----------
    s : int
        How many components must hold.
    k : int, optional
        The size of the system that R is for. By default it is the systems' common size.
    strength, stress : Margin subclass or str, default Weibull
        The family of both elements, and that of the stress.
    copula : Copula subclass or str, default Clayton
        It joins the elements' survival functions.
    separate_shape : bool, default False
        Give a Weibull stress its own shape. Otherwise all Weibull margins share one.

    Examples
    --------
    >>> import pandas as pd
    >>> from stress_strength import SystemModel
    >>> from stress_strength.examples import example_path
    >>> round(SystemModel(s=2).fit(pd.read_csv(example_path("shasta"))).reliability, 3)
    0.544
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
        fix: Mapping[str, float] | None = None,
        **options: Unpack[DataOptions],
    ) -> SystemFit:
        """Maximum likelihood, from both elements or from their minima.

        Parameters
        ----------
        data : table, optional
            A data frame or a mapping of columns, which is read as a file is.
        x1, x2, z : array_like, Censored or str, optional
            The two elements, or else their minima: as (n, k) arrays, or with one entry for each
            component, or as the names of columns in `data`.
        stress : array_like, Censored or str, optional
            One for each system, or with `system`, for each component.
        system : array_like or str, optional
            Each component's system.
        minima_only : bool, default False
            Use only each component's weaker element.
        fix : mapping, optional
            Values at which to hold parameters, by name, as in ``{"shape": 3, "theta": 2}``.
        **options
            `group`, `status`, `strength_status`, `stress_status`, `censored_value`, `count`,
            `removed` and `drop_missing`, as on the command line. Each column is an array or a name
            in `data`. A count is of components, or of systems where each has one row.

        Returns
        -------
        SystemFit
        """
        given = {"x1": x1, "x2": x2, "z": z, "stress": stress, "system": system}
        dataset, families = system_data(data, given, **options), self._families()
        dataset = minima_of(dataset) if minima_only else dataset
        check_data(dataset, *families[:2], "mle")
        sample, k = sample_of(dataset), self._k(np.bincount(owners(dataset)))
        model = constrain(system_model(families, sample, self.s, k, self.separate_shape), fix)
        check_failures(dataset, model)
        return SystemFit(solve(estimator_for(model, sample), sample), dataset, self.s, k)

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
        """Fit this model to many samples of systems from a known one.

        Parameters
        ----------
        truth : System
            What the samples are drawn from. Its families may differ from the model's.
        n : int
            The number of systems in each sample.
        replications : int, default 1000
            The number of samples.
        seed : int or numpy.random.Generator, optional
            The source of the random numbers.
        minima_only : bool, default False
            Record only each component's weaker element.
        level : float, default 0.95
            The confidence of R's interval.

        Returns
        -------
        pandas.DataFrame
            A row for each sample: its estimates, R's default interval, and whether the fit failed.
        """
        check_member("truth", truth, System, "the `distribution` of a fit")
        study = system_study(
            truth,
            whole_number("n", n, arguments.FEWEST_ROWS),
            Stream.seeded(seed),
            self._families(),
            minima_only=minima_only,
            s=self.s,
            k=self._k(np.array([truth.k])),
            separate_shape=self.separate_shape,
        )
        return simulation_frame(study, replications, level)
