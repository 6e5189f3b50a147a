"""Estimate R without naming a model."""

import warnings
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any, Unpack

import numpy as np

from stress_strength.api import candidate_lists, caveats, data_caveats, inputs, margin_caveats
from stress_strength.api.assessment import Assessment
from stress_strength.api.averaged import Averaged
from stress_strength.api.data_inputs import DataOptions, pair_data, system_data
from stress_strength.api.dependent import DependentFit
from stress_strength.api.model_free import model_free_answer
from stress_strength.api.pair import PairFit
from stress_strength.api.reach import about_pair_reach, about_system_reach
from stress_strength.api.requirements import check_data, check_failures
from stress_strength.api.samples import known_margin, minima_of, owners, sample_of
from stress_strength.api.solution import Solution
from stress_strength.api.summary import probability_text
from stress_strength.api.system import SystemModel
from stress_strength.api.system_fit import SystemFit
from stress_strength.copulas import Independence
from stress_strength.errors import FitError, FitWarning, InputError
from stress_strength.inference.averaging import Member, fit_plausible
from stress_strength.inference.candidates import Candidates
from stress_strength.inference.screening import in_words, screen
from stress_strength.io.dataset import Dataset
from stress_strength.margins import Margin
from stress_strength.models.sample import Sample
from stress_strength.models.system import System

Families = Iterable[Any] | None


def analyse(
    strength: Any = None,
    stress: Any = None,
    *,
    data: Any = None,
    unpaired: bool = False,
    known_stress: Any = None,
    column: str | None = None,
    s: int | None = None,
    k: int | None = None,
    x1: Any = None,
    x2: Any = None,
    z: Any = None,
    system: Any = None,
    minima_only: bool = False,
    margins: Families = None,
    strength_margins: Families = None,
    stress_margins: Families = None,
    copulas: Families = None,
    families: Families = None,
    **options: Unpack[DataOptions],
) -> Assessment:
    """Estimate R from the data alone, and from an average over candidate models.

    Parameters
    ----------
    strength, stress, data, unpaired, known_stress, column, **options
        The data, as `PairModel.fit` takes them. A table may also hold systems.
    s, k : int, optional
        For systems: how many components must hold, and of how many. By default `k` is the
        systems' common size.
    x1, x2, z, system, minima_only
        Systems, as `SystemModel.fit` takes them.
    margins : iterable of type, str or scipy.stats.rv_continuous, optional
        The margins that each variable may take. The default is the Weibull, lognormal, gamma,
        normal, log-logistic and largest extreme value. A system's two elements take one family.
    strength_margins, stress_margins : iterable, optional
        The candidates for one variable, in place of `margins`.
    copulas : iterable of type or str, optional
        The default is independence, Gaussian, t, Frank, and the rotations of Clayton and Gumbel
        that have the sample's sign.
    families : iterable of type or str, optional
        Further margins and copulas, such as your own, which join the default candidates.

    Returns
    -------
    Assessment
        Both answers, and the headline.

    Raises
    ------
    InputError
        If the data cannot be read, or say too little for any model.
    FitError
        If no candidate could be fitted.

    Examples
    --------
    >>> from stress_strength import Normal, analyse
    >>> strength, stress = Normal(500, 20).sample(40, seed=1), Normal(400, 20).sample(60, seed=2)
    >>> result = analyse(strength, stress, unpaired=True)
    >>> result.basis, round(result.model_free.lower_bound(), 2), result.lower_bound() > 0.99
    ('models', 0.93, True)
    """
    known = None if known_stress is None else known_margin(known_stress)
    elements = {"x1": x1, "x2": x2, "z": z, "system": system}
    if s is None:
        if k is not None or minima_only or any(v is not None for v in elements.values()):
            raise InputError("for systems, say how many components must hold, with s=")
        how: dict[str, Any] = {"unpaired": unpaired, "known_stress": known is not None}
        dataset = pair_data(
            strength, stress, data=data, column=column, any_layout=True, **how, **options
        )
        if dataset.layout == "system":
            raise InputError(
                "the data are systems, so say how many components must hold (--s, or s=)"
            )
        s_of_k = None
    else:
        if data is None and inputs.is_table(strength):
            data, strength = strength, None
        if unpaired or any(given is not None for given in (strength, known, column)):
            raise InputError("s is for systems: give x1 and x2, or z, with stress; or a table")
        dataset = system_data(data, elements | {"stress": stress}, **options)
        dataset = minima_of(dataset) if minima_only else dataset
        s_of_k = s, SystemModel(s, k)._k(np.bincount(owners(dataset)))
    if known is not None and stress_margins is not None:
        raise InputError("a known_stress is not fitted, so leave out stress_margins")

    own_margins, own_copulas = candidate_lists.own_families(families)
    tried = partial(candidate_lists.margins_to_try, own_margins, margins=margins)
    able = partial(candidate_lists.able_to_hold, dataset)
    strengths, said = able(tried(strength_margins=strength_margins), of_stress=False)
    stresses, also_said = able(tried(stress_margins=stress_margins), of_stress=True)
    joining = candidate_lists.copulas_to_try(own_copulas, copulas)
    if dataset.layout in ("unpaired", "known-stress") and copulas and joining != [Independence]:
        said.append("Only pairs can show dependence, so the copulas were not used.")

    sample = sample_of(dataset)
    try:
        simplest = (min(each, key=lambda f: len(f.parameters)) for each in (strengths, stresses))
        check_data(dataset, next(simplest), next(simplest), "mle")
        loads = stresses if known is None else [known]
        candidates = Candidates.of(sample, strengths, loads, joining, s_of_k, copulas is None)
        members, failures = _members(candidates, dataset, sample)
    except (InputError, FitError) as error:
        raise type(error)(f"{error}{_still_known(dataset, sample, known, s_of_k)}") from None

    def as_fit(solution: Solution) -> DependentFit:
        if s_of_k:
            return SystemFit(solution, dataset, *s_of_k)
        joint = sample.is_paired and solution.estimator.steps is None
        return PairFit(solution, "joint" if joint else "mle", dataset)

    averaged = Averaged(members, as_fit)
    said = [*dataset.warnings, *said, *also_said, *failures, *_about_the_best(averaged)]
    result = Assessment(averaged, said)
    for text in result.warnings:
        warnings.warn(text, FitWarning, stacklevel=2)
    return result


def _members(
    candidates: Candidates, data: Dataset, sample: Sample
) -> tuple[list[Member], list[str]]:
    """The plausible models, and a warning about those whose fit failed."""
    if any(data.censored.values()):
        models = (choice(Independence) for choice in candidates.choices)
        check_failures(data, min(models, key=lambda model: len(model.estimated)))
    screened, failed = screen(candidates, sample)
    members = []
    for member in fit_plausible(screened, sample):
        estimator, point = member.intervals.estimator, member.intervals.scores.point
        if np.isinf(member.aic[0]) or margin_caveats.lost_formulas(estimator, sample, point):
            failed.append(in_words(estimator.model))
        else:
            members.append(member)
    if not members:
        raise FitError("no candidate model could be fitted. Look for outliers and mixed units")
    named = "; ".join(failed[:4]) + f"; and {len(failed) - 4} more" * (len(failed) > 4)
    return members, [f"These have no fit, and are left out of the average: {named}."] * bool(failed)


def _still_known(
    data: Dataset, sample: Sample, known: Margin | None, s_of_k: tuple[int, int] | None
) -> str:
    """A proof test in which every unit held can fit no model, and yet bounds R."""
    free = model_free_answer(data, sample, known, s_of_k) if any(data.censored.values()) else None
    if free is None or not free.lower_bound():
        return ""
    bound = probability_text(free.lower_bound(), 4)
    return f". {free.description} With no model at all, R is at least {bound}, with 95% confidence"


def _about_the_best(averaged: Averaged) -> Iterator[str]:
    """Of a fit's warnings, those that another choice of model would not mend."""
    best = averaged.fits[0]
    data, fitted = best._data, best.distribution
    yield from data_caveats.about_size(data)
    yield from data_caveats.about_order(data)
    yield from data_caveats.about_ties(data, "mle")
    yield from data_caveats.about_misfit(data, best._solution)
    yield from margin_caveats.about_margins(*best._solution)
    yield from caveats.about_resolution(averaged.reliability)
    if isinstance(fitted, System):
        yield from about_system_reach(data, fitted, best.reliability)
    elif any(data.censored.values()):
        yield from about_pair_reach(data, fitted)
