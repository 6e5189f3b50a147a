"""A model: named parts, the names of their parameters, and a rule for R."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from stress_strength.copulas import Copula, Independence
from stress_strength.errors import InputError
from stress_strength.families import POSITIVE, PROBABILITY, Range
from stress_strength.families.family import as_columns
from stress_strength.margins import Margin, Weibull
from stress_strength.margins.consistency import require_consistent
from stress_strength.models.coordinates import Constrained, Coordinates, Limits
from stress_strength.models.joint import Joint
from stress_strength.models.known import KnownModel
from stress_strength.models.sample import MINIMUM, Sample
from stress_strength.numerics.arrays import Array
from stress_strength.numerics.quadrature import QUICK, Probability

COPULA = "copula"


class Derived(NamedTuple):
    """A further quantity to estimate, such as a margin's median, as a column for a batch."""

    valid: Range
    function: Callable[[Joint], Any]


@dataclass(frozen=True)
class Model:
    """`parts` are the margins to estimate, by their variables' names, and last the `COPULA`.

    A parameter is called like "stress.b", unless `renamed` says otherwise. Those of one name share
    a coordinate, as do those that `tied` links. Each of the `rules` turns the parts' members into
    a `KnownModel`, whose reliability is a quantity of that name. `known` margins are not estimated.
    A system has `s_of_k`.
    """

    parts: Mapping[str, Coordinates]
    joined: tuple[str, ...] = ()
    on_survival: bool = False
    rules: Mapping[str, Callable[[Joint], KnownModel]] = field(default_factory=dict)
    renamed: Mapping[str, str] = field(default_factory=dict)
    tied: Mapping[str, str] = field(default_factory=dict)
    known: Mapping[str, Margin] = field(default_factory=dict)
    derived: Mapping[str, Derived] = field(default_factory=dict)
    s_of_k: tuple[int, int] | None = None

    @property
    def is_system(self) -> bool:
        return self.s_of_k is not None

    @property
    def stress_shares(self) -> bool:
        """Whether the stress has a parameter in common with a strength."""
        return "stress" in self.parts and ("stress",) not in self.tied_groups(self.margins)

    @property
    def has_separate_shape(self) -> bool:
        """Whether this is a Weibull system whose stress has a shape of its own."""
        return self.is_system and self.is_all_weibull and not self.stress_shares

    @property
    def is_all_weibull(self) -> bool:
        return "stress" in self.parts and all(
            self.parts[name].family is Weibull for name in self.margins
        )

    @property
    def margins(self) -> tuple[str, ...]:
        return tuple(name for name in self.parts if name != COPULA)

    def label(self, part: str, parameter: str) -> str:
        """A lone margin's parameters keep their own names, and a copula's do if those are free."""
        full = f"{part}.{parameter}"
        bare = part == COPULA or not (self.joined or self.is_system)
        taken = parameter in (*self.renamed.values(), *self.rules)
        return self.renamed.get(full, parameter if bare and not taken else full)

    def shared_label(self, part: str, parameter: str) -> str:
        """The one label of a parameter and of all that are tied to it."""
        label = self.label(part, parameter)
        return self.tied.get(label, label)

    def _ordered(self, labels: Collection[str]) -> tuple[str, ...]:
        return tuple(dict.fromkeys([*(n for n in self.renamed.values() if n in labels), *labels]))

    @cached_property
    def _owners(self) -> dict[str, tuple[str, str]]:
        owners = {
            self.label(part, name): (part, name)
            for part, coordinates in self.parts.items()
            for name in coordinates.family.parameters
        }
        return {label: owners[label] for label in self._ordered(owners)}

    @property
    def names(self) -> tuple[str, ...]:
        """All parameters, fixed ones too."""
        return tuple(self._owners)

    @cached_property
    def estimated(self) -> tuple[str, ...]:
        """The parameter that each column of a point stands for."""
        parts = self.parts.items()
        return self._ordered(
            [self.shared_label(p, name) for p, own in parts for name in own.estimated]
        )

    @cached_property
    def columns(self) -> dict[str, Array]:
        return {
            part: np.array(
                [self.estimated.index(self.shared_label(part, n)) for n in c.estimated], int
            )
            for part, c in self.parts.items()
        }

    @cached_property
    def is_of_copula(self) -> Array:
        """For each column of a point, whether it belongs to the copula."""
        return np.bincount(self.columns[COPULA], minlength=len(self.estimated)) > 0

    @cached_property
    def ranges(self) -> dict[str, Range]:
        """The name and range of each of the `quantities`."""
        own = {n: self.parts[p].family.parameters[key] for n, (p, key) in self._owners.items()}
        derived = {name: each.valid for name, each in self.derived.items()}
        return own | derived | dict.fromkeys(self.rules, PROBABILITY)

    @cached_property
    def bounds(self) -> Array:
        return self.join({part: coordinates.bounds for part, coordinates in self.parts.items()})

    def on_bound(self, point: Array) -> Array:
        return (point <= self.bounds[0]) | (point >= self.bounds[1])

    def constrained(self, limits: Limits, fixed: Mapping[str, float]) -> "Model":
        """With some parameters kept within `limits` and some `fixed`, by their names."""

        def own(part: str, given: Mapping[str, Any]) -> dict[str, Any]:
            shared = {self.tied.get(label, label): value for label, value in given.items()}
            keys = {n: self.shared_label(part, n) for n in (*self.parts[part].estimated, "scale")}
            return {name: shared[key] for name, key in keys.items() if key in shared}

        parts = dict(self.parts)
        for group in self.tied_groups(self.parts):
            if any(own(part, {**limits, **fixed}) for part in group):
                for part in group:
                    old = parts[part]
                    box = {**getattr(old, "limits", {}), **own(part, limits)}
                    parts[part] = Constrained(old.family, old.origin, box, own(part, fixed))
        return replace(self, parts=parts)

    def sharing(self, names: Collection[str]) -> "Model":
        """With each of these parameters common to all the margins.

        A Weibull's b is a coordinate of its own. Other parameters need coordinates that are.
        """
        parts, tied = dict(self.parts), dict(self.tied)
        for name in names:
            keys = self._keys_of(name)
            first, *others = (self.label(part, key) for part, key in keys.items())
            tied |= {label: first for label in others if label != first}
            if all(parts[part].family is Weibull and key == "b" for part, key in keys.items()):
                continue
            for part, key in keys.items():
                old = parts[part]
                limits = {**getattr(old, "limits", {})}
                if old.family is Weibull and key == "a":  # Otherwise its scale would stand in.
                    limits["a"] = (0.0, np.inf)
                parts[part] = Constrained(old.family, old.origin, limits)
        return replace(self, parts=parts, tied=tied)

    def _keys_of(self, name: str) -> dict[str, str]:
        """What each margin calls the parameter `name`, which all must have in the same range."""
        if len(self.margins) < 2:
            raise InputError(f"only one margin is estimated, so none can share {name!r}; fix it")
        keys, ranges = {}, set()
        for part in self.margins:
            family = self.parts[part].family
            own = dict(family.parameters)
            if family is Weibull:
                own |= {"shape": own["b"], "scale": POSITIVE}
            if name not in own:
                raise InputError(
                    f"cannot share {name!r}: the parameters of the {family.name} margin are "
                    f"{', '.join(own)}"
                )
            keys[part] = "b" if family is Weibull and name == "shape" else name
            ranges.add((own[name].lower, own[name].upper, own[name].closed))
        if len(ranges) > 1:
            raise InputError(f"cannot share {name!r}: its range differs between the margins")
        return keys

    def tied_groups(self, parts: Collection[str]) -> list[tuple[str, ...]]:
        """These parts, in groups that share a coordinate."""
        own = {part: set(self.columns[part]) for part in parts}
        groups = (tuple(b for b in own if a == b or own[a] & own[b]) for a in own)
        return list(dict.fromkeys(groups))

    def only(self, *margins: str) -> "Model":
        """The model of these margins on their own."""
        parts = {name: self.parts[name] for name in margins} | {COPULA: Coordinates(Independence)}
        return replace(self, parts=parts, rules={}, derived={})

    def split(self, point: Array) -> dict[str, Array]:
        return {part: point[:, columns] for part, columns in self.columns.items()}

    def join(self, blocks: Mapping[str, Array]) -> Array:
        """One array from each part's columns. A shared column takes the smaller value."""
        joined = np.full((max(map(len, blocks.values())), len(self.estimated)), np.inf)
        for part, block in blocks.items():
            joined[:, self.columns[part]] = np.minimum(joined[:, self.columns[part]], block)
        return joined

    def at(self, point: Array) -> Joint:
        members = {part: self.parts[part].member(own) for part, own in self.split(point).items()}
        copula = members.pop(COPULA)
        return Joint({**members, **self.known}, copula, self.joined, self.on_survival)

    def point(self, joint: Joint) -> Array:
        members = {**joint.margins, COPULA: joint.copula}
        return self.join({part: own.point(members[part]) for part, own in self.parts.items()})

    def typical(self, sample: Sample) -> dict[str, Array]:
        """For each margin, the coordinates in `sample` that say most about it."""
        return {name: typical(sample, name, self.parts[name].family) for name in self.margins}

    def scales(self, point: Array, typical: Mapping[str, Array]) -> Array:
        """Natural step lengths. Strong dependence narrows the margins'."""
        own = self.split(point)
        narrowing = narrowing_by(self.parts[COPULA].member(own[COPULA]))
        blocks = {name: self.parts[name].scales(own[name], t) for name, t in typical.items()}
        blocks = {name: block * narrowing for name, block in blocks.items()}
        return self.join(blocks | {COPULA: np.ones_like(own[COPULA])})

    def parameters(self, point: Array) -> Array:
        return self.plain_quantities(point)[:, : len(self.names)]

    def plain_quantities(self, point: Array) -> Array:
        """The parameters, and then the derived quantities."""
        joint = self.at(point)
        members = {**joint.margins, COPULA: joint.copula}
        own = {p: dict(zip(m.parameters, m.values, strict=True)) for p, m in members.items()}
        values = [own[part][name] for part, name in self._owners.values()]
        values += [each.function(joint) for each in self.derived.values()]
        return as_columns(np.zeros(len(point)), *values)[:, 1:]

    def probabilities(self, point: Array, tolerance: float = QUICK) -> tuple[Probability, ...]:
        known = (rule(self.at(point)) for rule in self.rules.values())
        return tuple(each.integrate(len(point), tolerance) for each in known)

    def quantities(self, point: Array, tolerance: float = QUICK) -> Array:
        """All that gets an estimate and an interval, with the probabilities last."""
        values = [p.value for p in self.probabilities(point, tolerance)]
        return np.column_stack([self.plain_quantities(point), *values])


def typical(sample: Sample, margin: str, family: type[Margin]) -> Array:
    """A margin's own values as its coordinates, or else the minima in which it has a part."""
    variable = margin if margin in sample.variables else MINIMUM
    return sample[variable].on_scale(family.positive).typical


def parts_around(
    sample: Sample, margins: Mapping[str, type[Margin]], copula: type[Copula] = Independence
) -> dict[str, Coordinates]:
    """Coordinates for samples in the region of `sample`, where a user's formulas must hold."""
    parts = {}
    for name, family in margins.items():
        require_consistent(family, t := typical(sample, name, family))
        parts[name] = Coordinates(family, family.origin(t))
    return parts | {COPULA: Coordinates(copula)}


def margin_model(family: type[Margin], sample: Sample) -> Model:
    """The sample's one variable on its own."""
    return Model(parts_around(sample, {sample.variables[0]: family}))


def narrowing_by(copula: Copula) -> Array | float:
    """Near 1 for weak dependence, and small where the density is a narrow ridge."""
    if not copula.parameters:
        return 1.0
    half = np.log([[0.5]])
    return np.exp(-np.clip(np.nan_to_num(copula.log_density_at(half, half)), 0, 7) / 2)
