"""Find copula families by name, and choose among them."""

from collections.abc import Iterable

from stress_strength.copulas.core.base import Copula
from stress_strength.copulas.core.rotation import ROTATIONS
from stress_strength.copulas.equivalence import same_copula, same_model
from stress_strength.copulas.independence import Independence
from stress_strength.errors import InputError
from stress_strength.families.discovery import Files, discover

# A family whose τ goes no further than this past 0 has no dependence of that sign to offer.
_NO_DEPENDENCE = 1e-4


def copula_families(files: Files = ()) -> dict[str, type[Copula]]:
    """List the unrotated families.

    Parameters
    ----------
    files : iterable of path, optional
        Users' Python files, which are run. A family of theirs replaces a built-in one of its name.

    Returns
    -------
    dict
        The built-in families and those of `files`, by name.

    Examples
    --------
    >>> list(copula_families()["student"].parameters)
    ['theta', 'df']
    """
    return discover(Copula, "stress_strength.copulas", files)


def find_copula(name_or_class: str | type[Copula], files: Files = ()) -> type[Copula]:
    """Find a family by its name.

    Parameters
    ----------
    name_or_class : str or type
        A name, which may end in -90, -180 or -270. A subclass of `Copula` is its own answer.
    files : iterable of path, optional
        Users' Python files in which to look too.

    Returns
    -------
    type
        The family.

    Examples
    --------
    >>> float(find_copula("clayton-90")(theta=2).tau())
    -0.5
    """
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
    """List every family in every rotation.

    Parameters
    ----------
    files : iterable of path, optional
        Users' Python files, whose families are listed too.

    Returns
    -------
    list of type
        The unrotated families first. Some rotations repeat a model: see `distinct_copulas`.
    """
    families = copula_families(files).values()
    return [family.rotated(degrees) for degrees in (0, 180, 90, 270) for family in families]


def distinct_copulas(families: Iterable[type[Copula]]) -> list[type[Copula]]:
    """Leave out each family that holds the same copulas as an earlier one.

    Parameters
    ----------
    families : iterable of type
        Subclasses of `Copula`.

    Returns
    -------
    list of type
        The families that remain, in their order.

    Examples
    --------
    >>> names = ["frank", "frank-90", "joe", "joe-90"]
    >>> [family.name for family in distinct_copulas(map(find_copula, names))]
    ['frank', 'joe', 'joe-90']
    """
    kept: list[type[Copula]] = []
    for family in families:
        if not any(same_model(family, earlier) for earlier in kept):
            kept.append(family)
    return kept


def simpler_family(member: Copula) -> type[Copula] | None:
    """Find the built-in family with fewer parameters that a copula has become at a limit.

    Parameters
    ----------
    member : Copula
        One copula, of any family.

    Returns
    -------
    type or None
        The simplest such family, which may be rotated, or None if there is none.

    Examples
    --------
    >>> simpler_family(find_copula("bb1-180")(theta=0, delta=2)).name
    'gumbel-180'
    """
    if same_copula(member, Independence()):
        return Independence
    if len(member.parameters) < 2:
        return None
    tau = member.tau()
    simpler = (family for family in rotated_copulas() if len(family.parameters) == 1)
    return next((family for family in simpler if same_copula(member, family.from_tau(tau))), None)


def sign_advice(family: type[Copula], tau: float) -> str | None:
    """Name alternatives, if a family cannot express the sign of a sample's dependence.

    Parameters
    ----------
    family : type
        A subclass of `Copula`. One with no parameter gets no advice: whoever chooses it has fixed
        the dependence on purpose.
    tau : float
        The sample's Kendall's τ.

    Returns
    -------
    str or None
        A sentence, or None if the family has that sign.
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
