"""Find copula families by name, and choose among them."""

from collections.abc import Iterable

from stress_strength.copulas.core.base import Copula
from stress_strength.copulas.core.rotation import ROTATIONS
from stress_strength.copulas.equivalence import same_model
from stress_strength.errors import InputError
from stress_strength.families.discovery import Files, discover

# A family whose τ goes no further than this past 0 has no dependence of that sign to offer.
_NO_DEPENDENCE = 1e-4


def copula_families(files: Files = ()) -> dict[str, type[Copula]]:
    """The unrotated families in this package's folder and in `files`, by name."""
    return discover(Copula, "stress_strength.copulas", files)


def find_copula(name_or_class: str | type[Copula], files: Files = ()) -> type[Copula]:
    """The family with this name, which may end in -90, -180 or -270. A class is its own answer."""
    if isinstance(name_or_class, type) and issubclass(name_or_class, Copula):
        name_or_class._require_complete()
        return name_or_class
    if not isinstance(name_or_class, str):
        raise InputError(f"a copula must be a name or a subclass of Copula; got {name_or_class!r}")
    families = copula_families(files)
    for wanted in name_or_class, name_or_class.strip().lower():
        if wanted in families:
            return families[wanted]
        stem, _, degrees = wanted.rpartition("-")
        if stem in families and degrees in map(str, ROTATIONS):
            return families[stem].rotated(int(degrees))
    raise InputError(
        f"unknown copula {name_or_class!r}; choose from {', '.join(families)}, each of which may"
        " end in -90, -180 or -270"
    )


def rotated_copulas(files: Files = ()) -> list[type[Copula]]:
    """Every family in every rotation, the unrotated ones first."""
    families = copula_families(files).values()
    return [family.rotated(degrees) for degrees in (0, 180, 90, 270) for family in families]


def distinct_copulas(families: Iterable[type[Copula]]) -> list[type[Copula]]:
    """`families` in their order, less each that holds the same copulas as an earlier one."""
    kept: list[type[Copula]] = []
    for family in families:
        if not any(same_model(family, earlier) for earlier in kept):
            kept.append(family)
    return kept


def sign_advice(family: type[Copula], tau: float) -> str | None:
    """A sentence that names alternatives, if `family` cannot express the sign of Kendall's `tau`.

    A family with no parameter gets none: whoever chooses it has fixed the dependence on purpose.
    """
    if not family.parameters or not abs(tau) > 0 or _has_sign(family, tau):
        return None
    candidates = [family.rotated(90), family.rotated(270), *copula_families().values()]
    able = distinct_copulas(other for other in candidates if _has_sign(other, tau))
    *names, last = (other.name for other in able)
    return (
        f"The {family.name} copula cannot express {'positive' if tau > 0 else 'negative'}"
        f" dependence, and the sample's Kendall's τ is {tau:.3g};"
        f" {', '.join(names)} and {last} can."
    )


def _has_sign(family: type[Copula], tau: float) -> bool:
    lowest, highest = family.tau_range()
    return (highest if tau > 0 else -lowest) > _NO_DEPENDENCE
