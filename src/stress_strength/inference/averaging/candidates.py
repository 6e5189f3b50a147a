"""The models among which `analyse` averages."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import product
from typing import Any, NamedTuple

from stress_strength.copulas import (
    Copula,
    Independence,
    distinct_copulas,
    find_copula,
)
from stress_strength.data.dataset import Dataset
from stress_strength.data.requirements import beyond_support
from stress_strength.data.samples import called
from stress_strength.errors import Caveat, InputError
from stress_strength.margins import Margin, Weibull, find_margin
from stress_strength.models.model import Model
from stress_strength.models.pair import pair_model
from stress_strength.models.sample import MINIMUM, Sample
from stress_strength.models.system import system_model

MARGINS = ("weibull", "lognormal", "gamma", "normal", "log-logistic", "largest-extreme-value")
COPULAS = (
    *("independence", "gaussian", "student", "frank"),
    *(f"{name}{turn}" for name in ("clayton", "gumbel") for turn in ("", "-180", "-90", "-270")),
)

# A choice of margins, which a copula completes to a model.
Choice = Callable[[type[Copula]], Model]


class Candidates(NamedTuple):
    """Each choice under each copula. If `by_sign`, only copulas of a sample's sign are tried."""

    choices: Sequence[Choice]
    copulas: Sequence[type[Copula]]
    by_sign: bool

    @classmethod
    def of(
        cls,
        sample: Sample,
        strengths: Iterable[type[Margin] | Margin | str] = MARGINS,
        stresses: Iterable[type[Margin] | Margin | str] = MARGINS,
        copulas: Iterable[type[Copula] | str] = COPULAS,
        s_of_k: tuple[int, int] | None = None,
        by_sign: bool = True,
    ) -> "Candidates":
        """For samples like `sample`. A margin that has its parameters is known."""
        found = (
            [each if isinstance(each, Margin) else find_margin(each) for each in given]
            for given in (strengths, stresses)
        )
        pairs = list(product(*found))
        if s_of_k is None:
            choices = [partial(_completed, pair_model, pair, sample) for pair in pairs]
        else:
            s, k = s_of_k
            choices = [
                partial(_completed, system_model, pair, sample, s=s, k=k, separate_shape=separate)
                for pair in pairs
                for separate in ([False, True] if pair == (Weibull, Weibull) else [False])
            ]
        joined = sample.is_paired or MINIMUM in sample.variables
        return cls(choices, list(map(find_copula, copulas)) if joined else [Independence], by_sign)


def _completed(
    build: Callable[..., Model], margins: tuple, sample: Sample, copula: type[Copula], **more: int
) -> Model:
    return build((*margins, copula), sample, **more)


def listed(argument: str, families: Any) -> list[Any]:
    """A single family needs no list around it."""
    single = isinstance(families, str) or not isinstance(families, Iterable)
    if not (found := [families] if single else list(families)):
        raise InputError(f"{argument} must name at least one family")
    return found


MarginFamilies = list[type[Margin]]


def own_families(families: Any) -> tuple[MarginFamilies, list[type[Copula]]]:
    """A user's further families, as the margins and the copulas."""
    margins, copulas = [], []
    for family in listed("families", families) if families else []:
        is_copula = isinstance(family, type) and issubclass(family, Copula)
        try:
            if is_copula or isinstance(family, str):
                copulas.append(find_copula(family))
                continue
        except InputError:
            if is_copula:
                raise
        margins.append(find_margin(family))
    return margins, copulas


def margins_to_try(own: MarginFamilies, **lists: Iterable[Any] | None) -> MarginFamilies:
    """The last of `lists` that was given, or else the usual margins and the user's `own`."""
    given = [*MARGINS, *own]
    for argument, families in lists.items():
        given = given if families is None else listed(argument, families)
    # A user's family takes the place of a built-in one of the same name.
    return list({family.name: family for family in map(find_margin, given)}.values())


def copulas_to_try(own: list[type[Copula]], given: Iterable[Any] | None) -> list[type[Copula]]:
    """The same for copulas. One model under two names would get twice its weight."""
    families: list[Any] = [*COPULAS, *own] if given is None else listed("copulas", given)
    by_name = list({family.name: family for family in map(find_copula, families)}.values())
    return by_name if given is None and not own else distinct_copulas(by_name)


def able_to_hold(
    data: Dataset, families: MarginFamilies, of_stress: bool
) -> tuple[MarginFamilies, list[Caveat]]:
    """The families whose range holds the values, and a warning about any others.

    If there are none, all are kept, so that the usual check can name the value at fault.
    """
    variables = [(p, v) for p, v in data.variables.items() if (p == "stress") == of_stress]
    able, unable = [], dict[str, list[str]]()
    for family in families:
        faults = {
            called(part, variable): found
            for part, variable in variables
            if (found := beyond_support(variable, family.fixed_support()))
        }
        if faults:
            places = dict.fromkeys(where for found in faults.values() for where in found)
            reason = f"Some values of {' and '.join(faults)} are {' or '.join(places)}"
            unable.setdefault(reason, []).append(family.name)
        else:
            able.append(family)
    if not able:
        return families, []
    return able, [
        Caveat(
            "margins-not-tried",
            f"{reason}, so these margins were not tried there: {', '.join(names)}.",
        )
        for reason, names in unable.items()
    ]
