"""Find the columns that go with each variable: its status, its count, its removals, its group."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from stress_strength.errors import InputError
from stress_strength.io.cells.contents import counts_rows, is_numeric
from stress_strength.io.cells.headings import STRENGTH_NAMES, name_key, name_words
from stress_strength.io.columns.fields import Field, has_column, require_column, with_namesakes
from stress_strength.io.columns.roles import Role, auxiliary_roles
from stress_strength.io.columns.status import EXACT, MISSING, Contest, Status, read_status
from stress_strength.io.columns.unused import overlooked_columns
from stress_strength.io.options import Choices
from stress_strength.io.table import InputTable, listed_rows
from stress_strength.text.escaping import quoted

# Where several columns hold values, a status is about the one whose name has such a word.
_TESTED = frozenset([*STRENGTH_NAMES, "time", "life", "lifetime", "hours", "days", "cycles"])


@dataclass(frozen=True)
class Source:
    """Where in a table one variable stands."""

    field: Field
    status: Status | None = None
    count: int | None = None
    removed: int | None = None
    group: int | None = None


def chosen_column(table: InputTable, name: str | None) -> int | None:
    """The column that an option names, unless it is left out or says "none"."""
    if name is None or (name.lower() == "none" and not has_column(table, name)):
        return None
    return require_column(table, name)


def chosen_columns(table: InputTable, choices: Choices) -> list[int]:
    """The columns that options claim for labels, statuses and counts."""
    names = choices.status, choices.strength_status, choices.stress_status, choices.count
    found = [chosen_column(table, name) for name in (*names, choices.removed)]
    found += [require_column(table, choices.group)] if choices.group is not None else []
    return list({position for position in found if position is not None})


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
    group = None if choices.group is None else require_column(table, choices.group)
    sources = {}
    for part, field in fields.items():
        owners = {name_key(name) for name in (part, field.name, field.stem)} - {""}
        own = {p: role for p, role in roles.items() if role.owner in owners}
        bare = {p: role for p, role in roles.items() if not role.owner}
        first = own | (bare if part in tested else {})
        count = _counting(table, "count", choices.count, own | bare)
        removed = _counting(table, "removed", choices.removed if part in tested else None, first)
        if part not in tested and (choices.removed or "").lower() == "none":
            removed = None
        status = _status(table, part, part in tested, choices, first, contest)
        sources[part] = Source(field, status, count, removed, group)
        used |= {p for p in (count, removed, status and status.position) if p is not None}
        roles = {p: role for p, role in roles.items() if p not in own}
    # What is left with an owner is about a column that is not in use.
    unused = {name_key(table.names[p].split("(")[0]) for p in table.positions if p not in used}
    used |= {position for position, role in roles.items() if role.owner in unused - {""}}
    table.warnings.extend(overlooked_columns(table, used, choices))
    return {part: _without_idle_status(table, source) for part, source in sources.items()}


def _counting(
    table: InputTable, kind: str, name: str | None, roles: Mapping[int, Role]
) -> int | None:
    if name is not None:
        return chosen_column(table, name)
    found = (p for p, role in roles.items() if role.kind == kind and not counts_rows(table, p))
    return next(found, None)


def _status(
    table: InputTable,
    part: str,
    tested: bool,
    choices: Choices,
    roles: Mapping[int, Role],
    contest: Contest | None,
) -> Status | None:
    name = choices.stress_status if part == "stress" else None
    if name is None and (tested or (choices.status or "").lower() == "none"):
        name = choices.status or (choices.strength_status if part != "stress" else None)
    if name is not None:
        position = chosen_column(table, name)
        value = choices.censored_value
        return None if position is None else read_status(table, position, value, True, None)
    # The plainest name first, so that a doubtful `status` is not asked about beside `censored`.
    found = [p for p, role in roles.items() if role.kind == "status"]
    found.sort(key=lambda p: (not roles[p].owner, roles[p].word in ("status", "state")))
    statuses = (read_status(table, p, choices.censored_value, False, contest) for p in found)
    return next(filter(None, statuses), None)


def _without_idle_status(table: InputTable, source: Source) -> Source:
    """A status that censors nothing need not be complete."""
    status = source.status
    if status and ((status.kinds == EXACT) | (status.kinds == MISSING)).all():
        unmarked = (status.kinds == MISSING) & (table.text(source.field.positions[0]) != "")
        if unmarked.any():
            table.warnings.append(
                f"The {table.title(status.position)} gives no status in "
                f"{listed_rows(table.rows[unmarked])}, and those values were taken as they stand. "
                "If they are censored, say so there."
            )
        return replace(source, status=status._replace(kinds=status.kinds * 0 + EXACT))
    return source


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
    if _TESTED.intersection(name_words(field.name)):
        return True
    aside = {*field.positions, *auxiliary_roles(table)}
    others = (position for position in table.positions if position not in aside)
    return not any(
        _TESTED.intersection(name_words(table.names[p])) and is_numeric(table, p) for p in others
    )


def check_censored_value(value: str | None, used: bool) -> None:
    """Refuse a value that marks nothing, since it is most likely a slip."""
    if value is not None and not used:
        raise InputError(
            f"--censored-value is {quoted(value)}, but no status column holds that. "
            "Name the column with --status, or check the value"
        )
