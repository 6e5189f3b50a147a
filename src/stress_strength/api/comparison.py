"""Rank copula families on one sample."""

import warnings
from collections.abc import Iterable, Sequence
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

if TYPE_CHECKING:
    import pandas as pd

_COLUMNS = ("theta", "tau", "loglik", "aic", "bic", "reliability", "lower", "upper")


class Comparison(Sequence[DependentFit]):
    """The fits, best first. `failures` says, by copula, why a family has none."""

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

    def _rows(self, level: float) -> dict[str, list[float]]:
        return {
            fit.copula: [
                fit.parameters.get("theta", np.nan),
                float(fit.distribution.copula.tau()),
                *(fit.loglik, fit.aic, fit.bic, fit.reliability),
                *(fit.interval(level=level) if fit.interval_kind else (np.nan, np.nan)),
            ]
            for fit in self
        }

    def to_frame(self, level: float = 0.95) -> "pd.DataFrame":
        """A row for each copula: θ, τ, log L, AIC, BIC, and R with its default interval."""
        import pandas as pd

        frame = pd.DataFrame.from_dict(self._rows(level), orient="index", columns=list(_COLUMNS))
        return frame.rename_axis("copula")

    def summary(self, level: float = 0.95, digits: int = 4) -> Summary:
        rows = [
            [
                name,
                *(number_text(v, digits) for v in row[:5]),
                *(probability_text(v, digits) for v in row[5:]),
            ]
            for name, row in self._rows(level).items()
        ]
        notes = [f"{name} has no fit: {why}" for name, why in self.failures.items()]
        return Summary(["Copulas, best first."], ["copula", *_COLUMNS], rows, notes)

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
    """Fit `model` under each copula, and rank by "aic" or "bic". Other arguments go to its `fit`.

    The default is every family with its rotations. One model under two names is fitted once.
    Each fit keeps its `warnings`; only those of the best are also issued.
    """
    choice("by", by, ("aic", "bic"))
    if copulas is None:
        copulas = rotated_copulas()
    chosen = distinct_copulas(map(find_copula, [copulas] if isinstance(copulas, str) else copulas))
    if not chosen:
        raise InputError("copulas must name at least one family")
    fits: list[DependentFit] = []
    failures = {}
    with warnings.catch_warnings(action="ignore", category=FitWarning):
        for family in chosen:
            if any(_is_mirror_image(fit, family) for fit in fits):
                continue
            try:
                fits.append(replace(model, copula=family).fit(*sample, **options))
            except FitError as error:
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


def _is_mirror_image(fit: DependentFit, family: type[Copula]) -> bool:
    """For minima, a family and its transpose are one model with the elements renamed."""
    minima = isinstance(fit, SystemFit) and fit.minima_only
    return minima and type(fit.distribution.copula.transposed()) is family
