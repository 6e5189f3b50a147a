"""What a column's name says that it is: a status, a count, or the end of an interval."""

from typing import NamedTuple

from stress_strength.io.cells.contents import (
    code_of,
    holds_whole_numbers,
    is_numeric,
    present_cells,
)
from stress_strength.io.cells.headings import (
    STRENGTH_NAMES,
    STRESS_NAMES,
    name_key,
    name_words,
    without_unit,
)
from stress_strength.io.table import InputTable

# Under these names a 1 means that the value is censored, or that it is exact.
CENSORED_FLAGS = frozenset(["censored", "suspended"])
EXACT_FLAGS = frozenset(["failed", "event", "observed"])
_KINDS = {
    **dict.fromkeys(["status", "state", *CENSORED_FLAGS, *EXACT_FLAGS], "status"),
    **dict.fromkeys(["count", "qty"], "count"),
    **{word: word for word in ("removed", "lower", "upper")},
}
_PARTS = frozenset([*STRENGTH_NAMES, *STRESS_NAMES, "x1", "x2", "z"])
_MOST_CODES = 4


class Role(NamedTuple):
    """The column `loss_failed` has the kind "status", the word "failed" and the owner "loss"."""

    kind: str
    word: str
    owner: str


def named_role(name: str) -> Role | None:
    """The role in a name, whatever the column holds. A bare name has the owner ""."""
    words = name_words(without_unit(name))
    if words[:1] == ("is",):
        words = words[1:]
    if len(words) > 1 and words[-1] in ("bound", "end") and words[-2] in ("lower", "upper"):
        words = words[:-1]
    if words and words[-1] in _KINDS:
        return Role(_KINDS[words[-1]], words[-1], "".join(words[:-1]))
    if words and words[0] in ("lower", "upper"):
        return Role(words[0], words[0], "".join(words[1:]))
    return None


def auxiliary_roles(table: InputTable) -> dict[int, Role]:
    """The columns that tell the status or the count of a variable, and are not themselves one."""
    roles = {p: role for p in table.positions if (role := named_role(table.names[p]))}
    owners = {"", *_PARTS, *(name_key(without_unit(name)) for name in table.names)}
    owners |= {name_key(name) for name in table.names}
    owners |= {role.owner for role in roles.values() if role.kind == "lower"}
    return {
        position: role
        for position, role in roles.items()
        if role.owner in owners and _fits(table, position, role)
    }


def _fits(table: InputTable, position: int, role: Role) -> bool:
    if role.kind in ("count", "removed"):
        return holds_whole_numbers(table, position)
    if role.kind != "status":
        return False
    if not is_numeric(table, position):
        return True
    # "Observed" may be a measurement, and "event" may number the events.
    codes = set(map(code_of, present_cells(table, position)))
    return len(codes) <= _MOST_CODES if role.word in ("status", "state") else codes <= {"0", "1"}
