"""What a known Weibull shape makes of a test with no failure, or with only passes and fails."""

from dataclasses import replace
from math import inf, nan
from typing import TYPE_CHECKING

from stress_strength.api.model_free import ModelFree
from stress_strength.api.requirement import Prospects
from stress_strength.api.results import Result, checked_level, estimates_frame
from stress_strength.data.arguments import choice
from stress_strength.errors import Caveat, InputError, issue
from stress_strength.families import Range
from stress_strength.inference.allowable_load import greatest_factor, tail_of, under
from stress_strength.inference.known_shape import ProofTest
from stress_strength.inference.problem import Problem
from stress_strength.numerics.quadrature import RESOLUTION
from stress_strength.report.findings import Asked, Bounds, Findings, FitFindings
from stress_strength.report.text import BASES, plain_text
from stress_strength.studies.planning import NOT_RELIABLE_ENOUGH, Size, by_the_binomial, fewest

if TYPE_CHECKING:
    import pandas as pd

_KIND = "known-shape"
_HOW = "are exact if the shape is right, since they follow from the number of units that held"


class KnownShapeFit(Result):
    """Exact bounds from a test that measured no strength, under a Weibull of known shape.

    It has no likelihood, bootstrap or tests. Its quantities are R, if there is a stress, and the
    scale, mean, median and B10.

    Attributes
    ----------
    reliability, failure_probability : float
        Against a stress, R and 1 − R. If no unit failed they are 1 and 0, so report `lower_bound`.
    parameters, derived : dict
        The other estimates, which are NaN if no unit failed.
    n, layout, notes, fixed, model_free
        As for a fit.
    """

    method, interval_kind = "mle", _KIND

    def __init__(self, test: ProofTest, problem: Problem) -> None:
        self._test, self._problem, data = test, problem, problem.data
        self.n, self.layout, self.notes = data.n, data.layout, tuple(data.notes)
        self.model_free = ModelFree._of(problem)
        self._prefix = prefix = "strength." if problem.has_reliability else ""
        self.fixed = {f"{prefix}b": test.shape, f"{prefix}shape": test.shape}
        fitted = test.distribution(test.share)
        self.derived = {
            prefix + name: float(fitted.derived()[name]) if fitted else nan
            for name in ("scale", "mean", "median", "B10")
        }
        a = float(fitted.a) if fitted else nan
        self.parameters = {f"{prefix}a": a if 0 < a < inf else nan, f"{prefix}b": test.shape}
        self._estimates = self.derived
        if problem.has_reliability:
            found = test.reliability(problem.known["stress"], test.share)
            self.reliability, self.failure_probability = found.value, found.failure_probability
            self._estimates = {"reliability": found.value} | self.derived
        seen = (
            "No strength was measured" if fitted else "No unit failed, so the scale has no estimate"
        )
        self._caveat = Caveat(
            "assumed-shape",
            f"{seen}. The bounds rest on a Weibull shape of {test.shape:g}, which these data "
            "cannot check.",
        )
        self.warnings = (*data.warnings, self._caveat)
        issue(self.warnings)

    def _bound_of(self, quantity: str, kind: str | None, tail: float) -> float:
        choice("kind", kind or _KIND, (_KIND, "asymptotic"))
        test, share = self._test, self._test.share_bound(tail)
        if choice("quantity", quantity, self._estimates) == "reliability":
            found = test.reliability(self._problem.known["stress"], share).value
            return min(found, 1 - RESOLUTION) if tail < 0.5 else found
        limit = test.distribution(share)
        return float(limit.derived()[quantity.removeprefix(self._prefix)]) if limit else inf

    def tolerance_bound(self, content: float = 0.9, level: float = 0.95) -> float:
        """The value that a share of the population exceeds, with some confidence.

        Parameters
        ----------
        content : float, optional
            That share.
        level : float, optional
            The confidence, in [0.5, 1).

        Returns
        -------
        float
        """
        weakest = self._test.distribution(self._test.share_bound(tail_of(checked_level(level))))
        assert weakest
        return float(weakest.quantile(1 - Range(0, 1).check("content", content)))

    def to_frame(self, level: float = 0.95) -> "pd.DataFrame":
        """The intervals as a data frame like a fit's.

        Parameters
        ----------
        level : float, optional
            The confidence, in [0.5, 1).

        Returns
        -------
        pandas.DataFrame
            A row for each quantity, with the columns estimate, lower and upper.
        """
        rows = self._estimates.items()
        return estimates_frame({name: (value, *self.interval(name, level)) for name, value in rows})

    def _findings(self, asked: Asked) -> Findings:
        if asked.resamples:
            raise InputError(
                "a test that measured no strength has no fit to resample, to test or to "
                "give a posterior"
            )
        problem, level, prefix = self._problem, asked.level, self._prefix
        derived = {f"{prefix}shape": self._test.shape} | self.derived
        intervals = {name: self.interval(name, level) for name in self._estimates}
        fit = FitFindings(
            name=self.method,
            method=self.method,
            margins={"column": "weibull"},
            model_in_words=f"A weibull distribution of the known shape {self._test.shape:g}.",
            estimates=dict(self.parameters),
            derived=derived,
            fixed=self.fixed,
            shown=list(self._estimates),
            scores=dict.fromkeys(["loglik", "aic", "bic"], nan),
            pictures=None,
            warnings=[self._caveat],
        )
        lower = None
        if problem.has_reliability:
            fit.margins = {"strength": "weibull", "stress": problem.known["stress"].name}
            fit.estimates = {"reliability": self.reliability} | fit.estimates
            fit.copula, fit.failure_probability = "independence", self.failure_probability
            lower = self.lower_bound(level)
        else:
            fit.basis_values = {k: self.tolerance_bound(c, level) for k, (_, c) in BASES.items()}
        fit.bounds["asymptotic"] = Bounds(_KIND, dict(intervals), lower, _HOW)
        answers = {"data": self.model_free._answer(level)} if self.model_free else {}
        return Findings(problem, asked, [fit], answers=answers)

    def _prospects(self) -> Prospects:
        problem, test = self._problem, self._test

        def load_factor(required: float, level: float) -> float | None:
            def bound_under(factor: float) -> float:
                scaled = under(problem, factor)
                rows = scaled.data.variables["strength"].unfolded()
                own = replace(test, held=rows.take(rows.upper == inf))
                return own.reliability(scaled.known["stress"], share).value

            share = test.share_bound(tail_of(level))
            return greatest_factor(bound_under, required)

        def units_needed(required: float, level: float) -> Size:
            from scipy.optimize import brentq

            def surplus(share: float) -> float:
                return test.reliability(problem.known["stress"], share).value - required

            if test.failures:
                if surplus(test.share) <= 0:
                    return NOT_RELIABLE_ENOUGH
                least = 1e-9 if surplus(1e-9) > 0 else brentq(surplus, 1e-9, test.share)
                return by_the_binomial(test.share, least, level, "for the known shape")
            units = fewest(
                lambda n: surplus(test.share_bound(tail_of(level), n / self.n)) >= 0, most=10**9
            )
            if units is None:
                return Size(None, "the units were tested too far below the stress")
            return Size(units, "this is exact for the known shape, and none of them may fail")

        return Prospects(problem, load_factor, units_needed)

    def __repr__(self) -> str:
        return f"{plain_text(self._findings(Asked()))}\n\nWarning: {self._caveat}"
