"""The copula under which the two works are rebuilt: Clayton's, which both use, or any other.

The designs are always stated by Clayton's θ. Another family takes the member with the same
Kendall's τ, so that only the shape of the dependence changes, and not its strength.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, ClassVar

from stress_strength.copulas import Clayton, Copula, find_copula
from stress_strength.errors import InputError
from stress_strength.families.family import per_family
from stress_strength.io.specs import read_parameters
from stress_strength.numerics.arrays import Array

# The weakest and the strongest dependence of any design: Clayton's θ = 1 and θ = 8.
_WEAKEST, _STRONGEST = 1 / 3, 0.8
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Dependence:
    """A family, with values for all its parameters but one. The tables call that one θ."""

    named: type[Copula]
    held: tuple[tuple[str, float], ...] = ()

    @classmethod
    def of(cls, copula: str = "clayton", families: Sequence[Path] = ()) -> "Dependence":
        """From a name such as "frank" or "student:df=4", which may be that of a user's family."""
        name, _, settings = copula.partition(":")
        family = find_copula(name, families)
        held = read_parameters(settings, family)
        if not family.parameters:
            raise InputError(f"the {family.name} copula has no parameter with which to match τ")
        if len(family.parameters) - len(held) != 1 or not set(held) <= set(family.parameters):
            first, *others = family.parameters
            form = f"{family.name}:{','.join(f'{key}=NUMBER' for key in others)}".rstrip(":")
            raise InputError(
                f"Kendall's τ sets one parameter of the {family.name} copula, such as {first}, "
                f"and any others need values: write {form}"
            )
        for key, value in held.items():
            family.parameters[key].check(f"{key} of {family.name}", value)
        return cls(family, tuple(held.items()))

    @property
    def is_claytons(self) -> bool:
        return self.named is Clayton

    @property
    def name(self) -> str:
        values = ",".join(f"{key}={value:g}" for key, value in self.held)
        return f"{self.named.name}:{values}" if values else self.named.name

    @cached_property
    def family(self) -> type[Copula]:
        """The family to fit. Its only parameter is `theta`."""
        if list(self.named.parameters) == ["theta"]:
            return self.named
        return _with_one_parameter(self.named, self.held)

    @cached_property
    def scaling(self) -> tuple[float, float]:
        """The shift and the factor that turn a design's τ into one that the family has."""
        lowest, highest = self.family.tau_range()
        sign = 1 if highest >= -lowest - 1e-3 else -1
        near, far = sorted([sign * lowest, sign * highest])
        if near <= _WEAKEST + _ROUNDING and far >= _STRONGEST - _ROUNDING:
            return 0.0, sign
        # From 0 to 1 onto the family's range, so that no design lies on the edge of that.
        near = near if near > 1e-3 else 0.0
        if far - near < 1e-3:
            raise InputError(f"the {self.name} copula has only one Kendall's τ, {highest:.3g}")
        return sign * near, sign * (far - near)

    def tau(self, theta: float) -> float:
        """Kendall's τ of the design that has this θ under Clayton's copula."""
        shift, factor = self.scaling
        return shift + factor * theta / (theta + 2)

    def member(self, theta: float) -> Copula:
        """The true copula of that design."""
        return Clayton(theta) if self.is_claytons else _member(self.family, self.tau(theta))

    def theta(self, theta: float) -> float:
        """The family's own θ in that design."""
        return theta if self.is_claytons else float(self.member(theta).theta)

    def wording(self) -> dict[str, str]:
        """What a table says of the copula. Under Clayton's, as in the two works, that is nothing.

        `under` ends a caption, `matched` follows it if the data are simulated, and `note` ends the
        note.
        """
        if self.is_claytons:
            return dict.fromkeys(("under", "matched", "note"), "")
        shift, factor = self.scaling
        matched = " with the original's Kendall's τ"
        if (shift, factor) != (0, 1):
            plus = f", plus {shift:.3g}" if shift else ""
            matched = (
                f", with Kendall's τ scaled into its range: {factor:.3g} times the original's{plus}"
            )
        [free] = (key for key in self.named.parameters if key not in dict(self.held))
        note = "" if free == "theta" else f" θ is this copula's parameter {free}."
        note += "".join(f" Every fit holds {key} at {value:g}." for key, value in self.held)
        return {"under": f", under the {self.name} copula", "matched": matched, "note": note}


CLAYTON = Dependence(Clayton)


def worded(table: Any, wording: Mapping[str, str], *, simulated: bool) -> Any:
    """`table`, with the words of `Dependence.wording` in its caption and its note."""
    caption = table.caption + wording["under"] + (wording["matched"] if simulated else "")
    return replace(table, caption=caption, note=table.note + wording["note"])


@per_family
def _member(family: type[Copula], tau: float) -> Copula:
    return family(*map(float, family.from_tau(tau).values))


class _OneParameter(Copula):
    """The members of the family `_whole` that have the values `_held`."""

    _whole: ClassVar[type[Copula]]
    _held: ClassVar[dict[str, float]]
    _free: ClassVar[str]
    _required = ()

    @property
    def _original(self) -> Copula:
        whole = self._whole
        return whole.unchecked(*(self._held.get(key, self.theta) for key in whole.parameters))

    @classmethod
    def is_users(cls) -> bool:
        return cls._whole.is_users()

    @classmethod
    def search_range(cls, parameter: str | None = None) -> tuple[float, float]:
        return cls._whole.search_range(cls._free)

    @classmethod
    def _search_ranges(cls) -> dict[str, Any]:
        return {"theta": cls._whole._search_ranges()[cls._free]}

    def _log_cdf(self, log_u: Array, log_v: Array) -> Array:
        return self._original.log_cdf_at(log_u, log_v)

    def _log_density(self, log_u: Array, log_v: Array) -> Array:
        return self._original.log_density_at(log_u, log_v)

    def _log_conditional(self, log_u: Array, log_v: Array) -> Array:
        return self._original.log_conditional_at(log_u, log_v)

    def _log_quantile(self, log_u: Array, log_w: Array) -> Array:
        return self._original.log_conditional_quantile_at(log_u, log_w)

    def tau(self) -> Array:
        return self._original.tau()

    def transposed(self) -> Copula:
        whole = type(self._original.transposed())
        return _with_one_parameter(whole, tuple(self._held.items())).unchecked(self.theta)


@per_family
def _with_one_parameter(whole: type[Copula], held: tuple[tuple[str, float], ...]) -> type[Copula]:
    [free] = (key for key in whole.parameters if key not in dict(held))
    members: dict[str, Any] = {"name": whole.name, "parameters": {"theta": whole.parameters[free]}}
    members |= {"_whole": whole, "_held": dict(held), "_free": free}
    return type(whole.__name__, (_OneParameter,), members)
