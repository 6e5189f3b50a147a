"""A model whose coordinates are its parameters, each mapped to the whole line.

A fit's own coordinates will not do for a posterior: they have no Jacobian, and their box would cut
a prior off.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from math import inf, isfinite
from typing import Any, NamedTuple

import numpy as np
from scipy.special import expit, log_expit

from stress_strength.families import Range
from stress_strength.families.family import as_columns
from stress_strength.margins import Weibull
from stress_strength.margins.linear_hazard import LinearHazardMargin
from stress_strength.models.coordinates import Coordinates
from stress_strength.numerics.arrays import Array


class Link(NamedTuple):
    """From an interval to the line: the logit, the log distance from its one end, or no change."""

    lower: float = -inf
    upper: float = inf

    @classmethod
    def of(cls, valid: Range) -> "Link":
        return cls(float(valid.lower), float(valid.upper))

    def within(self, lower: float, upper: float) -> "Link":
        return Link(max(self.lower, float(lower)), min(self.upper, float(upper)))

    def linked(self, value: Any) -> Array:
        if not (isfinite(self.lower) or isfinite(self.upper)):
            return np.asarray(value, float)
        above = np.log(value - self.lower) if isfinite(self.lower) else 0.0
        return np.asarray(above - (np.log(self.upper - value) if isfinite(self.upper) else 0.0))

    def value(self, x: Array) -> Array:
        if isfinite(self.lower) and isfinite(self.upper):
            return self.lower + (self.upper - self.lower) * expit(x)
        if isfinite(self.lower):
            return self.lower + np.exp(x)
        return self.upper - np.exp(-x) if isfinite(self.upper) else x

    def log_slope(self, x: Array) -> Any:
        """log d(value)/dx."""
        if isfinite(self.lower) and isfinite(self.upper):
            return np.log(self.upper - self.lower) + log_expit(x) + log_expit(-x)
        if isfinite(self.lower):
            return x
        return -x if isfinite(self.upper) else 0.0

    def converted(self, x: Array, other: "Link") -> tuple[Array, Any]:
        """The same values under the `other` link, and the log slope of that change."""
        if other == self:  # A Weibull's a may be beyond a float, though its logarithm is not.
            return x, 0.0
        found = other.linked(self.value(x))
        return found, self.log_slope(x) - other.log_slope(found)


IDENTITY, LOG = Link(), Link(0.0, inf)


def natural_links(family: Any, by_scale: bool) -> dict[str, Link]:
    """Those of the parameters' whole ranges. A Weibull's scale may stand in for its a."""
    if by_scale:
        return {"scale": LOG, "b": LOG}
    return {name: Link.of(valid) for name, valid in family.parameters.items()}


@dataclass(frozen=True)
class Linked(Coordinates):
    """One coordinate for each of the `links`. The other parameters are `fixed`."""

    links: Mapping[str, Link] = field(default_factory=dict)
    fixed: Mapping[str, float] = field(default_factory=dict)

    @property
    def estimated(self) -> tuple[str, ...]:
        return tuple(self.links)

    @property
    def by_scale(self) -> bool:
        return self.family is Weibull and "scale" in {*self.links, *self.fixed}

    @cached_property
    def bounds(self) -> Array:
        return np.outer([-inf, inf], np.ones(len(self.links)))

    def member(self, point: Array) -> Any:
        moved = dict(zip(self.links, point.T[..., None], strict=True))

        def value(name: str) -> Any:
            return self.links[name].value(moved[name]) if name in moved else self.fixed[name]

        def logarithm(name: str) -> Any:
            return moved[name] if self.links.get(name) == LOG else np.log(value(name))

        if self.by_scale:
            return Weibull.unchecked(1.0, value("b")).shifted(logarithm("scale"))
        if issubclass(self.family, LinearHazardMargin):
            others = [value(name) for name in self.family.parameters if name != "a"]
            return self.family.from_log_a(self.origin, logarithm("a"), *others)
        return self.family.unchecked(*map(value, self.family.parameters))

    def point(self, member: Any) -> Array:
        """It is infinite or NaN for a value on or beyond an end of its link."""

        def linked(name: str, link: Link) -> Array:
            if isinstance(member, LinearHazardMargin) and name in ("a", "scale"):
                own = member.log_a if name == "a" else member.coordinate_at(np.array(0.0))
                return LOG.converted(own, link)[0]
            return link.linked(member.values[list(member.parameters).index(name)])

        return as_columns(*(linked(name, link) for name, link in self.links.items()))
