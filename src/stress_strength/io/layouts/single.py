"""Read one variable from a table: for a margin, a known stress or strength, or one of two files."""

from collections.abc import Iterator

from stress_strength.errors import Caveat
from stress_strength.io.columns.assign import assign_fields, choosing
from stress_strength.io.columns.auxiliary import chosen_columns, contest_in, find_sources, is_tested
from stress_strength.io.columns.fields import (
    Field,
    field_title,
    has_column,
    interval_fields,
    named_field,
)
from stress_strength.io.layouts.assemble import Request
from stress_strength.io.layouts.long_format import find_kinds, long_values, part_named
from stress_strength.io.layouts.variables import Draft, complete_rows, own_rows, read_drafts
from stress_strength.io.table import InputTable


def read_alone(table: InputTable, part: str, request: Request) -> Draft:
    """The variable that plays `part`: "column", "strength" or "stress"."""
    choices, options = request.choices, request.options
    name = getattr(choices, part) or choices.column
    kinds = find_kinds(table)
    kind = part if part != "column" else part_named(name or "")
    if name is not None and has_column(table, name) and part == "column":
        kind = None
    values = name if kind in (part, None) else None
    long = long_values(table, kinds, request, values) if kinds else None
    labels: tuple[int, ...]
    if kinds and long and kind:
        field, labels = long[0], (kinds.position,)
    else:
        field, labels = assign_fields(table, {part: name}, chosen_columns(table, choices))[part], ()
    table.warnings.extend(_lone_end(table, field, part))
    tested = [part] if is_tested(table, field) or choices.status or choices.removed else []
    contest = contest_in(table) if len(table.positions) > len(field.positions) else None
    sources = find_sources(table, {part: field}, choices, tested, contest, labels)
    draft = read_drafts(table, sources, options.decimal, request.groups)[part]
    if kinds and long and kind:
        table.notes.append(
            f"Only the rows of the {kind} were read, by {table.title(kinds.position)}."
        )
        draft = draft.take(kinds.checked(table)[kind])
    elif kinds and long:
        table.warnings.append(
            Caveat(
                "kinds-pooled",
                f"The {table.title(kinds.position)} tells strengths from stresses, but all rows "
                f"were fitted together. For one kind, give {choosing(part, 'strength')} or "
                f"{choosing(part, 'stress')}.",
                table.name(kinds.position),
            )
        )
    for other, plural in ("stress", "stresses"), ("strength", "strengths"):
        if part not in ("column", other) and (own := named_field(table, other, field.positions)):
            said = f"The table's own column of {plural} was not used."
            table.warnings.append(Caveat("unused-sample", said, own.name))
    if _is_the_shorter_sample(draft):
        return own_rows(draft, options.drop_missing)
    return complete_rows({part: draft}, options.drop_missing)[part]


def _lone_end(table: InputTable, field: Field, part: str) -> Iterator[Caveat]:
    for interval in interval_fields(table):
        if set(field.positions) < set(interval.positions):
            yield Caveat(
                "unused-end",
                f"Only one of the {field_title(table, interval)} was used. If they are the ends of "
                f"intervals, give {choosing(part, interval.name)}.",
                field.name,
            )


def _is_the_shorter_sample(draft: Draft) -> bool:
    """Whether a column stops two rows or more before the other variable of its table does."""
    table, length = draft.table, int((~draft.absent).sum())
    if not 0 < length < len(draft.absent) - 1 or draft.absent[:length].any():
        return False
    contest = contest_in(table)
    if contest is None or draft.source.status or len(draft.index) < len(table.rows):
        return False
    table.notes.append(f"The {draft.title} ends at {table.in_rows([draft.rows[length - 1]])}.")
    return True
