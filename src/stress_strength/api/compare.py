"""Fit each combination of some margins and copulas to one sample, and rank the fits."""

import warnings
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from itertools import product
from typing import TYPE_CHECKING, Any, overload

import numpy as np

from stress_strength.api.fit import DependentFit, findings_of
from stress_strength.api.known_shape import KnownShapeFit
from stress_strength.api.pair import PairModel
from stress_strength.api.requirement import Prospects
from stress_strength.api.results import Result
from stress_strength.api.system import SystemFit, SystemModel
from stress_strength.copulas import (
    Copula,
    Independence,
    distinct_copulas,
    find_copula,
    rotated_copulas,
)
from stress_strength.data.arguments import choice
from stress_strength.errors import FitError, FitWarning, InputError, NoSuchParameter, issue
from stress_strength.inference.averaging.candidates import listed
from stress_strength.inference.caveats.model import about_shared_shapes, about_unused_copulas
from stress_strength.inference.constraints import meant_by, parameter_names
from stress_strength.margins import Margin, find_margin
from stress_strength.models.model import COPULA
from stress_strength.report.findings import Asked, Findings, without_a_fit
from stress_strength.report.tables import Summary, Table
from stress_strength.text.numbers import DOWN, NEAREST, UP, number_text, probability_text
from stress_strength.text.progress import working

if TYPE_CHECKING:
    import pandas as pd


_PARTS = ("strength", "stress", "copula")
_SCORES = ("tau", "loglik", "aic", "bic")
_PROBABILITIES = ("reliability", "lower", "upper")


class Comparison(Sequence[DependentFit], Result):
    """A sequence of fits to one sample, best first. It is made by `compare`.

    Its `interval` and `lower_bound` are those of the best fit.

    Attributes
    ----------
    failures : dict
        For each model that has no fit, the reason.
    names : tuple of str
        What each fit is called: by its copula or, where margins were compared too, like
        "normal/gamma/frank" for the strength, the stress and the copula. The keys of `failures`
        have the same form, without the copula where two margins failed under every one.
    warnings : tuple of Caveat
        Those of the best fit, those about the ranking, and one for each failure.
    """

    def __init__(
        self,
        fits: Sequence[DependentFit],
        failures: dict[str, str],
        by_margins: bool = False,
        by: str = "aic",
    ) -> None:
        self._fits, self.failures, self._by_margins = tuple(fits), failures, by_margins
        self._by, self._of_the_ranking = by, list(about_shared_shapes([f._model for f in fits]))
        limited = [
            each.reworded(f"({name}) {each}")
            for name, fit in zip(self.names[1:], fits[1:], strict=True)
            for each in fit.warnings
            if each.code == "search-limit"
        ]
        said = (
            *(fits[0].warnings if fits else ()),
            *limited,
            *self._of_the_ranking,
            *without_a_fit(failures),
        )
        self.warnings = said

    def _bound_of(self, quantity: str, kind: str | None, tail: float) -> float:
        return self[0]._bound_of(quantity, kind, tail)

    def _prospects(self) -> Prospects | None:
        return self[0]._prospects()

    def _findings(self, asked: Asked) -> Findings:
        fits = dict(zip(self.names, self, strict=True))
        findings = findings_of(fits, asked, self.failures, self._by)
        return replace(findings, warnings=self._of_the_ranking)

    @property
    def names(self) -> tuple[str, ...]:
        """What each fit is called."""
        return tuple("/".join(self._key(fit).values()) for fit in self)

    def _key(self, fit: DependentFit) -> dict[str, str]:
        """The families that tell `fit` from the others, by part."""
        return fit._families if self._by_margins else {"copula": fit.copula}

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

        def text(key: str, value: float) -> str:
            if key not in _PROBABILITIES:
                return number_text(value, digits)
            return probability_text(value, digits, {"lower": DOWN, "upper": UP}.get(key, NEAREST))

        table = [
            [*self._key(fit).values(), *(text(key, row[key]) for key in columns)]
            for fit, row in zip(self, rows, strict=True)
        ]
        notes = [f"{name} has no fit: {why}" for name, why in self.failures.items()]
        title = f"{'Models' if self._by_margins else 'Copulas'}, best first."
        return Summary([title], Table.of_text([*self._key(self[0]), *columns], table), notes)

    def __repr__(self) -> str:
        return repr(self.summary()) if self else "No model was fitted."

    def _repr_html_(self) -> str:
        return self.summary()._repr_html_() if self else repr(self)


Margins = Iterable[Any] | None
Failure = FitError | InputError


def compare(
    model: PairModel | SystemModel,
    *sample: Any,
    copulas: Iterable[type[Copula] | str] | None = None,
    margins: Margins = None,
    strength_margins: Margins = None,
    stress_margins: Margins = None,
    by: str = "aic",
    **options: Any,
) -> Comparison:
    """Fit one sample under each of several copulas and margins, and rank the fits.

    One model under two names, such as Frank's copula and its rotation, is listed once.

    Parameters
    ----------
    model : PairModel or SystemModel
        Its own families are replaced by each candidate.
    *sample, **options
        The arguments of the model's `fit`. A parameter in `fix` is held in every candidate that
        has it, and at least one must.
    copulas : iterable of type or str, optional
        The default is every built-in family with its rotations. Unpaired samples and a known
        stress cannot show a copula, and are fitted under independence alone.
    margins : iterable of type, str or scipy.stats.rv_continuous, optional
        The strength and the stress each take every one of these, in all combinations. By default
        they keep the model's.
    strength_margins, stress_margins : iterable, optional
        The candidates for one variable, in place of `margins`.
    by : {"aic", "bic"}
        The criterion of the ranking.

    Returns
    -------
    Comparison
        The fits, best first. Each keeps its `warnings`; only those of the best are also issued.

    Raises
    ------
    InputError
        If the data or the arguments suit no candidate.
    FitError
        If no candidate could be fitted. Otherwise those that could not are in `failures`.

    Examples
    --------
    >>> from stress_strength import Lognormal, Normal, Pair, PairModel, Student
    >>> x, y = Pair(Normal(5, 1), Lognormal(1, 0.4), Student(theta=0.5, df=2)).sample(300, seed=1)
    >>> compare(PairModel(Normal, Lognormal), x, y, copulas=["gaussian", "student"]).names
    ('student', 'gaussian')
    >>> compare(PairModel(), x, y, margins=["normal", "lognormal"], copulas=["student"]).names[0]
    'normal/lognormal/student'
    """
    choice("by", by, ("aic", "bic"))
    chosen = _copulas(copulas)
    if isinstance(model, PairModel):
        model = model._fixing(options.get("fix"))
    options = options | {"rivals": False}
    strengths = _margins(model.strength, margins=margins, strength_margins=strength_margins)
    stresses = _margins(model.stress, margins=margins, stress_margins=stress_margins)
    by_margins = len(strengths) * len(stresses) > 1
    fits: list[DependentFit] = []
    errors: dict[str, Failure] = {}
    with warnings.catch_warnings(action="ignore", category=FitWarning):
        for strength, stress in product(strengths, stresses):
            candidate = replace(model, strength=strength, stress=stress)
            found, failed = _under_each(chosen, candidate, sample, options)
            fits += [new for new in found if not any(_is_repeat(new, fit) for fit in fits)]
            label = f"{strength.name}/{stress.name}"
            if by_margins and not found:  # The fault lies with the margins, so it is told once.
                errors[label] = next(iter(failed.values()))
            else:
                prefix = f"{label}/" if by_margins else ""
                errors |= {prefix + name: why for name, why in failed.items()}
    if not fits:
        raise _overall(list(errors.values()), "model" if by_margins else "copula")
    _check_fixed(options.get("fix") or (), fits)
    # Rounding keeps families that all ended at independence in their given order.
    fits.sort(key=lambda fit: np.round(getattr(fit, by), 6))
    failures = {name: str(error) for name, error in errors.items()}
    for fit in fits:
        unused = about_unused_copulas(fit._problem, [] if copulas is None else chosen)
        fit.warnings = (*(w for w in fit.warnings if w.code != "copula-not-used"), *unused)
    result = Comparison(fits, failures, by_margins, by)
    issue(result.warnings)
    return result


def _copulas(copulas: Iterable[type[Copula] | str] | None) -> list[type[Copula]]:
    """One family for each model. A user's family keeps a name that a built-in one has too."""
    built_in = rotated_copulas()
    given = built_in if copulas is None else list(map(find_copula, listed("copulas", copulas)))
    own = {family.name for family in given if family not in built_in}
    return distinct_copulas(f for f in given if f not in built_in or f.name not in own)


def _margins(default: Any, **lists: Margins) -> list[type[Margin]]:
    """The families of the last of `lists` that was given, each once."""
    given = [default]
    for name, families in lists.items():
        given = given if families is None else listed(name, families)
    by_name: dict[str, type[Margin]] = {}
    for family in map(find_margin, given):
        if by_name.setdefault(family.name, family) is not family:
            raise InputError(f"two different margins are called {family.name}; rename one")
    return list(by_name.values())


def _under_each(
    copulas: Sequence[type[Copula]],
    model: PairModel | SystemModel,
    sample: Sequence[Any],
    options: dict[str, Any],
) -> tuple[list[DependentFit], dict[str, Failure]]:
    """The fits and the failures of the copulas that these data can tell apart."""
    fits: list[DependentFit] = []
    failed: dict[str, Failure] = {}
    # Independence goes first, since its fit shows whether the data are pairs at all.
    for family in sorted(copulas, key=lambda family: family is not Independence):
        if any(_is_mirror_image(fit, family) for fit in fits):
            continue
        try:
            with working(f"Fitting the {family.name} copula"):
                fits.append(fit := _fit(replace(model, copula=family), sample, options))
        except (FitError, InputError) as error:
            failed[family.name] = error
            continue
        if not fit._problem.has_copula:
            break
    return fits, failed


def _fit(model: PairModel | SystemModel, sample: Sequence[Any], options: dict[str, Any]) -> Any:
    """With those of the fixed parameters that this model has."""
    try:
        fit: Any = model.fit(*sample, **options)
    except NoSuchParameter as error:
        fix = {name: value for name, value in options["fix"].items() if name != error.parameter}
        return _fit(model, sample, options | {"fix": fix})
    if isinstance(fit, KnownShapeFit):
        raise InputError("no strength was measured, so there are no models to rank")
    return fit


def _check_fixed(fix: Iterable[str], fits: Sequence[DependentFit]) -> None:
    known = dict.fromkeys(name for fit in fits for name in parameter_names(fit._model))
    for given in fix:
        if not meant_by(given, known):
            raise InputError(
                f"cannot fix {given!r}: the parameters of the fitted models are {', '.join(known)}"
            )


def _is_mirror_image(fit: DependentFit, family: type[Copula]) -> bool:
    """For minima, a family and its transpose are one model with the elements renamed."""
    minima = isinstance(fit, SystemFit) and fit.minima_only
    return minima and type(fit.distribution.copula.transposed()) is family


def _is_repeat(fit: DependentFit, earlier: DependentFit) -> bool:
    """Whether only the names of the margins differ, as weibull's and scipy:weibull_min's do."""
    if fit._families == earlier._families:  # A known stress takes no margin.
        return True
    one, other = ([each.loglik, each.aic, each.reliability] for each in (fit, earlier))
    return fit.copula == earlier.copula and np.allclose(one, other, rtol=1e-10, atol=1e-6)


def _overall(errors: Sequence[Failure], what: str) -> Failure:
    """A search that failed says more than a refusal, which may be of one candidate alone."""
    failed = [error for error in errors if isinstance(error, FitError)]
    return FitError(f"no {what} could be fitted: {failed[0]}") if failed else errors[0]


def copula_parameters(fit: DependentFit, taken: Collection[str]) -> dict[str, float]:
    """For a table whose other columns are `taken`: a parameter of such a name is `copula.NAME`."""
    return {f"{COPULA}.{n}" if n in taken else n: value for n, value in fit._of_the_copula.items()}
