"""Rank copula families on one sample."""

import warnings
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, overload

import numpy as np

from stress_strength.api.dependent import DependentFit
from stress_strength.api.inputs import choice
from stress_strength.api.pair import PairModel
from stress_strength.api.summary import Summary, number_text, probability_text
from stress_strength.api.system import SystemFit, SystemModel
from stress_strength.copulas import Copula, distinct_copulas, find_copula, rotated_copulas
from stress_strength.errors import FitError, FitWarning, InputError
from stress_strength.inference.copula_fit import NeedsOneParameterError
from stress_strength.models.model import COPULA

if TYPE_CHECKING:
    import pandas as pd

_SCORES = ("tau", "loglik", "aic", "bic")
_PROBABILITIES = ("reliability", "lower", "upper")


class Comparison(Sequence[DependentFit]):
    """A sequence of fits to one sample, best first. It is made by `compare`.

    Attributes
    ----------
    failures : dict
        For each copula that has no fit, the reason.
    """

    def __init__(self, fits: Sequence[DependentFit], failures: dict[str, str]) -> None:
        self._fits, self.failures = tuple(fits), failures

    @overload
    def __getitem__(self, index: int) -> DependentFit: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[DependentFit]: ...
    def __getitem__(self, index: int | slice) -> DependentFit | Sequence[DependentFit]:
        return self._fits[index]

    def __len__(self) -> int:
        return len(self._fits)

    def _rows(self, level: float) -> dict[str, dict[str, float]]:
        """`theta` and the figures that all families have, and then any other parameters."""
        rows = {}
        for fit in self:
            ends = fit.interval(level=level) if fit.interval_kind else (np.nan, np.nan)
            scores = float(fit.distribution.copula.tau()), fit.loglik, fit.aic, fit.bic
            row = {"theta": np.nan} | dict(zip(_SCORES, scores, strict=True))
            row |= zip(_PROBABILITIES, (fit.reliability, *ends), strict=True)
            rows[fit.copula] = row | copula_parameters(fit, taken=_SCORES + _PROBABILITIES)
        columns = dict.fromkeys((key for row in rows.values() for key in row), np.nan)
        return {name: columns | row for name, row in rows.items()}

    def to_frame(self, level: float = 0.95) -> "pd.DataFrame":
        """Tabulate the fits.

        Parameters
        ----------
        level : float, default 0.95
            The confidence of R's default interval.

        Returns
        -------
        pandas.DataFrame
            A row for each copula: `theta`, `tau`, `loglik`, `aic`, `bic`, and `reliability` with
            its `lower` and `upper` ends. Any other parameter, such as `df`, has a column after
            those, which is NaN for the families that lack it.
        """
        import pandas as pd

        return pd.DataFrame.from_dict(self._rows(level), orient="index").rename_axis("copula")

    def summary(self, level: float = 0.95, digits: int = 4) -> Summary:
        """Describe the fits for a reader.

        Parameters
        ----------
        level : float, default 0.95
            The confidence of R's default interval.
        digits : int, default 4
            The number of significant digits.

        Returns
        -------
        Summary
            The table of `to_frame` and the `failures`, which prints as text or HTML.
        """
        rows, figures = self._rows(level), _SCORES + _PROBABILITIES
        columns = [*(key for key in rows[self[0].copula] if key not in figures), *figures]
        texts = [probability_text if key in _PROBABILITIES else number_text for key in columns]
        table = [
            [name, *(text(row[key], digits) for key, text in zip(columns, texts, strict=True))]
            for name, row in rows.items()
        ]
        notes = [f"{name} has no fit: {why}" for name, why in self.failures.items()]
        return Summary(["Copulas, best first."], ["copula", *columns], table, notes)

    def __repr__(self) -> str:
        return repr(self.summary())

    def _repr_html_(self) -> str:
        return self.summary()._repr_html_()


def compare(
    model: PairModel | SystemModel,
    *sample: Any,
    copulas: Iterable[type[Copula] | str] | None = None,
    by: str = "aic",
    **options: Any,
) -> Comparison:
    """Fit one model under each of several copulas, and rank the fits.

    One model under two names, such as Frank's copula and its rotation, is fitted once.

    Parameters
    ----------
    model : PairModel or SystemModel
        Its own copula is replaced by each candidate.
    *sample, **options
        The arguments of the model's `fit`.
    copulas : iterable of type or str, optional
        The candidates. The default is every built-in family with its rotations.
    by : {"aic", "bic"}
        The criterion of the ranking.

    Returns
    -------
    Comparison
        The fits, best first. Each keeps its `warnings`; only those of the best are also issued.

    Raises
    ------
    FitError
        If no candidate could be fitted. Otherwise those that could not are in `failures`.

    Examples
    --------
    >>> from stress_strength import Normal, Pair, PairModel, Student
    >>> x, y = Pair(Normal(5, 1), Normal(3, 1), Student(theta=0.5, df=2)).sample(300, seed=1)
    >>> ranked = compare(PairModel(Normal, Normal), x, y, copulas=["gaussian", "student"])
    >>> [fit.copula for fit in ranked]
    ['student', 'gaussian']
    """
    choice("by", by, ("aic", "bic"))
    chosen = _candidates([copulas] if isinstance(copulas, str) else copulas)
    fits: list[DependentFit] = []
    failures = {}
    with warnings.catch_warnings(action="ignore", category=FitWarning):
        for family in chosen:
            if any(_is_mirror_image(fit, family) for fit in fits):
                continue
            try:
                fits.append(replace(model, copula=family).fit(*sample, **options))
            except (FitError, NeedsOneParameterError) as error:
                failures[family.name] = str(error)
    if not fits:
        raise FitError(f"no copula could be fitted: {failures[chosen[0].name]}")
    # Rounding keeps families that all ended at independence in their given order.
    fits.sort(key=lambda fit: np.round(getattr(fit, by), 6))
    for text in (
        *fits[0].warnings,
        *(f"{name} has no fit: {why}" for name, why in failures.items()),
    ):
        warnings.warn(text, FitWarning, stacklevel=2)
    return Comparison(fits, failures)


def copula_parameters(fit: DependentFit, taken: Collection[str] = ()) -> dict[str, float]:
    """Pick out the parameters of a fit's copula, for a table.

    Parameters
    ----------
    fit : PairFit or SystemFit
        The fit.
    taken : collection of str, optional
        The table's other columns. A parameter with one of these names becomes `copula.NAME`.

    Returns
    -------
    dict
        The estimates, under their names in the fit.
    """
    labels = (fit._model.label(COPULA, name) for name in fit.distribution.copula.parameters)
    return {f"{COPULA}.{key}" if key in taken else key: fit.parameters[key] for key in labels}


def _candidates(copulas: Iterable[type[Copula] | str] | None) -> list[type[Copula]]:
    """One family for each model. A user's family keeps a name that a built-in one has too."""
    built_in = rotated_copulas()
    given = built_in if copulas is None else list(map(find_copula, copulas))
    if not given:
        raise InputError("copulas must name at least one family")
    own = {family.name for family in given if family not in built_in}
    return distinct_copulas(f for f in given if f not in built_in or f.name not in own)


def _is_mirror_image(fit: DependentFit, family: type[Copula]) -> bool:
    """For minima, a family and its transpose are one model with the elements renamed."""
    minima = isinstance(fit, SystemFit) and fit.minima_only
    return minima and type(fit.distribution.copula.transposed()) is family
