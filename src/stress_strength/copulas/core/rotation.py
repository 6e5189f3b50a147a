"""Families made from another: its rotations by 90°, 180° and 270°, and its transpose."""

import copyreg
from operator import methodcaller
from typing import Any, ClassVar

import numpy as np

from stress_strength.copulas.core.box import U, V, along_axes
from stress_strength.copulas.core.formulas import stated, unguarded
from stress_strength.copulas.core.primitives import Primitives
from stress_strength.copulas.core.tails import log_cdf_from_difference
from stress_strength.errors import InputError
from stress_strength.families.family import per_family
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.logspace import log_complement

ROTATIONS = (90, 180, 270)

# The rotated classes have a type of their own. No module holds them, so pickle makes them again.
_RotatedType: Any = type("_RotatedType", (type,), {})
copyreg.pickle(_RotatedType, lambda cls: (methodcaller("rotated", cls._degrees), (cls._unrotated,)))


class _Rotated(Primitives):
    """Mixed into a family to reflect U (90°), V (270°) or both (180°)."""

    _unrotated: ClassVar[Any]
    _degrees: ClassVar[int]
    _required = ()

    @classmethod
    def is_users(cls) -> bool:
        return cls._unrotated.is_users()

    @property
    def _original(self) -> Primitives:
        return self._unrotated.unchecked(*self.values)

    def _reflect_u(self, log_p: Array) -> Array:
        return log_p if self._degrees == 270 else log_complement(log_p)

    def _reflect_v(self, log_p: Array) -> Array:
        return log_p if self._degrees == 90 else log_complement(log_p)

    def _log_cdf(self, log_u: Array, log_v: Array) -> Array:
        log_corner = self._original.log_cdf_at(self._reflect_u(log_u), self._reflect_v(log_v))
        if self._degrees == 180:
            size = np.exp(log_u) + np.exp(log_v)
            cdf = size + np.expm1(log_corner)
            complement = -np.expm1(log_u) - np.expm1(log_v) - np.exp(log_corner)
        else:
            log_kept = log_v if self._degrees == 90 else log_u
            size = np.exp(log_kept) * -log_kept
            cdf = np.exp(log_kept) * -np.expm1(log_corner - log_kept)
            complement = np.exp(log_corner) - np.expm1(log_kept)
        log_cdf = log_cdf_from_difference(self, log_u, log_v, cdf, size)
        return np.where(complement < 0.5, np.log1p(-complement), log_cdf)

    def _log_density(self, log_u: Array, log_v: Array) -> Array:
        return self._original.log_density_at(self._reflect_u(log_u), self._reflect_v(log_v))

    def _log_conditional(self, log_u: Array, log_v: Array) -> Array:
        reflected = self._reflect_u(log_u), self._reflect_v(log_v)
        return self._reflect_v(self._original.log_conditional_at(*reflected))

    def _log_quantile(self, log_u: Array, log_w: Array) -> Array:
        reflected = self._reflect_u(log_u), self._reflect_v(log_w)
        return self._reflect_v(self._original.log_conditional_quantile_at(*reflected))

    def transposed(self) -> Any:
        family = type(self._original.transposed())
        return family.rotated(360 - self._degrees).unchecked(*self.values)

    def tau(self) -> Array:
        return self._signed(self._original.tau())

    @classmethod
    def _signed(cls, tau: Any) -> Any:
        return tau if cls._degrees == 180 else 0.0 - tau

    @classmethod
    def _values_from_tau(cls, tau: Array) -> tuple[Array, ...]:
        return cls._unrotated.from_tau(cls._signed(tau)).values

    @classmethod
    def tau_range(cls) -> tuple[float, ...]:
        return tuple(sorted(map(cls._signed, cls._unrotated.tau_range())))


@per_family
def rotated_family(family: Any, degrees: int, base: type) -> Any:
    """`family` rotated, as a subclass of `base`. The degrees of successive rotations add up."""
    if degrees not in (0, *ROTATIONS):
        raise InputError(f"degrees must be 0, 90, 180 or 270; got {degrees!r}")
    if issubclass(family, _Rotated):
        return family._unrotated.rotated((family._degrees + degrees) % 360)
    if not degrees:
        return family
    members = _shared_with(family, f"{family.name}-{degrees:g}")
    members |= {"_unrotated": family, "_degrees": int(degrees)}
    members["__doc__"] = f"The {family.name} copula rotated by {degrees:g}°."
    return _RotatedType(f"{family.__name__}{degrees:g}", (_Rotated, base), members)


@per_family
def transposed_family(family: Any, base: type) -> Any:
    """The family of (V, U), from stated formulas. For an exchangeable family it is itself."""
    probed = along_axes(family, 8)
    direct, swapped = stated(probed, "cdf", U, V), stated(probed, "cdf", V, U)
    if np.allclose(direct, swapped, rtol=0, atol=1e-9, equal_nan=True):
        return family

    def swapping(method: str) -> Any:
        return lambda self, u, v: unguarded(family.unchecked(*self.values), method)(v, u)

    members = _shared_with(family, f"{family.name} (transposed)")
    members["transposed"] = lambda self: family.unchecked(*self.values)
    return type("Transposed", (base,), members | {m: swapping(m) for m in ("cdf", "log_density")})


def _shared_with(family: Any, name: str) -> dict[str, Any]:
    shared = "parameters", "search_range", "_search_ranges", "independence"
    return {"name": name} | {key: getattr(family, key) for key in shared}
