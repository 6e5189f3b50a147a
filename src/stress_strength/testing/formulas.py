"""Checks that a family's formulas describe a copula, and all the same one."""

import numpy as np

from stress_strength.copulas import Copula
from stress_strength.copulas.core.box import along_axes
from stress_strength.copulas.core.formulas import stated
from stress_strength.numerics.arrays import Array
from stress_strength.testing.cases import members, require_close

_LEVELS = np.array([0.03, 0.2, 0.45, 0.7, 0.96])
_U, _V = (side.ravel() for side in np.meshgrid(_LEVELS, _LEVELS + 0.01))
_STEP = 1e-4


def _own_cdf(member: Copula, u: Array | float, v: Array | float) -> Array:
    """The CDF as the family states it. The public method would hide a fault at the edges."""
    return stated(member, "cdf", u, v) if "cdf" in member._stated else member.cdf(u, v)


def check_boundary_values(family: type[Copula]) -> None:
    """C tends to 0 on the lower edges of the square, and to the other argument on the upper."""
    near = np.full_like(_LEVELS, 1e-8)
    u = np.concatenate([_LEVELS, near, _LEVELS, 1 - near])
    v = np.concatenate([near, _LEVELS, 1 - near, _LEVELS])
    claim = "C(u, 0) and C(0, v) must be 0, C(u, 1) must be u and C(1, v) must be v"
    for member in members(family):
        require_close(member, claim, _own_cdf(member, u, v), np.minimum(u, v), 1e-7, u=u, v=v)


def check_uniform_margins(family: type[Copula]) -> None:
    """The density integrates to 1 along every line across the square."""
    step = 0.02
    line = 1 / (1 + np.exp(np.arange(-25, 25, step)))
    weights, level = step * line * (1 - line), _LEVELS[:, None]
    for member in members(family):
        over_v, over_u = member.pdf(level, line) @ weights, member.pdf(line, level) @ weights
        require_close(member, "the density must integrate to 1 over v", over_v, 1, 1e-4, u=_LEVELS)
        require_close(member, "the density must integrate to 1 over u", over_u, 1, 1e-4, v=_LEVELS)


def check_density(family: type[Copula]) -> None:
    """The density is the mixed difference of the CDF."""
    claim = "exp(log_density) must be ∂²C/∂u∂v"
    for member in members(family):
        upper, lower = (_slope_in_u(member, _V + shift) for shift in (_STEP, -_STEP))
        expected = (upper - lower) / (2 * _STEP)
        allowed = 1e-5 + 1e-3 * np.abs(expected)
        require_close(member, claim, member.pdf(_U, _V), expected, allowed, u=_U, v=_V)


def check_conditional(family: type[Copula]) -> None:
    """The conditional CDF is the difference of the CDF in u, and its transpose's is that in v."""
    for member in members(family):
        got, in_u = member.conditional_cdf(_V, given=_U), _slope_in_u(member, _V)
        require_close(member, "P(V ≤ v | U = u) must be ∂C/∂u", got, in_u, 5e-5, u=_U, v=_V)
        got = member.transposed().conditional_cdf(_U, given=_V)
        in_v = (_own_cdf(member, _U, _V + _STEP) - _own_cdf(member, _U, _V - _STEP)) / (2 * _STEP)
        require_close(member, "P(U ≤ u | V = v) must be ∂C/∂v", got, in_v, 5e-5, u=_U, v=_V)


def _slope_in_u(member: Copula, v: Array) -> Array:
    return (_own_cdf(member, _U + _STEP, v) - _own_cdf(member, _U - _STEP, v)) / (2 * _STEP)


def check_inverse(family: type[Copula]) -> None:
    """The conditional quantile inverts the conditional CDF, and `from_tau` inverts `tau`."""
    for member in members(family):
        _require_round_trip(member, "the conditional CDF must undo the conditional quantile")
        tau = np.clip(member.tau(), *family.tau_range())
        require_close(member, "tau must undo from_tau", family.from_tau(tau).tau(), tau, 1e-4)


def _require_round_trip(member: Copula, claim: str) -> Array:
    v = member.conditional_quantile(_V, given=_U)
    back = member.conditional_cdf(v, given=_U)
    require_close(member, claim, back, _V, 1e-6, given=_U, probability=_V)
    return v


def check_independence(family: type[Copula]) -> None:
    """At and next to its parameters of independence, if it has any, the family is C = uv."""
    values = family.independence()
    if values is None:
        return
    boxes = np.transpose([family.search_range(key) for key in family.parameters])
    for shift in -1e-12, 0, 1e-12:
        member = family(*np.clip(np.add(values, shift), *boxes))
        for claim, got, expected in (
            ("C must be uv", member.cdf(_U, _V), _U * _V),
            ("the density must be 1", member.pdf(_U, _V), 1),
            ("P(V ≤ v | U = u) must be v", member.conditional_cdf(_V, given=_U), _V),
        ):
            require_close(member, f"under independence {claim}", got, expected, 1e-4, u=_U, v=_V)


def check_search_box(family: type[Copula]) -> None:
    """The formulas still work at both ends of each parameter's search box, and take a batch."""
    if not family.parameters:
        return
    ends = along_axes(family, 2)
    claim = "the formulas must hold at the ends of the search box (Range's `search` narrows it)"
    for row in range(2 * len(family.parameters)):
        member = ends.take(row)
        v = _require_round_trip(member, claim)
        # A step of the conditional rank adapts to the strongest dependence.
        above, below = (member.conditional_quantile(_V + shift, _U) for shift in (1e-3, -1e-3))
        mass = member.pdf(_U, v) * (above - below) / 2e-3
        require_close(member, f"{claim}: c ÷ ∂²C/∂u∂v must be 1", mass, 1, 1e-2, u=_U, v=v)
        for method in "cdf", "pdf":
            alone, together = (getattr(c, method)(_U, v) for c in (member, ends))
            batched = f"{method} must be the same in a batch of members"
            require_close(member, batched, together[row], alone, 1e-9 * alone, u=_U, v=v)
