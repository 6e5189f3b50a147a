"""Fit each combination of some margins and copulas to one sample, and rank the fits."""

import warnings
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np

from stress_strength.api.comparison import Comparison, families_of
from stress_strength.api.constraints import meant_by, parameter_names
from stress_strength.api.dependent import DependentFit
from stress_strength.api.inputs import choice
from stress_strength.api.pair import PairFit, PairModel
from stress_strength.api.system import SystemModel
from stress_strength.api.system_fit import SystemFit
from stress_strength.copulas import (
    Copula,
    Independence,
    distinct_copulas,
    find_copula,
    rotated_copulas,
)
from stress_strength.errors import FitError, FitWarning, InputError, NoSuchParameter
from stress_strength.margins import Margin, find_margin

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
                errors |= {f"{label}/" * by_margins + name: why for name, why in failed.items()}
    if not fits:
        raise _overall(list(errors.values()), "model" if by_margins else "copula")
    _check_fixed(options.get("fix") or (), fits)
    # Rounding keeps families that all ended at independence in their given order.
    fits.sort(key=lambda fit: np.round(getattr(fit, by), 6))
    failures = {name: str(error) for name, error in errors.items()}
    for text in (
        *fits[0].warnings,
        *(f"{name} has no fit: {why}" for name, why in failures.items()),
    ):
        warnings.warn(text, FitWarning, stacklevel=2)
    return Comparison(fits, failures, by_margins)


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


def listed(argument: str, families: Any) -> list[Any]:
    """A single family needs no list around it."""
    single = isinstance(families, str) or not isinstance(families, Iterable)
    if not (found := [families] if single else list(families)):
        raise InputError(f"{argument} must name at least one family")
    return found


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
            fits.append(fit := _fit(replace(model, copula=family), sample, options))
        except (FitError, InputError) as error:
            failed[family.name] = error
            continue
        if isinstance(fit, PairFit) and not fit._solution.sample.is_paired:
            break
    return fits, failed


def _fit(model: PairModel | SystemModel, sample: Sequence[Any], options: dict[str, Any]) -> Any:
    """With those of the fixed parameters that this model has."""
    try:
        return model.fit(*sample, **options)
    except NoSuchParameter as error:
        fix = {name: value for name, value in options["fix"].items() if name != error.parameter}
    return _fit(model, sample, options | {"fix": fix})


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
    if families_of(fit) == families_of(earlier):  # A known stress takes no margin.
        return True
    one, other = ([each.loglik, each.aic, each.reliability] for each in (fit, earlier))
    return fit.copula == earlier.copula and np.allclose(one, other, rtol=1e-10, atol=1e-6)


def _overall(errors: Sequence[Failure], what: str) -> Failure:
    """A search that failed says more than a refusal, which may be of one candidate alone."""
    failed = [error for error in errors if isinstance(error, FitError)]
    return FitError(f"no {what} could be fitted: {failed[0]}") if failed else errors[0]
