"""Several models' fits to one sample, and their table."""

from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING, overload

import numpy as np

from stress_strength.api.dependent import DependentFit
from stress_strength.api.summary import Summary, number_text, probability_text
from stress_strength.models.model import COPULA
from stress_strength.models.system import System

if TYPE_CHECKING:
    import pandas as pd

_PARTS = ("strength", "stress", "copula")
_SCORES = ("tau", "loglik", "aic", "bic")
_PROBABILITIES = ("reliability", "lower", "upper")


class Comparison(Sequence[DependentFit]):
    """A sequence of fits to one sample, best first. It is made by `compare`.

    Attributes
    ----------
    failures : dict
        For each model that has no fit, the reason.
    names : tuple of str
        What each fit is called: by its copula or, where margins were compared too, like
        "normal/gamma/frank" for the strength, the stress and the copula. The keys of `failures`
        have the same form, without the copula where two margins failed under every one.
    """

    _by_margins = False

    def __init__(
        self, fits: Sequence[DependentFit], failures: dict[str, str], by_margins: bool = False
    ) -> None:
        self._fits, self.failures, self._by_margins = tuple(fits), failures, by_margins

    @property
    def names(self) -> tuple[str, ...]:
        """What each fit is called."""
        return tuple("/".join(self._key(fit).values()) for fit in self)

    def _key(self, fit: DependentFit) -> dict[str, str]:
        """The families that tell `fit` from the others, by part."""
        return families_of(fit) if self._by_margins else {"copula": fit.copula}

    @overload
    def __getitem__(self, index: int) -> DependentFit: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[DependentFit]: ...
    def __getitem__(self, index: int | slice) -> DependentFit | Sequence[DependentFit]:
        return self._fits[index]

    def __len__(self) -> int:
        return len(self._fits)

    def _rows(self, level: float) -> list[dict[str, float]]:
        """`theta` and the figures that all families have, and then any other parameters."""
        rows = []
        for fit in self:
            ends = fit.interval(level=level) if fit.interval_kind else (np.nan, np.nan)
            scores = float(fit.distribution.copula.tau()), fit.loglik, fit.aic, fit.bic
            row = {"theta": np.nan} | dict(zip(_SCORES, scores, strict=True))
            row |= zip(_PROBABILITIES, (fit.reliability, *ends), strict=True)
            rows.append(row | copula_parameters(fit, taken=_PARTS + _SCORES + _PROBABILITIES))
        columns = dict.fromkeys((key for row in rows for key in row), np.nan)
        return [columns | row for row in rows]

    def to_frame(self, level: float = 0.95) -> "pd.DataFrame":
        """Tabulate the fits.

        Parameters
        ----------
        level : float, default 0.95
            The confidence of R's default interval.

        Returns
        -------
        pandas.DataFrame
            A row for each fit: `theta`, `tau`, `loglik`, `aic`, `bic`, and `reliability` with
            its `lower` and `upper` ends. Any other parameter, such as `df`, has a column after
            those, which is NaN for the families that lack it. The index is the copula or, where
            margins were compared too, has the levels `strength`, `stress` and `copula`.
        """
        import pandas as pd

        rows = zip(self, self._rows(level), strict=True)
        frame = pd.DataFrame([self._key(fit) | row for fit, row in rows])
        return frame.set_index(list(self._key(self[0])))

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
        columns = [*(key for key in rows[0] if key not in figures), *figures]
        texts = {key: probability_text if key in _PROBABILITIES else number_text for key in columns}
        table = [
            [*self._key(fit).values(), *(text(row[key], digits) for key, text in texts.items())]
            for fit, row in zip(self, rows, strict=True)
        ]
        notes = [f"{name} has no fit: {why}" for name, why in self.failures.items()]
        title = f"{'Models' if self._by_margins else 'Copulas'}, best first."
        return Summary([title], [*self._key(self[0]), *columns], table, notes)

    def __repr__(self) -> str:
        return repr(self.summary())

    def _repr_html_(self) -> str:
        return self.summary()._repr_html_()


def families_of(fit: DependentFit) -> dict[str, str]:
    """Name the families of a fit.

    Parameters
    ----------
    fit : PairFit or SystemFit
        The fit.

    Returns
    -------
    dict
        The names under "strength", "stress" and "copula". A system's strength is its elements'.
    """
    model = fit.distribution
    strength = model.first if isinstance(model, System) else model.strength
    return dict(zip(_PARTS, (strength.name, model.stress.name, fit.copula), strict=True))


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
