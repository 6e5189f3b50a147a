"""The coordinates in which a search moves over one family.

A *point* is an array of such coordinates, with a row for each sample of a batch.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from stress_strength.errors import InputError
from stress_strength.families import POSITIVE, Range
from stress_strength.families.family import as_columns
from stress_strength.margins import Weibull
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.differences import jacobian

Limits = Mapping[str, tuple[float, float]]


@dataclass(frozen=True)
class Coordinates:
    """A family's own search coordinates, measured from `origin` so that no unit is special."""

    family: Any
    origin: float = 0.0

    @property
    def estimated(self) -> tuple[str, ...]:
        """The parameter that each coordinate stands for."""
        return tuple(self.family.parameters)

    @cached_property
    def bounds(self) -> Array:
        return self.family.search_bounds()

    def member(self, point: Array) -> Any:
        member = self.family.from_search(point)
        return member.shifted(self.origin) if self.origin else member

    def point(self, member: Any) -> Array:
        return (member.shifted(-self.origin) if self.origin else member).to_search()

    def start(self, t: Array) -> Array:
        return np.clip(self.family.start(t - self.origin), *self.bounds)

    def scales(self, point: Array, t: Array) -> Array:
        """How far each coordinate must move to change the fit to `t` markedly."""
        return self.family.search_scales(point, t - self.origin)


@dataclass(frozen=True)
class Constrained(Coordinates):
    """One coordinate for each parameter that is not `fixed`, so that `limits` form a box."""

    limits: Limits = field(default_factory=dict)
    fixed: Mapping[str, float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for name, (lower, upper) in self.limits.items():
            low, high = self._box(name)
            if not max(lower, low) < min(upper, high):
                raise InputError(
                    f"the bounds of {name} must be (lower, upper) with lower < upper, and overlap "
                    f"[{low:g}, {high:g}]; got ({lower:g}, {upper:g})"
                )

    def _box(self, name: str) -> tuple[float, float]:
        return self.family.search_range(name) if name in self.family.parameters else (0, np.inf)

    @property
    def _by_scale(self) -> bool:
        """A Weibull's `a` can overflow, so its scale stands in unless `a` is constrained."""
        return self.family is Weibull and "a" not in {*self.limits, *self.fixed}

    @property
    def _ranges(self) -> dict[str, Range]:
        own = self.family.parameters
        return {"scale": POSITIVE, "b": own["b"]} if self._by_scale else own

    @property
    def estimated(self) -> tuple[str, ...]:
        return tuple(name for name in self._ranges if name not in self.fixed)

    @cached_property
    def bounds(self) -> Array:
        ends = []
        for name in self.estimated:
            box = self._box(name)
            with np.errstate(divide="ignore"):
                ends.append(self._ranges[name].to_search(np.clip(self.limits.get(name, box), *box)))
        return np.reshape(ends, (-1, 2)).T

    def member(self, point: Array) -> Any:
        moved = dict(zip(self.estimated, point.T[..., None], strict=True))
        values = [
            valid.from_search(moved[name]) if name in moved else self.fixed[name]
            for name, valid in self._ranges.items()
        ]
        if self._by_scale:
            log_scale: Any = np.log(values[0])
            return Weibull.unchecked(1.0, values[1]).shifted(log_scale)
        return self.family.unchecked(*values)

    def point(self, member: Any) -> Array:
        own = (np.exp(member.coordinate_at(0.0)), member.b) if self._by_scale else member.values
        values = dict(zip(self._ranges, own, strict=True))
        return as_columns(*(self._ranges[name].to_search(values[name]) for name in self.estimated))

    def start(self, t: Array) -> Array:
        own = Coordinates(self.family, self.origin)
        return np.clip(self.point(own.member(own.start(t))), *self.bounds)

    def scales(self, point: Array, t: Array) -> Array:
        if not self.estimated:
            return point
        with np.errstate(all="ignore"):
            slopes = jacobian(
                lambda moved: self.member(moved).log_cumulative_hazard_at(t),
                point,
                np.ones_like(point),
                self.bounds,
            )
        scales = np.nan_to_num(1 / np.sqrt((slopes**2).mean(axis=1)), nan=1.0)
        return np.minimum(scales, np.ptp(self.bounds, axis=0) * 100)
