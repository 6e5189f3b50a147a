"""What every fit offers."""

import os
import warnings
from abc import abstractmethod
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from stress_strength.api import caveats
from stress_strength.api.bounds import HasIntervals
from stress_strength.api.inputs import choice
from stress_strength.api.resampling import Bootstrap
from stress_strength.api.solution import Solution
from stress_strength.errors import FitWarning, InputError
from stress_strength.inference import diagnostics, intervals
from stress_strength.inference.diagnostics import Progress, Significance
from stress_strength.models.likelihood import Likelihood
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.quadrature import PRECISE
from stress_strength.numerics.streams import Seed, Stream, whole_number

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from stress_strength.plots.fits import DependencePanel, MarginPanel


class Fit(HasIntervals):
    """Estimates from one sample, and all that follows from them.

    `parameters`, `loglik`, `aic`, `bic`, `n`, `method` and `warnings` are plain values, and
    `on_bound` names the parameters that ended on a bound. `interval_kinds` lists the kinds that
    need no resampling, and `interval_kind` is the default among them, or None.
    """

    def __init__(self, solution: Solution, method: str, variables: dict[str, Array]) -> None:
        estimator, sample, point = self._solution = solution
        self._model = model = estimator.model
        self._variables = variables
        self.method, self.n = method, sample.size
        with np.errstate(all="ignore"):
            self._estimates = model.quantities(point, PRECISE)[0]
            self.loglik = float(Likelihood(model, sample).of_the_values(point)[0])
        # A parameter that has left the range of a float is not known to be 0 or infinite.
        inside = [
            r.contains(v) for r, v in zip(model.ranges.values(), self._estimates, strict=True)
        ]
        self._estimates = np.where(inside, self._estimates, np.nan)
        self.parameters = dict(zip(model.names, map(float, self._estimates), strict=False))
        self.aic = 2 * len(model.estimated) - 2 * self.loglik
        self.bic = float(len(model.estimated) * np.log(self.n) - 2 * self.loglik)
        self.on_bound = tuple(np.compress(model.on_bound(point)[0], model.estimated).tolist())

        self.interval_kind = intervals.recommended(estimator, sample)
        profile = intervals.profiled(estimator, sample)
        self.interval_kinds = tuple(
            kind
            for kind in intervals.KINDS
            if self.interval_kind and (kind != "profile" or profile)
        )

    def _warn(self, *more: Iterable[str]) -> None:
        cdfs = diagnostics.fitted_cdfs(*self._solution)
        found = [
            *caveats.about_parameters(self._model, self._solution.point),
            *(text for texts in more for text in texts),
            *caveats.about_misfit(dict(zip(self._variables, cdfs, strict=True))),
            *caveats.about_ties(self._variables, self.method),
        ]
        self.warnings = tuple(dict.fromkeys(found))
        for text in self.warnings:
            warnings.warn(text, FitWarning, stacklevel=4)

    @cached_property
    def _intervals(self) -> intervals.Intervals:
        if not self.interval_kind:
            raise InputError(f"a fit by {self.method} has no asymptotic interval; use bootstrap()")
        return intervals.Intervals(*self._solution)

    def _default_kind(self) -> str | None:
        return self.interval_kind

    def _bound(self, kind: str | None, tail: float) -> Array:
        source = self._intervals
        if kind == "profile" and kind not in self.interval_kinds:
            raise InputError(
                "a profile interval for R needs a joint likelihood fit of independent rows: "
                'for a pair, use method="joint" and no group'
            )
        kind = self.interval_kind if kind in (None, "asymptotic") else kind
        return source.bound(choice("kind", kind, ("asymptotic", *self.interval_kinds)), tail)[0]

    def standard_errors(self) -> dict[str, float]:
        """From the observed information, or the sandwich for a two-step or grouped fit."""
        errors = self._intervals.standard_errors()[0]
        return dict(zip(self._model.ranges, map(float, errors), strict=True))

    @property
    def information_is_singular(self) -> bool:
        """If so, the parameters that the data do not determine have NaN for their intervals."""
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

        `cores=None` uses all; the result is the same. `progress` is called with the number of
        resamples just finished.
        """
        cores = whole_number("cores", (os.cpu_count() or 1) if cores is None else cores, 1)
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

        A parametric bootstrap allows for the parameters having been fitted. `resamples=None` gives
        the exact p-value for known parameters, which is too large here. Both assume
        independent rows.
        """
        if resamples is None:
            found = diagnostics.ks_exact(*self._solution)
        else:
            count, stream = whole_number("resamples", resamples, 1), Stream.seeded(seed).child("ks")
            found = diagnostics.ks_bootstrap(*self._solution, count, stream, progress)
        return dict(zip(self._variables, found, strict=True))

    @abstractmethod
    def _panels(
        self, labels: Sequence[str]
    ) -> "tuple[list[MarginPanel], DependencePanel | None]": ...

    def _labels(self, labels: Sequence[str] | None) -> list[str]:
        names = list(self._variables)
        if labels is not None and (isinstance(labels, str) or len(labels) != len(names)):
            raise InputError(f"labels must be a list with a name for each of {', '.join(names)}")
        return names if labels is None else list(map(str, labels))

    def plot(self, labels: Sequence[str] | None = None) -> "Figure":
        """Densities, distribution functions, P-P plots and the dependence, in one figure."""
        from stress_strength.plots.fits import fit_figure

        return fit_figure(*self._panels(self._labels(labels)))

    def plots(self, labels: Sequence[str] | None = None) -> "list[tuple[str, Figure]]":
        """The panels of `plot` as separate figures, each with a caption."""
        from stress_strength.plots.fits import separate_figures

        return separate_figures(*self._panels(self._labels(labels)))

    def _scores(self, digits: int) -> str:
        return (
            f"Method {self.method}, n = {self.n}: log L = {self.loglik:.{digits + 2}g}, "
            f"AIC = {self.aic:.{digits + 2}g}, BIC = {self.bic:.{digits + 2}g}."
        )
