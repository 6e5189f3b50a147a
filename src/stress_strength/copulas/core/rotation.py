"""Rotation of any family by 90°, 180° or 270°."""

import copyreg
from typing import Any, ClassVar

import numpy as np

from stress_strength.copulas.core.base import Copula
from stress_strength.copulas.core.elements import once
from stress_strength.copulas.core.symmetry import transposed_family
from stress_strength.copulas.core.tails import log_cdf_from_difference
from stress_strength.errors import InputError
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.logspace import log_complement

ROTATIONS = (90, 180, 270)


class _RotatedType(type):
    """The type of the classes made here, which no module holds: pickle makes them again."""


class Rotated(Copula, metaclass=_RotatedType):
    """A family with U reflected (90°), V reflected (270°) or both (180°). θ keeps its meaning."""

    unrotated: ClassVar[type[Copula]]
    degrees: ClassVar[int]
    _required = ()

    @property
    def _original(self) -> Copula:
        return self.unrotated.unchecked(*self.values)

    def _reflect_u(self, log_p: Array) -> Array:
        return log_p if self.degrees == 270 else log_complement(log_p)

    def _reflect_v(self, log_p: Array) -> Array:
        return log_p if self.degrees == 90 else log_complement(log_p)

    def _log_cdf(self, log_u: Array, log_v: Array) -> Array:
        log_corner = self._original.log_cdf_at(self._reflect_u(log_u), self._reflect_v(log_v))
        if self.degrees == 180:
            size = np.exp(log_u) + np.exp(log_v)
            cdf = size + np.expm1(log_corner)
            complement = -np.expm1(log_u) - np.expm1(log_v) - np.exp(log_corner)
        else:
            log_kept = log_v if self.degrees == 90 else log_u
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

    def transposed(self) -> Copula:
        return rotate(transposed_family(self.unrotated), 360 - self.degrees).unchecked(*self.values)

    def tau(self) -> Array:
        return self._signed(self._original.tau())

    @classmethod
    def _signed(cls, tau: Any) -> Any:
        return tau if cls.degrees == 180 else 0.0 - tau

    @classmethod
    def _theta_from_tau(cls, tau: Array) -> Array:
        return cls.unrotated.from_tau(cls._signed(tau)).theta

    @classmethod
    def tau_range(cls) -> tuple[float, float]:
        lowest, highest = sorted(map(cls._signed, cls.unrotated.tau_range()))
        return lowest, highest

    @classmethod
    def search_range(cls, parameter: str = "theta") -> tuple[float, float]:
        return cls.unrotated.search_range(parameter)

    @classmethod
    def independence(cls) -> float | None:
        return cls.unrotated.independence()


def rotate(family: type[Copula], degrees: int) -> type[Copula]:
    """`family` rotated by `degrees`. The degrees of successive rotations add up."""
    if degrees not in (0, *ROTATIONS):
        raise InputError(f"degrees must be 0, 90, 180 or 270; got {degrees!r}")
    if issubclass(family, Rotated):
        return rotate(family.unrotated, (family.degrees + degrees) % 360)
    return _rotated_class(family, int(degrees)) if degrees else family


@once
def _rotated_class(family: type[Copula], degrees: int) -> type[Copula]:
    family._require_complete()
    members = {
        "__doc__": f"The {family.name} copula rotated by {degrees}°.",
        "name": f"{family.name}-{degrees}",
        "parameters": family.parameters,
        "unrotated": family,
        "degrees": degrees,
    }
    return type(f"{family.__name__}{degrees}", (Rotated,), members)


def _recipe(family: Any) -> Any:
    return (rotate, (family.unrotated, family.degrees)) if family is not Rotated else "Rotated"


copyreg.pickle(_RotatedType, _recipe)
