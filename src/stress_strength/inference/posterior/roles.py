"""What each parameter of a margin does, found by trying it, so that a user need not say.

The coordinate t is log x for a positive family, so a change of unit shifts it. For a family on the
whole line, t is x: a change of origin shifts it, and a change of unit stretches it.
"""

from itertools import product
from typing import NamedTuple

import numpy as np

from stress_strength.families.family import per_family
from stress_strength.inference.posterior.links import IDENTITY, Linked, natural_links
from stress_strength.margins import Margin
from stress_strength.numerics.arrays import Array

# The powers of the unit that a parameter may have, with the likeliest first.
_POWERS = (0.0, 1.0, -1.0, 2.0, -2.0, 0.5, -0.5)
_MOST_PARAMETERS = 6
_ETAS, _CHANGE, _TOLERANCE = np.linspace(-3, 1, 7), 0.37, 1e-6


class Roles(NamedTuple):
    """`place` is a parameter that alone moves the distribution along t.

    Its link changes by `direction` for each unit of t or, `by_hazard`, of log H. In a family of
    location and scale on t, `spread` is the other parameter. `powers` has each parameter's power
    of the unit, and is None if a change of unit leads out of the family.
    """

    place: str | None = None
    direction: float = 1.0
    by_hazard: bool = False
    spread: str | None = None
    powers: dict[str, float] | None = None


def middle_and_spread(member: Margin) -> tuple[Array, Array]:
    """On the scale of t: the 63% point, and its distance from the 31% point."""
    ends = member.coordinate_at(np.array([[0.0, -1.0]]))
    return ends[:, 0], ends[:, 0] - ends[:, 1]


@per_family
def roles_of(family: type[Margin], by_scale: bool) -> Roles:
    chart = Linked(family, links=natural_links(family, by_scale))
    names, size = chart.estimated, len(chart.links)
    if size > _MOST_PARAMETERS:
        return Roles()
    point, axes = np.linspace(0.3, 0.9, size)[None], np.eye(size)
    with np.errstate(all="ignore"):
        t = chart.member(point).coordinate_at(_ETAS)

        def errors(moved: Array, at: Array) -> Array:
            return chart.member(moved).log_cumulative_hazard_at(at) - _ETAS

        def first(misfits: Array) -> int | None:
            fitting = np.flatnonzero((np.abs(misfits) < _TOLERANCE).all(axis=1))
            return int(fitting[0]) if fitting.size else None

        roles, alone = Roles(), np.vstack([power * axes for power in _POWERS[1:]])
        if (row := first(errors(point + _CHANGE * alone, t + _CHANGE))) is not None:
            roles = Roles(names[row % size], alone[row].sum())
        elif (row := first(errors(point + _CHANGE * alone, t) - _CHANGE)) is not None:
            roles = Roles(names[row % size], alone[row].sum(), by_hazard=True)

        powers = np.array(list(product(_POWERS, repeat=size)))
        powers = powers[np.argsort(np.count_nonzero(powers, axis=1), kind="stable")]
        moved, at = point + _CHANGE * powers, t + _CHANGE
        if not family.positive:
            plain = [link == IDENTITY for link in chart.links.values()]
            moved, at = (
                np.where(plain, point * np.exp(_CHANGE * powers), moved),
                t * np.exp(_CHANGE),
            )
        misfits = errors(moved, at)
        if roles.by_hazard:  # That parameter takes up any constant, as a Weibull's a does.
            misfits = misfits - misfits[:, :1]
        if np.isfinite(family.fixed_support().upper):  # Such values have no unit.
            roles = roles._replace(powers=dict.fromkeys(names, 0.0))
        elif (row := first(misfits)) is not None:
            roles = roles._replace(powers=dict(zip(names, powers[row].tolist(), strict=True)))

        if size == 2 and roles.place and roles.powers:
            other = 1 - names.index(roles.place)
            moved_t = chart.member(point + _CHANGE * axes[other]).coordinate_at(_ETAS)
            stretch = np.log(np.diff(moved_t) / np.diff(t)) / _CHANGE
            if first(stretch - np.reshape(_POWERS[1:], (-1, 1))) is not None:
                roles = roles._replace(spread=names[other])
    return roles
