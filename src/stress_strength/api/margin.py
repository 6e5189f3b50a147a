"""Fit one variable's distribution."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Unpack, cast

from stress_strength.api.defaults import UNNAMED, fill_in_defaults, is_named, table_first
from stress_strength.api.fit import Fit
from stress_strength.api.known_shape import KnownShapeFit
from stress_strength.api.results import checked_level
from stress_strength.data import arguments
from stress_strength.data.requirements import check_data, check_failures
from stress_strength.families import Range
from stress_strength.inference.constraints import constrain, default_margin
from stress_strength.inference.estimators.choose import estimator_for
from stress_strength.inference.estimators.margins import MARGIN_METHODS
from stress_strength.inference.known_shape import ProofTest
from stress_strength.inference.problem import Problem
from stress_strength.inference.solution import solve
from stress_strength.io.memory import DataOptions, margin_data
from stress_strength.margins import Margin, ModifiedWeibull, find_margin
from stress_strength.models.model import margin_model
from stress_strength.report.findings import Asked, FitFindings
from stress_strength.report.text import BASES
from stress_strength.text.sentences import with_article


class MarginFit(Fit):
    """One variable's fitted distribution, as `MarginModel.fit` returns it.

    It has no reliability, so name a parameter or a derived quantity when asking for an interval.

    Attributes
    ----------
    distribution : Margin
        The fitted distribution.

    Examples
    --------
    >>> from stress_strength import MarginModel
    >>> fit = MarginModel("weibull").fit([230, 362, 428, 610], removed=[3, 0, 1, 2])
    >>> fit.n, fit.censored
    (10, {'column': 6})
    >>> fit.interval("B10").lower < fit.derived["B10"]
    True
    """

    distribution: Margin

    def tolerance_bound(self, content: float, level: float = 0.95) -> float:
        """The value that a given share of the population exceeds, with the given confidence.

        It is exact for a complete normal or lognormal sample, and for a complete, Type II or
        progressive Weibull one. Otherwise it is by r*.

        Parameters
        ----------
        content : float
            The share, in (0, 1): 0.99 for the A-basis, and 0.9 for the B-basis.
        level : float, optional
            The confidence, in [0.5, 1).

        Returns
        -------
        float
        """
        content = float(Range(0, 1).check("content", content))
        return self._tolerance_bound(self._model.margins[0], content, checked_level(level))

    def _examined(self, name: str, asked: Asked, in_full: bool = True) -> FitFindings:
        found = super()._examined(name, asked, in_full)
        if self.interval_kind:
            for key, (_, content) in BASES.items():
                found.basis_values[key] = self.tolerance_bound(content, asked.level)
        return found

    def _description(self, digits: int) -> list[str]:
        family = with_article(self.distribution.name, "A")
        return [f"{family} distribution.", *self._problem.data.account, self._scores(digits)]


@dataclass(frozen=True)
class MarginModel:
    """The distribution of one variable.

    Parameters
    ----------
    margin : Margin subclass or str, default ModifiedWeibull
        The family, as a class or a name. If none is named and a fit fixes a shape or a scale, it
        is the plain Weibull.

    Examples
    --------
    >>> from stress_strength import MarginModel
    >>> fit = MarginModel("normal").fit([480, 495, 510, ">520", 470, ">520"])
    >>> fit.n, round(fit.parameters["mu"], 1)
    (6, 504.8)
    """

    margin: type[Margin] | str = UNNAMED

    def __post_init__(self) -> None:
        fill_in_defaults(self, margin=ModifiedWeibull)
        find_margin(self.margin)

    @table_first
    def fit(
        self,
        x: Any = None,
        method: str = "mle",
        *,
        data: Any = None,
        fix: Mapping[str, float] | None = None,
        start: Mapping[str, float] | None = None,
        bounds: Mapping[str, tuple[float | None, float | None]] | None = None,
        **options: Unpack[DataOptions],
    ) -> MarginFit:
        """Fit the family to one sample.

        Parameters
        ----------
        x : array_like, Censored, scipy.stats.CensoredData, str or table
            The values, the name of their column in `data`, or a table with one column of them.
        method : {"mle", "lse", "wlse", "mps"}, default "mle"
            Censored values need "mle".
        data : table, optional
            A data frame or a mapping of columns, which is read as a file is.
        fix : mapping, optional
            Values at which to hold parameters, by name, as in ``{"shape": 3}``.
        start : mapping, optional
            Starting values, by parameter name.
        bounds : mapping, optional
            A (lower, upper) pair by parameter name, with None for an open end.
        **options
            `group`, `status`, `censored_value`, `count`, `removed` and `drop_missing`, as on the
            command line. Each column is an array or a name in `data`.

        Returns
        -------
        MarginFit
        """
        arguments.choice("method", method, MARGIN_METHODS)
        family = find_margin(self.margin) if is_named(self, "margin") else default_margin(fix)
        dataset = margin_data(x, data=data, **options)
        problem = Problem.of(dataset)
        if method == "mle" and (test := ProofTest.of(problem, family, fix)):
            return cast(MarginFit, KnownShapeFit(test, problem))
        check_data(dataset, family, family, method)
        sample = problem.sample
        model = constrain(margin_model(family, sample), fix, bounds)
        check_failures(dataset, model)
        solution = solve(estimator_for(model, sample, method), sample, start)
        return MarginFit(solution, method, problem)._warn()
