"""Run every check on a family, and report all that fail."""

from collections.abc import Callable

from stress_strength.copulas import Copula, find_copula
from stress_strength.testing import formulas, sampling

COPULA_CHECKS: dict[str, Callable[[type[Copula]], None]] = {
    "boundary values": formulas.check_boundary_values,
    "uniform margins": formulas.check_uniform_margins,
    "density": formulas.check_density,
    "conditional CDF": formulas.check_conditional,
    "inverse": formulas.check_inverse,
    "independence": formulas.check_independence,
    "search box": formulas.check_search_box,
    "tau of samples": sampling.check_tau,
    "recovery of theta": sampling.check_recovery,
    "reliability": sampling.check_reliability,
}


def check_copula(family: type[Copula] | str) -> list[str]:
    """Check that a family's formulas describe one copula, and that both models can fit it.

    Parameters
    ----------
    family : type or str
        A subclass of `Copula`, or the name of a built-in family.

    Returns
    -------
    list of str
        The names of the checks in `COPULA_CHECKS`, all of which have passed.

    Raises
    ------
    AssertionError
        If any fails. It says for each what is wrong, for which member and at which point.

    Examples
    --------
    >>> check_copula("clayton")[:3]
    ['boundary values', 'uniform margins', 'density']
    """
    family = find_copula(family)
    failures = []
    for name, check in COPULA_CHECKS.items():
        try:
            check(family)
        except AssertionError as error:
            failures.append(f"- {name}: {error}")
        except Exception as error:  # The formulas under test may raise anything.
            failures.append(f"- {name}: {type(error).__name__}: {error}")
    if failures:
        heading = f"the {family.name} copula fails {len(failures)} of {len(COPULA_CHECKS)} checks:"
        raise AssertionError("\n".join([heading, *failures]))
    return list(COPULA_CHECKS)
