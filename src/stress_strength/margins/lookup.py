"""Find margin families by name."""

from typing import Any

from stress_strength.errors import InputError
from stress_strength.families.discovery import Files, discover
from stress_strength.margins.base import Margin
from stress_strength.margins.scipy_family import PREFIX, scipy_family
from stress_strength.margins.scipy_known import as_margin


def margin_families(files: Files = ()) -> dict[str, type[Margin]]:
    """The built-in margins and those of a user's files.

    Parameters
    ----------
    files : iterable of path, optional
        Python files that define families. They are run.

    Returns
    -------
    dict
        The families by name.
    """
    return discover(Margin, "stress_strength.margins", files)


def find_margin(family: Any, files: Files = ()) -> type[Margin]:
    """A margin's class.

    Parameters
    ----------
    family : str, type or scipy.stats.rv_continuous
        A name such as ``"weibull"`` or ``"scipy:burr12"``, a subclass of `Margin`, or a continuous
        distribution of SciPy's that is not frozen.
    files : iterable of path, optional
        Python files that define further families.

    Returns
    -------
    type
        The subclass of `Margin`.

    Raises
    ------
    InputError
        If there is no such family. The message lists the names.
    """
    if isinstance(family, type) and issubclass(family, Margin):
        if missing := [key for key in ("name", "parameters") if not hasattr(family, key)]:
            raise InputError(f"the margin {family.__name__} must state its {' and '.join(missing)}")
        return family
    known = margin_families(files)
    if isinstance(family, str):
        for name in family, family.strip().lower():
            if name in known:
                return find_margin(known[name])
        if name.startswith(PREFIX):
            return scipy_family(name.removeprefix(PREFIX).strip())
    else:
        from scipy.stats import rv_continuous

        if isinstance(family, rv_continuous):
            return scipy_family(family)
        if isinstance(member := as_margin(family), Margin):
            raise InputError(
                f"{member!r} has known parameters, but a fit needs a family: give its class, its "
                "name, or a distribution of SciPy's that is not frozen"
            )
    raise InputError(
        f"unknown margin {family!r}; give a subclass of Margin, {PREFIX}NAME for a continuous "
        f"distribution of scipy.stats, or one of: {', '.join(known)}"
    )
