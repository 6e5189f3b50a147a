"""Fit the reliability of an s-out-of-k system."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np

from stress_strength.api import inputs
from stress_strength.api.constraints import constrain
from stress_strength.api.data_inputs import DataOptions, system_data
from stress_strength.api.dependent import simulation_frame
from stress_strength.api.requirements import check_data, check_failures
from stress_strength.api.samples import minima_of, owners, sample_of
from stress_strength.api.solution import solve
from stress_strength.api.system_fit import SystemFit
from stress_strength.copulas import Clayton, Copula, find_copula
from stress_strength.errors import InputError
from stress_strength.inference.joint_fit import estimator_for
from stress_strength.inference.study import system_study
from stress_strength.margins import Margin, Weibull, find_margin
from stress_strength.models.known import check_member
from stress_strength.models.system import (
    MOST_COMPONENTS,
    System,
    check_sizes,
    system_model,
)
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.streams import Seed, Stream, whole_number

if TYPE_CHECKING:
    import pandas as pd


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
            whole_number("n", n, inputs.FEWEST_ROWS),
            Stream.seeded(seed),
            self._families(),
            minima_only=minima_only,
            s=self.s,
            k=self._k(np.array([truth.k])),
            separate_shape=self.separate_shape,
        )
        return simulation_frame(study, replications, level)
