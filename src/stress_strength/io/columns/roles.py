"""Tell the columns that are no measurements: statuses, counts, entries, units and labels.

A heading proposes a role, and the cells must fit it. A status needs no such heading, if its cells
or a legend show what it is.
"""

import re
from collections import defaultdict
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from stress_strength.io.cells.contents import (
    code_of,
    counts_rows,
    holds_whole_numbers,
    is_numeric,
    is_serial,
    is_spelt,
    present_cells,
    sampled_numbers,
)
from stress_strength.io.cells.headings import (
    STRENGTH_NAMES,
    STRESS_NAMES,
    is_unit,
    name_key,
    name_words,
    without_unit,
)
from stress_strength.io.cells.status_words import (
    EXACT,
    LEFT,
    OUTCOME,
    RIGHT,
    SURE,
    WEAK,
    Word,
    flag_word,
    legend_in,
    status_word,
)
from stress_strength.io.table import InputTable

_KINDS = {
    # Programs disagree on what 0 and 1 mean under these.
    **dict.fromkeys(["status", "state", "censor", "censoring", "cens"], "status"),
    **dict.fromkeys(["count", "qty"], "count"),
    **{word: word for word in ("removed", "lower", "upper")},
}
_PARTS = frozenset([*STRENGTH_NAMES, *STRESS_NAMES, "x1", "x2", "z"])
_MOST_CODES = 4
_ENTRY = re.compile(r"(left|l)?trunc(ation|ated)?|entry|enter(ed)?|entry(time|age)")
_BESIDE_ENTRY = frozenset(
    ["time", "age", "at", "of", "on", "left", "lower", "delayed", "late", "study", "value", "point"]
) | {"level", "limit", "threshold"}
# Under these, F and C or left and right are what the heading says.
_NOT_A_STATUS = frozenset(
    ["side", "hand", "leg", "arm", "wing", "position", "location", "direction", "orientation"]
) | {"grade", "class", "size", "season", "sex", "scale", "unit", "units", "condition", "polarity"}
# R and pandas write row labels with no name.
_LABELS = frozenset(["id", "index", "no", "row", "unnamed0", "rowname", "rownames"])
_NUMBERED = frozenset(
    ["specimen", "serial", "rowid", "batch", "lot", "year", "season", "date", "system"]
)
_ITEMS = frozenset(
    ["sample", "coupon", "test", "run", "trial", "part", "item", "unit", "obs", "sn"]
)


class Role(NamedTuple):
    """The column `loss_failed` has the kind "status", the word "failed" and the owner "loss".

    A column that is known only by its cells has no word, and one that names no variable no owner.
    """

    kind: str
    word: str
    owner: str


def named_role(name: str) -> Role | None:
    """The role in a name, whatever the column holds."""
    words = name_words(without_unit(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", name)))
    if name.startswith("<"):
        words = ("below", *words)
    if words[:1] == ("is",):
        words = words[1:]
    if words == ("number", "in", "state"):  # As Weibull++ calls a count.
        return Role("count", "count", "")
    if len(words) > 1 and words[-1] in ("bound", "end") and words[-2] in ("lower", "upper"):
        words = words[:-1]
    if len(words) > 1 and words[-1] in ("flag", "indicator", "code"):
        words = words[:-1]
    if entry := next(filter(_ENTRY.fullmatch, words), None):
        rest = (word for word in words if word != entry and word not in _BESIDE_ENTRY)
        return Role("entry", entry, "".join(rest))
    if words and words[-1] in _KINDS:
        return Role(_KINDS[words[-1]], words[-1], "".join(words[:-1]))
    for start in range(len(words)):
        if flag_word(words[start:]):
            return Role("status", "".join(words[start:]), "".join(words[:start]))
    if words and words[0] in ("lower", "upper"):
        return Role(words[0], words[0], "".join(words[1:]))
    return None


_FOUND: WeakKeyDictionary[InputTable, dict[int, Role]] = WeakKeyDictionary()


def auxiliary_roles(table: InputTable) -> dict[int, Role]:
    """The columns that say something of a variable, and are not themselves one."""
    if table not in _FOUND:
        _FOUND[table] = _with_neighbours_as_owners(table, _roles(table))
    return _FOUND[table]


def _roles(table: InputTable) -> dict[int, Role]:
    named = {p: role for p in table.positions if (role := named_role(table.names[p]))}
    owners = {"", *_PARTS, *(name_key(without_unit(name)) for name in table.names)}
    owners |= {name_key(name) for name in table.names}
    owners |= {role.owner for role in named.values() if role.kind == "lower"}
    roles = {}
    for position in table.positions:
        role = named.get(position)
        if role and role.kind == "entry" and _is_word_of_another(table, position, role.owner):
            owners.add(role.owner)  # As "entry load" is beside "failure load".
        if role and role.owner in owners and _fits(table, position, role):
            roles[position] = role
        elif _shows_a_status(table, position):
            roles[position] = Role("status", "", _owner_named_in(table, position))
        elif _holds_units(table, position):
            roles[position] = Role("unit", "", _owner_named_in(table, position))
    return roles


def _is_word_of_another(table: InputTable, position: int, word: str) -> bool:
    return any(word in name_words(table.names[p]) for p in table.positions if p != position)


def _fits(table: InputTable, position: int, role: Role) -> bool:
    if role.kind in ("count", "removed"):
        return holds_whole_numbers(table, position)
    if role.kind == "entry":
        return _may_be_entries(table, position, role)
    if role.kind != "status":
        return False
    if not is_numeric(table, position):
        return not is_spelt(table, position)
    # "Observed" may be a measurement, and "event" may number the events.
    codes = codes_in(table, position)
    if role.word in _KINDS or role.word == "censored":
        return len(codes) <= _MOST_CODES
    return codes <= {"0", "1"}


def _may_be_entries(table: InputTable, position: int, role: Role) -> bool:
    """An "entry" may number the rows or date them, and "truncated" may be a flag."""
    if counts_rows(table, position) or is_serial(table, position):
        return False
    if role.word.endswith("ed") and codes_in(table, position) <= {"0", "1"}:
        return False
    cells = table.sample(position)
    return is_numeric(table, position) or is_spelt(table, position) or not any(cells)


def codes_in(table: InputTable, position: int) -> set[str]:
    """The different codes in a column's sample."""
    return set(map(code_of, set(present_cells(table, position))))


def words_in(table: InputTable, position: int) -> list[Word | None]:
    """What each different cell of a column of text says as a status."""
    if is_numeric(table, position):
        return []
    return list(map(status_word, set(present_cells(table, position))))


def _shows_a_status(table: InputTable, position: int) -> bool:
    """Whether a column's cells, or the legend to its codes, are those of a status and no other."""
    legend = legend_in(table.heading(position))
    if legend and len(codes_in(table, position) - legend.keys()) <= 1:
        words = list(legend.values())
        if any(word and word.weight == SURE for word in words):
            return True
        if len(words) == 1:
            return words[0] is not None and words[0].weight == OUTCOME
    else:
        words = words_in(table, position)
    known = [word for word in words if word]
    kinds, weight = {word.kind for word in known}, max((w.weight for w in known), default=WEAK)
    if len(known) < len(words) or not kinds - {EXACT}:
        return False
    if weight == SURE:
        return True
    if _NOT_A_STATUS.intersection(name_words(table.names[position])):
        return EXACT in kinds and any(code.startswith("fail") for code in codes_in(table, position))
    marks_some = weight == OUTCOME and not all(table.sample(position))
    return EXACT in kinds or {LEFT, RIGHT} <= kinds or marks_some


def _holds_units(table: InputTable, position: int) -> bool:
    """Single letters, such as N and K, are more often labels."""
    if is_numeric(table, position):
        return False
    cells = set(present_cells(table, position))
    if not cells or not all(is_unit(cell) and cell[0] not in "([" for cell in cells):
        return False
    named = {"unit", "units", "uom"}.intersection(name_words(table.names[position]))
    return bool(named and cells <= set("NVhms%")) or max(map(len, cells)) > (1 if named else 2)


def _owner_named_in(table: InputTable, position: int) -> str:
    """The variable in a heading such as "Stress qualifier"."""
    words = name_words(without_unit(table.names[position]))
    runs = {"".join(words[i:j]) for j in range(len(words) + 1) for i in range(j)}
    others = {name_key(without_unit(name)) for name in table.names} - {"".join(words)}
    return max(sorted(runs & (others | _PARTS)), key=len, default="")


def _with_neighbours_as_owners(table: InputTable, roles: dict[int, Role]) -> dict[int, Role]:
    """Where a heading such as "Qualifier" recurs, each is about the values beside it."""
    alike = defaultdict(list)
    for position, role in roles.items():
        if not role.owner:
            alike[role.kind, name_key(table.names[position]).rstrip("0123456789")].append(position)
    for (kind, _), positions in alike.items():
        for step in (-1, 1) if len(positions) > 1 and kind in ("status", "unit") else ():
            beside = [position + step for position in positions]
            if all(
                p in table.positions and p not in roles and is_numeric(table, p) for p in beside
            ):
                for position, other in zip(positions, beside, strict=True):
                    roles[position] = roles[position]._replace(owner=name_key(table.name(other)))
                break
    return roles


def is_named_as_label(table: InputTable, position: int) -> bool:
    """Whether a column's heading says that its numbers name the specimens."""
    name = table.names[position]
    words, key = name_words(name), name_key(name)
    if key in _NUMBERED:
        return True
    if any(table.names) and not name:
        return counts_rows(table, position)
    if key in _ITEMS:  # A "sample" may be measured, but then its values have no order.
        values = sampled_numbers(table, position)
        return holds_whole_numbers(table, position) and bool((np.diff(values) >= 0).all())
    # A "specimen number" is a label, and a "Brinell number" a hardness.
    of_an_item = words[1:] == ("number",) and words[0] in _ITEMS | _NUMBERED
    is_an_id = name.endswith("#") or key in _LABELS or words[-1:] in (("id",), ("no",), ("nr",))
    return (of_an_item or is_an_id) and holds_whole_numbers(table, position)


def is_likely_label(table: InputTable, position: int) -> bool:
    """Whether a column should be passed over, if the values can be found without it."""
    return name_key(table.names[position]) in _LABELS | _NUMBERED or counts_rows(table, position)
