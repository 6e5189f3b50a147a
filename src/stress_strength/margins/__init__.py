"""Distributions of one variable. Each file in this folder that defines one adds it."""

from stress_strength.errors import InputError
from stress_strength.families.discovery import Files, discover
from stress_strength.margins.base import Margin
from stress_strength.margins.gamma import Gamma
from stress_strength.margins.lognormal import Lognormal
from stress_strength.margins.modified_weibull import ModifiedWeibull
from stress_strength.margins.normal import Normal
from stress_strength.margins.weibull import Weibull

__all__ = [
    "Gamma",
    "Lognormal",
    "Margin",
    "ModifiedWeibull",
    "Normal",
    "Weibull",
    "find_margin",
    "margin_families",
]


def margin_families(files: Files = ()) -> dict[str, type[Margin]]:
    """The margins of this folder and of the user's `files`, by name."""
    return discover(Margin, __name__, files)


def find_margin(family: str | type[Margin], files: Files = ()) -> type[Margin]:
    """A margin's class, from its name or the class itself."""
    if isinstance(family, type) and issubclass(family, Margin):
        return family
    known = margin_families(files)
    if isinstance(family, str) and (name := family.strip().lower()) in known:
        return known[name]
    raise InputError(
        f"unknown margin {family!r}; give a subclass of Margin or one of: {', '.join(known)}"
    )
