"""Data as they were read: plain arrays, with their layout and an account of the reading."""

from dataclasses import dataclass, field, replace
from typing import Literal, Self

import numpy as np

from stress_strength.errors import Caveat
from stress_strength.numerics.arrays import Array
from stress_strength.text.escaping import quoted

Layout = Literal["single", "paired", "unpaired", "known-stress", "known-strength", "system"]


@dataclass(frozen=True)
class Variable:
    """One variable's rows. Each value lies between `lower` and `upper`.

    The two are equal for an exact value, and an open end is infinite. A row stands for `count`
    units, and `removed` more were withdrawn there. `group` numbers the rows' groups from 0, and a
    number means the same group in every variable of a data set. `name` is the column's own.

    A row's units were recorded only because they exceeded its `entry` (left truncation), which is
    -inf where there is no such threshold. No `lower` is below its entry.
    """

    name: str
    lower: Array
    upper: Array
    count: Array
    removed: Array
    group: Array | None = None
    entry: Array | None = None

    @classmethod
    def between(cls, name: str, lower: Array, upper: Array) -> Self:
        """A variable whose rows each stand for one unit."""
        return cls(name, lower, upper, np.ones(len(lower), int), np.zeros(len(lower), int))

    def take(self, rows: Array) -> Self:
        """The rows that an index or a mask chooses."""
        return replace(
            self,
            lower=self.lower[rows],
            upper=self.upper[rows],
            count=self.count[rows],
            removed=self.removed[rows],
            group=None if self.group is None else self.group[rows],
            entry=None if self.entry is None else self.entry[rows],
        )

    def unfolded(self) -> Self:
        """With each withdrawal as a right-censored row, after the others, and no count of 0."""
        if self.count.all() and not self.removed.any():
            return self
        at, own = np.flatnonzero(self.removed), np.flatnonzero(self.count)
        rows = self.take(np.r_[own, at])
        return replace(
            rows,
            lower=np.r_[self.lower[own], self.last_seen[at]],
            upper=np.r_[self.upper[own], np.full(len(at), np.inf)],
            count=np.r_[self.count[own], self.removed[at]],
            removed=0 * rows.removed,
        )

    @property
    def exact(self) -> Array:
        """Marks the rows whose value is known exactly."""
        return self.lower == self.upper

    @property
    def size(self) -> int:
        """The number of units, those withdrawn included."""
        return int(self.count.sum() + self.removed.sum())

    @property
    def censored(self) -> int:
        """The number of units whose value is not known exactly."""
        return self.size - int(self.count[self.exact].sum())

    @property
    def is_plain(self) -> bool:
        """Whether each row is one unit with an exact value, and none is truncated."""
        if self.entry is not None:
            return False
        return bool(self.exact.all() and (self.count == 1).all() and not self.removed.any())

    @property
    def last_seen(self) -> Array:
        """Where each row's `removed` units were withdrawn: its upper end, unless that is open."""
        return np.where(np.isfinite(self.upper), self.upper, self.lower)

    @property
    def typical(self) -> Array:
        """A number for each row: its value, the middle of its interval, or its one finite end."""
        lower = np.where(np.isfinite(self.lower), self.lower, self.upper)
        return np.where(self.exact, lower, lower / 2 + self.last_seen / 2)


@dataclass(frozen=True)
class Dataset:
    """The variables of one study, by the part that they play.

    | `layout` | Parts |
    |---|---|
    | single | "column" |
    | paired | "strength" and "stress", row by row, with the same counts and groups |
    | unpaired | "strength" and "stress", each with its own rows |
    | known-stress | "strength" |
    | known-strength | "stress" |
    | system | "x1" and "x2", "z" or "strength", with a row for each component; "stress" |

    The components lie system after system, and `components` says how many each system has. The
    stress has a row for each system, and holds the systems' counts and groups.

    `auxiliary` names the columns that gave statuses, counts and entries, by their options, and
    `unused_columns` those that played no part. `notes` are sentences that say how the data were
    read, and `warnings` say what may be amiss. `unit` is the one that the table states, and
    `checksums` has the SHA-256 of each file by its name. A test of passes and fails has a
    `test_load`, which is NaN if the table does not state it.
    """

    layout: Layout
    variables: dict[str, Variable]
    components: Array | None = None
    auxiliary: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    warnings: list[Caveat] = field(default_factory=list)
    unused_columns: list[str] = field(default_factory=list)
    unit: str | None = None
    checksums: dict[str, str] = field(default_factory=dict)
    test_load: float | None = None

    @property
    def names(self) -> dict[str, str]:
        """Each variable's own name, by its part."""
        return {part: variable.name for part, variable in self.variables.items()}

    @property
    def sizes(self) -> dict[str, int]:
        """The number of units in which each variable was seen, counts included."""
        return {part: variable.size for part, variable in self.weighted.items()}

    @property
    def censored(self) -> dict[str, int]:
        """How many of those values are not known exactly."""
        return {part: variable.censored for part, variable in self.weighted.items()}

    @property
    def weighted(self) -> dict[str, Variable]:
        """The variables, with a system's count on each of its components."""
        if self.components is None:
            return self.variables
        counts = np.repeat(self.variables["stress"].count, self.components)
        return {
            part: variable if part == "stress" else replace(variable, count=counts)
            for part, variable in self.variables.items()
        }

    @property
    def n(self) -> int:
        """The number of independent units: values, pairs or systems."""
        if self.layout == "system":
            return self.sizes["stress"]
        return (sum if self.layout == "unpaired" else max)(self.sizes.values())

    @property
    def account(self) -> list[str]:
        """Sentences that say how the data were read, and how much of them is censored."""
        censored = [
            f"Of the {variable.size:,} values of {quoted(variable.name, 60)}, "
            f"{variable.censored:,} {'is' if variable.censored == 1 else 'are'} censored."
            for variable in self.weighted.values()
            if variable.censored and self.test_load is None
        ]
        return [*self.notes, *censored]

    @property
    def grouped(self) -> bool:
        """Whether any rows were put in groups."""
        return any(variable.group is not None for variable in self.variables.values())

    @property
    def truncated(self) -> bool:
        """Whether any variable has entries."""
        return any(variable.entry is not None for variable in self.variables.values())

    @property
    def is_plain(self) -> bool:
        """Whether nothing is censored, counted or truncated."""
        return all(variable.is_plain for variable in self.variables.values())
