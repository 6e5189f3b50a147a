"""A quick check that a copula's CDF and density describe the same distribution.

A fit uses the density and R uses the CDF, so a slip in either gives a wrong R and no other sign.
"""

from collections.abc import Iterator

import numpy as np

from stress_strength.copulas.core.base import Copula
from stress_strength.copulas.core.box import typical
from stress_strength.errors import Caveat
from stress_strength.numerics.arrays import Array

_EDGES = np.array([0.05, 0.3, 0.65, 0.95])
# In probability. Whole cells are compared, and not slopes, since a CDF by quadrature has noise.
_TOLERANCE = 2e-4


def about_formulas(fitted: Copula) -> Iterator[Caveat]:
    """Warn if a user's family contradicts itself at the estimates, or at a typical member.

    The second is there because a fit may end at independence, where a slip does not show.

    Parameters
    ----------
    fitted : Copula
        One member. A built-in family is not checked.

    Yields
    ------
    Caveat
        At most one warning.
    """
    family = getattr(fitted, "_unrotated", type(fitted))
    if not family.is_users():
        return
    with np.errstate(all="ignore"):
        fault = _contradiction(family.unchecked(*fitted.values)) or _contradiction(typical(family))
    if fault:
        yield Caveat(
            "inconsistent-formulas",
            f"The cdf and the density of the {family.name} copula disagree, so this fit cannot be "
            f"trusted: {fault}. stress_strength.testing.check_copula runs more checks.",
        )


def _contradiction(member: Copula) -> str | None:
    """Compare the CDF's mass on nine cells with the integral of the density."""
    half, logs = np.log([0.5]), np.log(_EDGES)
    if np.abs(4 * np.exp(member.log_cdf_at(half, half)) - 1) > 0.9:
        return None  # By Blomqvist's β, the density is a ridge that could pass between the nodes.
    mass = np.diff(np.diff(np.exp(member.log_cdf_at(logs[:, None], logs)), axis=0), axis=1)
    integral, *rougher = (_integrals(member, nodes) for nodes in (24, 17, 12))
    # The rougher rules show how far the integral itself may be wrong.
    doubt = 3 * np.abs(rougher - integral).max(axis=0)
    excess = np.nan_to_num(np.abs(mass - integral) - doubt, nan=0.0)
    i, j = np.unravel_index(excess.argmax(), excess.shape)
    if excess[i, j] < _TOLERANCE:
        return None
    return (
        f"for u in {_EDGES[i : i + 2].tolist()} and v in {_EDGES[j : j + 2].tolist()}, {member!r} "
        f"has the probability {mass[i, j]:.4g} by its cdf and {integral[i, j]:.4g} by its density"
    )


def _integrals(member: Copula, nodes: int) -> Array:
    """The density's integral over each cell, by Gauss's rule."""
    points, weights = np.polynomial.legendre.leggauss(nodes)
    half = np.diff(_EDGES)[:, None] / 2
    logs, weights = (
        np.log(_EDGES[:-1, None] + half * (1 + points)).ravel(),
        (half * weights).ravel(),
    )
    terms = np.exp(member.log_density_at(logs[:, None], logs)) * np.outer(weights, weights)
    return terms.reshape(len(half), nodes, len(half), nodes).sum(axis=(1, 3))
