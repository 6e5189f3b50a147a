"""What every fit offers."""

import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from stress_strength.api.bootstrap import Bootstrap
from stress_strength.api.model_free import ModelFree, model_free_answer
from stress_strength.api.results import LEVEL, HasIntervals
from stress_strength.copulas.consistency import about_formulas
from stress_strength.data.arguments import choice
from stress_strength.data.dataset import Dataset
from stress_strength.data.requirements import MOST_REDRAWN, TESTS_OF_FIT, require_exact
from stress_strength.data.samples import named_variables, sample_of, unit_by_unit
from stress_strength.errors import FitWarning, InputError, NoSoundForm
from stress_strength.inference.caveats.bounds import about_parameters
from stress_strength.inference.caveats.data import about_misfit, about_order, about_size, about_ties
from stress_strength.inference.caveats.margins import about_margins
from stress_strength.inference.caveats.model import about_sign
from stress_strength.inference.goodness import (
    Progress,
    Significance,
    cramer_von_mises,
    ks_bootstrap,
    ks_exact,
    pearson,
)
from stress_strength.inference.intervals.kinds import (
    ASYMPTOTIC_KINDS,
    Intervals,
    profiled,
    recommended,
)
from stress_strength.inference.solution import Solution
from stress_strength.models.derived import derived_values
from stress_strength.models.likelihood import Likelihood
from stress_strength.models.pair import Pair
from stress_strength.models.system import System
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.parallel import usable_cores
from stress_strength.numerics.quadrature import PRECISE
from stress_strength.numerics.ranks import kendall_tau
from stress_strength.numerics.streams import Seed, Stream, whole_number
from stress_strength.studies.run import Study

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

    from stress_strength.plots.pictures import Pictures


class Fit(HasIntervals):
    """Estimates from one sample, and all that follows from them.

    Attributes
    ----------
    parameters : dict
        The estimates by name, with NaN for one that is too small or too large for a float.
    method : str
        How they were found.
    n : int
        The number of units, counts included: values, pairs or systems. Unpaired samples add up.
    layout : str
        What the data were: "single", "paired", "unpaired", "known-stress" or "system".
    sizes, censored : dict
        For each variable, the number of its values, and how many of them are not exact.
    notes : tuple of str
        How the data were read, such as which column gave the statuses.
    on_bound : tuple of str
        The parameters that ended on a bound of their search range.
    interval_kinds : tuple of str
        The kinds of interval that need no resampling.
    interval_kind : str or None
        The default among them.
    warnings : tuple of str
        What the reader should know. Each is also issued as a `FitWarning`.
    """

    distribution: Any

    def __init__(self, solution: Solution, method: str, data: Dataset) -> None:
        estimator, sample, point = self._solution = solution
        self._model = model = estimator.model
        self._data = data
        self._variables = {name: v.typical for name, v in named_variables(data).items()}
        self.layout, self.notes = data.layout, tuple(data.notes)
        self.sizes, self.censored = data.sizes, data.censored
        self.method, self.n = method, sample.size
        with np.errstate(all="ignore"):
            self._estimates = model.quantities(point, PRECISE)[0]
        # A parameter that has left the range of a float is not known to be 0 or infinite.
        inside = [
            r.contains(v) for r, v in zip(model.ranges.values(), self._estimates, strict=True)
        ]
        self._estimates = np.where(inside, self._estimates, np.nan)
        self.parameters = dict(zip(model.names, map(float, self._estimates), strict=False))
        self.on_bound = tuple(np.compress(model.on_bound(point)[0], model.estimated).tolist())

        self.interval_kind = recommended(estimator, sample)
        profile = profiled(estimator, sample)
        self.interval_kinds = tuple(
            kind
            for kind in dict.fromkeys([*ASYMPTOTIC_KINDS, str(self.interval_kind)])
            if self.interval_kind and (kind != "profile" or profile)
        )

    def _warn(self, *more: Iterable[str]) -> None:
        found = [
            *self._data.warnings,
            *about_parameters(self._model, self._solution.point),
            *about_margins(*self._solution),
            *about_formulas(self._model.at(self._solution.point).copula.take(0)),
            *(text for texts in more for text in texts),
            *about_size(self._data),
            *about_order(self._data),
            *about_misfit(self._data, self._solution),
            *about_ties(self._data, self.method),
        ]
        self.warnings = tuple(dict.fromkeys(found))
        for text in self.warnings:
            warnings.warn(text, FitWarning, stacklevel=4)

    @cached_property
    def loglik(self) -> float:
        """The log likelihood at the estimates, whatever the method."""
        _, sample, point = self._solution
        with np.errstate(all="ignore"):
            return float(Likelihood(self._model, sample).of_the_values(point)[0])

    @property
    def aic(self) -> float:
        """Akaike's criterion. A fixed parameter is not counted."""
        return 2 * len(self._model.estimated) - 2 * self.loglik

    @property
    def bic(self) -> float:
        """Schwarz's criterion, for `n` units. A fixed parameter is not counted."""
        return float(len(self._model.estimated) * np.log(self.n) - 2 * self.loglik)

    @cached_property
    def _intervals(self) -> Intervals:
        if not self.interval_kind:
            raise InputError(f"a fit by {self.method} has no asymptotic interval; use bootstrap()")
        return Intervals(*self._solution)

    @cached_property
    def _derived_intervals(self) -> Intervals:
        return self._intervals.of(self._described)

    @cached_property
    def derived(self) -> dict[str, float]:
        """Each margin's mean, sd, median and B10, a Weibull's shape and scale, and Kendall's tau.

        A pair's are named like "strength.B10". `interval` takes these names too.
        """
        with np.errstate(all="ignore"):
            return derived_values(self._model, self._solution.point)

    def _default_kind(self) -> str | None:
        return self.interval_kind

    def _bound(self, kind: str | None, tail: float, derived: bool) -> Array:
        source = self._derived_intervals if derived else self._intervals
        if kind == "profile" and kind not in self.interval_kinds:
            raise InputError(
                "a profile interval for R needs a joint likelihood fit of independent rows: "
                'for a pair, use method="joint" and no group'
            )
        kind = self.interval_kind if kind in (None, "asymptotic") else kind
        return source.bound(choice("kind", kind, ("asymptotic", *self.interval_kinds)), tail)[0]

    def standard_errors(self, *, derived: bool = False) -> dict[str, float]:
        """From the observed information, or the sandwich for a two-step or grouped fit.

        Parameters
        ----------
        derived : bool, optional
            Whether to add those of the derived quantities.

        Returns
        -------
        dict
            By quantity, with NaN for one that the data do not determine.
        """
        errors = dict(zip(self._model.ranges, self._intervals.standard_errors()[0], strict=True))
        if derived:
            errors |= self._only_derived(self._derived_intervals.standard_errors()[0])
        return {name: float(error) for name, error in errors.items()}

    @property
    def information_is_singular(self) -> bool:
        """Whether the data leave some parameters undetermined. Their intervals are then NaN."""
        return bool(self._intervals.singular()[0])

    def bootstrap(
        self,
        resamples: int = 1000,
        seed: Seed = None,
        *,
        cores: int | None = 1,
        progress: Progress | None = None,
    ) -> Bootstrap:
        """Refit on samples of the fitted model or, for grouped rows, of whole groups.

        Parameters
        ----------
        resamples : int, optional
            How many samples to draw and fit.
        seed : int or numpy.random.Generator, optional
            The same seed gives the same draws.
        cores : int or None, optional
            How many cores to use, or None for all. The result is the same.
        progress : callable, optional
            It is called with the number of resamples just finished.

        Returns
        -------
        Bootstrap
            The draws and their intervals.
        """
        cores = whole_number("cores", usable_cores() if cores is None else cores, 1)
        resamples = whole_number("resamples", resamples, 2, 10**8)
        result = Bootstrap(self, self._solution, resamples, Stream.seeded(seed), cores, progress)
        for text in result.warnings:
            warnings.warn(text, FitWarning, stacklevel=2)
        return result

    def ks_test(
        self,
        resamples: int | None = 999,
        seed: Seed = None,
        *,
        progress: Progress | None = None,
    ) -> dict[str, Significance]:
        """The Kolmogorov–Smirnov test of each variable's fitted distribution.

        It assumes independent rows.

        Parameters
        ----------
        resamples : int or None, optional
            The size of the parametric bootstrap that allows for the parameters having been fitted.
            None gives the exact p-value for known parameters, which is too large here.
        seed : int or numpy.random.Generator, optional
            The same seed gives the same p-values.
        progress : callable, optional
            It is called with the number of resamples just finished.

        Returns
        -------
        dict
            A `Significance` for each variable.
        """
        require_exact(self._data, "the Kolmogorov–Smirnov test", TESTS_OF_FIT, MOST_REDRAWN)
        solution = self._solution._replace(sample=sample_of(unit_by_unit(self._data)))
        if resamples is None:
            found = ks_exact(*solution)
        else:
            count, stream = whole_number("resamples", resamples, 1), Stream.seeded(seed).child("ks")
            found = ks_bootstrap(*solution, count, stream, progress)
        return dict(zip(self._variables, found, strict=True))

    def _pictures(self, labels: Sequence[str] | None) -> "Pictures":
        from stress_strength.plots.pictures import Pictures

        names = list(self._variables)
        if labels is not None and (isinstance(labels, str) or len(labels) != len(names)):
            raise InputError(f"labels must be a list with a name for each of {', '.join(names)}")
        labelled = dict(zip(names, map(str, names if labels is None else labels), strict=True))
        return Pictures(self.distribution, self._solution.sample, labelled)

    def plot(self, labels: Sequence[str] | None = None) -> "Figure":
        """Draw the fit with its data, allowing for any censoring and counts.

        Parameters
        ----------
        labels : list of str, optional
            A name for each variable.

        Returns
        -------
        matplotlib.figure.Figure
            Each variable's density, distribution function and probability plot. Then, where they
            apply, come the dependence, the interference, and the strength against the stress.
        """
        from stress_strength.plots.fits import grid_figure

        return grid_figure(list(self._pictures(labels).of_fit()))

    def plots(self, labels: Sequence[str] | None = None) -> "list[tuple[str, Figure]]":
        """Draw the panels of `plot` one by one.

        Parameters
        ----------
        labels : list of str, optional
            A name for each variable.

        Returns
        -------
        list of (str, matplotlib.figure.Figure)
            Each panel with its caption.
        """
        return [(each.caption, each.figure()) for each in self._pictures(labels).of_fit()]

    def _scores(self, digits: int) -> str:
        return (
            f"Method {self.method}, n = {self.n}: log L = {self.loglik:.{digits + 2}g}, "
            f"AIC = {self.aic:.{digits + 2}g}, BIC = {self.bic:.{digits + 2}g}."
        )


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
            yield from about_sign(self.distribution.copula, *self._tied())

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
        return pearson(*(values[0] for values in self._tied("Pearson's test")))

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
        return cramer_von_mises(family, x, y, count, stream, progress)


def simulation_frame(study: Study, replications: int, level: float) -> "pd.DataFrame":
    """A row for each replication: its estimates, R's default interval, and whether it failed."""
    import pandas as pd

    kind = recommended(study.estimator, study.example)
    count, level = whole_number("replications", replications, 1), float(LEVEL.check("level", level))
    found = study.run(0, count, [kind] if kind else [], level=level)
    columns: dict[str, Any] = dict(zip(study.model.ranges, found["estimate"].T, strict=True))
    if kind:
        columns["lower"], columns["upper"] = found[kind][:, -1].T
    columns |= {"on_bound": found["on_bound"].any(axis=1), "failed": found["failed"]}
    return pd.DataFrame(columns).rename_axis("replication")
