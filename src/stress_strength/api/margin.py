"""Fit one variable's distribution."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Unpack

from stress_strength.api.defaults import UNNAMED, fill_in_defaults, is_named, table_first
from stress_strength.api.fit import Fit
from stress_strength.data import arguments
from stress_strength.data.requirements import check_data, check_failures
from stress_strength.inference.constraints import constrain, default_margin
from stress_strength.inference.estimators.choose import estimator_for
from stress_strength.inference.estimators.margins import MARGIN_METHODS
from stress_strength.inference.problem import Problem
from stress_strength.inference.solution import solve
from stress_strength.io.memory import DataOptions, margin_data
from stress_strength.margins import Margin, ModifiedWeibull, find_margin
from stress_strength.models.model import margin_model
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
        check_data(dataset, family, family, method)
        sample = (problem := Problem.of(dataset)).sample
        model = constrain(margin_model(family, sample), fix, bounds)
        check_failures(dataset, model)
        solution = solve(estimator_for(model, sample, method), sample, start)
        return MarginFit(solution, method, problem)._warn()
