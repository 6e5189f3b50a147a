"""The members on which a family is checked, and the comparison that reports a failure."""

from typing import Any

import numpy as np

from stress_strength.copulas import Copula
from stress_strength.copulas.core.box import members_at


def members(family: type[Copula]) -> list[Copula]:
    """Members with weak and with marked dependence, of each sign that the family has.

    Where there are several parameters, each is also moved alone, since a slip in a formula may not
    show along the one curve that `from_tau` follows.
    """
    if not family.parameters:
        return [family()]
    lowest, highest = family.tau_range()
    taus = np.unique(
        np.clip([-0.7, -0.15, 0.15, 0.7], *np.interp([1, 19], [0, 20], [lowest, highest]))
    )
    chosen = [family.from_tau(tau) for tau in taus]
    if len(family.parameters) > 1:
        centre, (lower, upper) = (
            family.from_tau(taus[-2:].mean()).to_search(),
            family.search_bounds(),
        )
        moves = np.diag(np.minimum(0.5, (upper - lower) / 5))
        moved = members_at(family, np.where(centre - moves > lower, centre - moves, centre + moves))
        chosen += map(moved.take, range(len(moves)))
    return [family(*member.values) for member in chosen]


def require_close(
    member: object, claim: str, got: Any, expected: Any, allowed: Any, **where: Any
) -> None:
    """Raise an `AssertionError` that states `claim` and the point at which it is most wrong."""
    got, expected, allowed, *places = np.broadcast_arrays(got, expected, allowed, *where.values())
    with np.errstate(invalid="ignore"):
        excess = np.nan_to_num(np.abs(got - expected) - allowed, nan=np.inf)
    worst = excess.argmax()
    if excess.flat[worst] > 0:
        point = [
            f"{key} = {place.flat[worst]:.10g}" for key, place in zip(where, places, strict=True)
        ]
        raise AssertionError(
            f"{claim}, but {member!r}{' at ' if point else ''}{', '.join(point)} gives"
            f" {got.flat[worst]:.8g}, not {expected.flat[worst]:.8g} ± {allowed.flat[worst]:.2g}"
        )
