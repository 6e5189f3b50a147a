"""What the fits of the pair and of the system share."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from stress_strength.api import caveats
from stress_strength.api.bounds import LEVEL
from stress_strength.api.fit import Fit
from stress_strength.api.model_free import ModelFree, model_free_answer
from stress_strength.api.requirements import require_exact
from stress_strength.errors import InputError, NoSoundForm
from stress_strength.inference import diagnostics, intervals
from stress_strength.inference.diagnostics import Progress, Significance
from stress_strength.inference.study import Study
from stress_strength.io.dataset import Dataset
from stress_strength.models.pair import Pair
from stress_strength.models.system import System
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.ranks import kendall_tau
from stress_strength.numerics.streams import Seed, Stream, whole_number

if TYPE_CHECKING:
    import pandas as pd

_TESTS_OF_DEPENDENCE = (
    "the likelihood: compare ranks copulas, independence among them, by AIC, and a fit under the "
    "gaussian copula has an interval for the correlation theta"
)


class DependentFit(Fit):
    """A fit with a copula. `distribution` is the fitted model, with its parameters."""

    distribution: Pair | System
    # +1 if the copula joins distribution functions, −1 if it joins survival functions
    _orientation: int

    @property
    def reliability(self) -> float:
        """The estimate of R."""
        return float(self._estimates[-1])

    @property
    def failure_probability(self) -> float:
        """1 − R, integrated in its own right, so that a rare failure keeps its digits."""
        return self.distribution.reliability().failure_probability

    @property
    def copula(self) -> str:
        """The copula's name."""
        return self.distribution.copula.name

    @cached_property
    def model_free(self) -> ModelFree | None:
        """R from the data alone, as `analyse` gives it, or None if the data show no outcome."""
        known = self._model.known.get("stress")
        return model_free_answer(self._data, self._solution.sample, known, self._s_of_k)

    @property
    def _s_of_k(self) -> tuple[int, int] | None:
        fitted = self.distribution
        return (fitted.s, fitted.k) if isinstance(fitted, System) else None

    @property
    def _shows_dependence(self) -> bool:
        return self.layout == "paired" or "x2" in self._data.variables

    def _tied(self, what: str = "this") -> tuple[Array, Array]:
        """The exact values of the two variables that the copula ties, each as a batch of one."""
        if "z" in self._data.variables:
            raise InputError("this needs both elements, x1 and x2; minima do not show their tie")
        if not self._shows_dependence:
            raise NoSoundForm(f"{what} needs pairs, and these data are {self.layout}")
        first, second, *_ = (self._data.weighted[part] for part in self._data.variables)
        tied = Dataset("paired", {"strength": first, "stress": second})
        require_exact(tied, what, _TESTS_OF_DEPENDENCE)
        x, y = (np.repeat(v.lower, v.count)[None] for v in (first, second))
        return x, y

    def _about_sign(self) -> Iterator[str]:
        with suppress(InputError):
            yield from caveats.about_sign(self.distribution.copula, *self._tied())

    def kendall_tau(self) -> float:
        """The sample's τ-b between the two variables that the copula ties.

        Returns
        -------
        float
            It needs exact values. Under censoring, take `distribution.copula.tau()`.
        """
        return float(kendall_tau(*self._tied("the sample's Kendall's tau"))[0])

    def pearson_test(self) -> Significance:
        """Test that the two variables which the copula ties are uncorrelated.

        Returns
        -------
        Significance
            Their correlation, and the p-value of its being zero. It needs exact values.
        """
        return diagnostics.pearson(*(values[0] for values in self._tied("Pearson's test")))

    def copula_test(
        self, resamples: int = 999, seed: Seed = None, *, progress: Progress | None = None
    ) -> Significance:
        """The Cramér–von Mises test of the copula's family, by a parametric bootstrap on ranks.

        It needs exact values, and assumes independent rows.

        Parameters
        ----------
        resamples : int, default 999
            The number of samples to draw under the fitted copula.
        seed : int or numpy.random.Generator, optional
            The source of the random numbers.
        progress : callable, optional
            It is called with the number of resamples that have just been finished.

        Returns
        -------
        Significance
            A small p-value counts against the family.
        """
        x, y = (self._orientation * values for values in self._tied("the Cramér–von Mises test"))
        count, stream = whole_number("resamples", resamples, 1), Stream.seeded(seed).child("cvm")
        family = type(self.distribution.copula)
        return diagnostics.cramer_von_mises(family, x, y, count, stream, progress)


def simulation_frame(study: Study, replications: int, level: float) -> "pd.DataFrame":
    """A row for each replication: its estimates, R's default interval, and whether it failed."""
    import pandas as pd

    kind = intervals.recommended(study.estimator, study.example)
    count, level = whole_number("replications", replications, 1), float(LEVEL.check("level", level))
    found = study.run(0, count, [kind] if kind else [], level=level)
    columns: dict[str, Any] = dict(zip(study.model.ranges, found["estimate"].T, strict=True))
    if kind:
        columns["lower"], columns["upper"] = found[kind][:, -1].T
    columns |= {"on_bound": found["on_bound"].any(axis=1), "failed": found["failed"]}
    return pd.DataFrame(columns).rename_axis("replication")
