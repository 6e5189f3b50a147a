"""Find the columns that go with a variable: its status, count, removals, entry, unit and group."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from stress_strength.errors import Caveat, InputError
from stress_strength.io.cells.contents import code_of, counts_rows, is_numeric, is_serial
from stress_strength.io.cells.headings import name_key, name_words, role_in, without_unit
from stress_strength.io.cells.status_words import EXACT, LEFT, MISSING, RIGHT, SURE
from stress_strength.io.cells.values import read_number
from stress_strength.io.columns.fields import Field, has_column, require_column, with_namesakes
from stress_strength.io.columns.roles import (
    Role,
    auxiliary_roles,
    codes_in,
    is_named_as_label,
    words_in,
)
from stress_strength.io.columns.status import (
    Contest,
    Status,
    check_agreement,
    found_status,
    read_status,
    repeats_with_bounds,
    spelt_kinds,
    unclear_codes,
    with_side,
)
from stress_strength.io.columns.unused import about_unused
from stress_strength.io.options import Choices, is_none
from stress_strength.io.table import InputTable
from stress_strength.text.options import option

# Where several columns hold values, a status is about the strength, or else about a lifetime.
_LIFETIMES = frozenset(["time", "life", "lifetime", "hours", "days", "cycles"])
_YEAR_OF = re.compile(r"year\s*\((.+)\)|(.+):\s*year", re.IGNORECASE)


class Grouping(NamedTuple):
    """A column of labels, or of dates of which only the year counts."""

    position: int
    by_year: bool = False


@dataclass(frozen=True)
class Source:
    """Where in a table one variable stands. `common_entry` is one entry for all of its rows."""

    field: Field
    status: Status | None = None
    count: int | None = None
    removed: int | None = None
    group: Grouping | None = None
    entry: int | None = None
    common_entry: float | None = None
    unit: int | None = None

    @property
    def auxiliary(self) -> dict[str, int]:
        """The columns that bear on the likelihood, by their options."""
        status = self.status.position if self.status else None
        found = {"status": status, "count": self.count, "removed": self.removed}
        return {k: p for k, p in (found | {"entry": self.entry}).items() if p is not None}

    @property
    def positions(self) -> set[int]:
        """Every column that the variable draws on."""
        others = self.unit, self.group.position if self.group else None
        return {*self.field.positions, *self.auxiliary.values()} | {
            position for position in others if position is not None
        }


def group_column(name: str) -> str:
    """The column in a group such as "year(date)" or "date:year"."""
    found = _YEAR_OF.fullmatch(name.strip())
    return (found[1] or found[2]).strip() if found else name


def _grouping(table: InputTable, name: str | None) -> Grouping | None:
    if name is None:
        return None
    if name in table.names or group_column(name) == name:
        return Grouping(require_column(table, name))
    return Grouping(require_column(table, group_column(name)), by_year=True)


def chosen_column(table: InputTable, name: str | None) -> int | None:
    """The column that an option names, unless it is left out or says "none"."""
    if name is None or (is_none(name) and not has_column(table, name)):
        return None
    return require_column(table, name)


def _common_entry(table: InputTable, name: str | None) -> float | None:
    return None if name is None or has_column(table, name) else read_number(name, ".")


def chosen_columns(table: InputTable, choices: Choices) -> list[int]:
    """The columns that options claim for labels, statuses, counts and entries."""
    names = [choices.status, choices.strength_status, choices.stress_status]
    names += [choices.count, choices.removed]
    names += [n for n in (choices.entry, choices.stress_entry) if _common_entry(table, n) is None]
    found = {chosen_column(table, name) for name in names}
    if group := _grouping(table, choices.group):
        found.add(group.position)
    return [position for position in found if position is not None]


def find_sources(
    table: InputTable,
    fields: Mapping[str, Field],
    choices: Choices,
    tested: list[str],
    contest: Contest | None = None,
    labels: tuple[int, ...] = (),
) -> dict[str, Source]:
    """A source for each part, and a warning for each column that is left but looks as if it counts.

    A column that names no variable, such as `status`, is about the parts that are `tested`; a count
    is about all. `labels` are columns that are in use for something else.
    """
    used = {*labels, *chosen_columns(table, choices)}
    used |= {position for field in fields.values() for position in field.positions}
    roles = {p: role for p, role in auxiliary_roles(table).items() if p not in used}
    bare = {p: role for p, role in roles.items() if not role.owner}
    sources, explained = {}, set()
    for part, field in fields.items():
        owners = _names_of(table, part, fields)
        own = {p: role for p, role in roles.items() if role.owner in owners}
        first = own | bare if part in tested else own
        statuses = _statuses(table, part, field, part in tested, choices, first, contest)
        explained |= {status.position for status in statuses}
        removed = choices.removed if part in tested or is_none(choices.removed) else None
        entry = _entry_option(part, part in tested or len(fields) == 1, choices)
        common = _common_entry(table, entry)
        entries = own | bare if len(fields) == 1 and contest is None else first
        sources[part] = Source(
            field,
            next(iter(statuses), None),
            _column_of(table, "count", choices.count, own | bare),
            _column_of(table, "removed", removed, first),
            _grouping(table, choices.group),
            _column_of(table, "entry", entry, entries) if common is None else None,
            common,
            _unit_column(table, field, own, bare, contest),
        )
        roles = {p: role for p, role in roles.items() if p not in own or role.kind == "unit"}
    used.update(*(source.positions for source in sources.values()))
    table.used |= used
    others = [p for p in table.positions if p not in used]
    for part, source in sources.items():
        sources[part] = _checked(table, source, part, choices, others)
    # What is left with an owner is about a column that is not in use.
    idle = {name_key(name) for p in others for name in (table.name(p), without_unit(table.name(p)))}
    explained |= {position for position, role in roles.items() if role.owner in idle - {""}}
    left = [position for position in others if position not in explained]
    censored = {s.field.positions[0]: s.status is not None for s in sources.values()}
    table.warnings.extend(about_unused(table, left, censored, choices))
    return sources


def _names_of(table: InputTable, part: str, fields: Mapping[str, Field]) -> set[str]:
    """What a heading may call a variable: by its part, its name, or a word that only it has."""
    field = fields[part]
    names = {name_key(name) for name in (part, field.name, field.stem)}
    others = (p for p in table.positions if p not in (*field.positions, *auxiliary_roles(table)))
    elsewhere = {word for p in others for word in name_words(table.names[p])} | set(fields)
    return (names | set(name_words(field.stem)) - elsewhere) - {""}


def _entry_option(part: str, tested: bool, choices: Choices) -> str | None:
    if part == "stress" and choices.stress_entry is not None:
        return choices.stress_entry
    return choices.entry if tested or is_none(choices.entry) else None


def _column_of(
    table: InputTable, kind: str, name: str | None, roles: Mapping[int, Role]
) -> int | None:
    if name is not None:
        return chosen_column(table, name)
    found = [p for p, role in roles.items() if role.kind == kind and not counts_rows(table, p)]
    if kind == "entry" and len(found) > 1:
        titles = " and ".join(map(table.title, found))
        raise InputError(f"{titles} may each be the entry. Choose one with {option('entry')}")
    return next(iter(found), None)


def _unit_column(
    table: InputTable,
    field: Field,
    own: Mapping[int, Role],
    bare: Mapping[int, Role],
    contest: Contest | None,
) -> int | None:
    """A column of units that names no variable is about the measurements that stand before it."""
    if named := [p for p, role in own.items() if role.kind == "unit"]:
        return named[0]
    together = set(field.positions)
    if contest and together & {*contest.strengths, contest.stress}:
        together |= {*contest.strengths, contest.stress}
    units = [p for p, role in bare.items() if role.kind == "unit"]
    for position in units:
        before = [p for p in range(position) if p in together or _is_measurement(table, p)]
        if before and before[-1] in field.positions:
            return position
        if len(units) == 1 and (not before or before[-1] in together):
            # Of two variables, the first may state another unit in its heading.
            return None if before and table.heading(field.positions[0]).endswith(")") else position
    return None


def _is_measurement(table: InputTable, position: int) -> bool:
    if position in auxiliary_roles(table) or not is_numeric(table, position):
        return False
    return not is_named_as_label(table, position) and not is_serial(table, position)


def _status_option(part: str, tested: bool, choices: Choices) -> str | None:
    if part == "stress" and choices.stress_status is not None:
        return choices.stress_status
    if tested or is_none(choices.status):
        return choices.status or (choices.strength_status if part != "stress" else None)
    return None


def _statuses(
    table: InputTable,
    part: str,
    field: Field,
    tested: bool,
    choices: Choices,
    roles: Mapping[int, Role],
    contest: Contest | None,
) -> list[Status]:
    """A variable's status, and after it any others that say the same."""
    value = choices.censored_value
    if (name := _status_option(part, tested, choices)) is not None:
        if (position := chosen_column(table, name)) is None:
            return []
        if (status := read_status(table, position, value)) is None:
            raise unclear_codes(table, position)
        return [status]

    def doubt(position: int) -> tuple[bool, ...]:
        """The plainest column first, so that a doubtful `status` is not asked about beside it."""
        role = roles[position]
        lacks_value = value is not None and code_of(value) not in codes_in(table, position)
        is_vague = role.word in ("status", "state", "censor", "censoring", "cens")
        return (
            lacks_value,
            not role.owner,
            is_vague and not _is_sure(table, position),
            not role.word,
        )

    found: list[Status] = []
    for position in sorted((p for p, role in roles.items() if role.kind == "status"), key=doubt):
        if not found:
            status = found_status(table, position, value, field.positions[0], contest)
            found += filter(None, [status])
        elif (
            (roles[position].owner or not roles[found[0].position].owner)
            and _is_sure(table, position)
            and None not in words_in(table, position)
            and (other := read_status(table, position, None))
        ):
            check_agreement(table, found[0], position, other.marked[table.sampled])
            found.append(other)
    return found


def _is_sure(table: InputTable, position: int) -> bool:
    """Whether a column's own cells speak of censoring."""
    return any(word and word.weight == SURE for word in words_in(table, position))


def _checked(
    table: InputTable, source: Source, part: str, choices: Choices, others: list[int]
) -> Source:
    """With a status that has its side, and that no other column contradicts."""
    status, values = source.status, source.field.positions
    if status is None:
        return source
    if choices.censored_value is None and _status_option(part, True, choices) is None:
        for position in (p for p in others if repeats_with_bounds(table, p, values[0])):
            kinds = spelt_kinds(table, position)
            marked = np.where(kinds == EXACT, False, status.marked[table.sampled])
            check_agreement(table, status, position, marked | np.isin(kinds, [LEFT, RIGHT]))
    status = with_side(table, status, values, choices.censored_side, others)
    if not status.marked.any():  # A status that censors nothing need not be complete.
        unmarked = (status.kinds == MISSING) & (table.text(values[0]) != "")
        if unmarked.any():
            table.warnings.append(
                Caveat(
                    "status-missing",
                    f"The {table.title(status.position)} gives no status in "
                    f"{table.in_rows(table.rows[unmarked])}, and those values were taken as they "
                    "stand. If they are censored, say so there.",
                    table.name(status.position),
                )
            )
        status = status._replace(kinds=np.full_like(status.kinds, EXACT))
    return replace(source, status=status)


def contest_in(table: InputTable) -> Contest | None:
    """The strength and the stress of a table that names both."""
    try:
        pair = with_namesakes(table, ["strength", "stress"], {})
    except InputError:
        return None
    if len(pair) < 2:
        return None
    return Contest(pair["strength"].positions[:1], pair["stress"].positions[0])


def is_tested(table: InputTable, field: Field) -> bool:
    """Whether a bare status is about this field, and not about another column of the table."""

    def is_named_so(name: str) -> bool:
        return role_in(name) == "strength" or bool(_LIFETIMES.intersection(name_words(name)))

    aside = {*field.positions, *auxiliary_roles(table)}
    others = (p for p in table.positions if p not in aside and is_numeric(table, p))
    return is_named_so(field.name) or not any(is_named_so(table.names[p]) for p in others)
