"""The coordinates in which a search moves over one family."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from stress_strength.errors import InputError
from stress_strength.families import Family
from stress_strength.families.family import as_columns
from stress_strength.margins import Margin
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.differences import jacobian

Limits = Mapping[str, tuple[float, float]]


@dataclass(frozen=True)
class Chart:
    """A family's own search coordinates, measured from `origin` so that no unit is special."""

    family: Any
    origin: float = 0.0

    @classmethod
    def around(cls, family: type[Margin], t: Array) -> "Chart":
        return cls(family, family.origin(t))

    @property
    def size(self) -> int:
        return len(self.family.parameters)

    @property
    def bounds(self) -> Array:
        return self.family.free_bounds()

    def member(self, free: Array) -> Any:
        member = self.family.from_free(free)
        return member.shifted(self.origin) if self.origin else member

    def free(self, member: Any) -> Array:
        return (member.shifted(-self.origin) if self.origin else member).to_free()

    def start(self, t: Array) -> Array:
        return np.clip(self.family.start(t - self.origin), *self.bounds)

    def scales(self, free: Array, t: Array) -> Array:
        return self.family.search_scales(free, t - self.origin)

    def limited(self, limits: Limits) -> "Chart":
        """This chart inside a user's bounds on the parameters."""
        return LimitedChart(self.family, self.origin, limits) if limits else self


@dataclass(frozen=True)
class LimitedChart(Chart):
    """One coordinate for each parameter, so that a user's bounds on them form a box."""

    limits: Limits = field(default_factory=dict)

    def __post_init__(self) -> None:
        for name, (lower, upper) in self.limits.items():
            low, high = self.family.search_range(name)
            if not max(lower, low) < min(upper, high):
                raise InputError(
                    f"the bounds of {name} must be (lower, upper) with lower < upper, and overlap "
                    f"[{low:g}, {high:g}]; got ({lower:g}, {upper:g})"
                )

    @property
    def bounds(self) -> Array:
        ends = []
        for name, valid in self.family.parameters.items():
            box = self.family.search_range(name)
            with np.errstate(divide="ignore"):
                ends.append(valid.to_free(np.clip(self.limits.get(name, box), *box)))
        return np.transpose(ends)

    def member(self, free: Array) -> Any:
        ranges = self.family.parameters.values()
        return self.family.unchecked(*(r.from_free(free[:, [i]]) for i, r in enumerate(ranges)))

    def free(self, member: Family) -> Array:
        ranges = self.family.parameters.values()
        return as_columns(*(r.to_free(v) for r, v in zip(ranges, member.values, strict=True)))

    def start(self, t: Array) -> Array:
        plain = Chart(self.family, self.origin)
        return np.clip(self.free(plain.member(plain.start(t))), *self.bounds)

    def scales(self, free: Array, t: Array) -> Array:
        def log_hazard(point: Array) -> Array:
            return self.member(point).log_cumulative_hazard_at(t)

        with np.errstate(all="ignore"):
            slopes = jacobian(log_hazard, free, np.ones_like(free), self.bounds)
        scales = 1 / np.sqrt((slopes**2).mean(axis=1))
        return np.minimum(np.nan_to_num(scales, nan=1.0), (self.bounds[1] - self.bounds[0]) * 100)
