"""Which families `analyse` tries, from a user's lists and from what the data allow."""

from collections.abc import Iterable
from typing import Any

from stress_strength.api.ranking import listed
from stress_strength.api.samples import called
from stress_strength.copulas import Copula, distinct_copulas, find_copula
from stress_strength.errors import InputError
from stress_strength.inference.candidates import COPULAS, MARGINS
from stress_strength.io.dataset import Dataset
from stress_strength.margins import Margin, find_margin

Margins = list[type[Margin]]


def own_families(families: Any) -> tuple[Margins, list[type[Copula]]]:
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


def margins_to_try(own: Margins, **lists: Iterable[Any] | None) -> Margins:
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


def able_to_hold(data: Dataset, families: Margins, of_stress: bool) -> tuple[Margins, list[str]]:
    """The families whose range holds the values, and a warning about any others.

    If there are none, all are kept, so that the usual check can name the value at fault.
    """
    names = [
        called(part, variable)
        for part, variable in data.variables.items()
        if (part == "stress") == of_stress and (variable.upper <= 0).any()
    ]
    able = [family for family in families if not (names and family.positive)]
    if not able or able == families:
        return families, []
    others = ", ".join(family.name for family in families if family not in able)
    return able, [
        f"Some values of {' and '.join(names)} are zero or negative, so these margins were not "
        f"tried there: {others}."
    ]
