"""Read a strength and a stress from one table: side by side or in long format, paired or not."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from stress_strength.data.dataset import Dataset
from stress_strength.errors import InputError
from stress_strength.io.assembly import Request, assemble
from stress_strength.io.assignment import assign_fields, spare_fields
from stress_strength.io.columns import is_numeric
from stress_strength.io.drafts import Draft, read_drafts
from stress_strength.io.fields import Field, chosen_field, field_title, named_field
from stress_strength.io.gaps import complete_rows, length_difference, own_rows
from stress_strength.io.histograms import about_classes, read_histograms
from stress_strength.io.long_format import Kinds, Matching, find_kinds, find_matchings
from stress_strength.io.roles import auxiliary_roles
from stress_strength.io.sources import chosen_columns, contest_in, find_sources
from stress_strength.io.statuses import Contest
from stress_strength.io.table import InputTable
from stress_strength.text.escaping import quoted

# Two columns of this many different values fall in one order by chance once in 60 samples.
_FEWEST_SORTED = 5


def read_pair(table: InputTable, request: Request, *, any_layout: bool = False) -> Dataset:
    """With `any_layout`, columns of unequal length are taken for unpaired samples."""
    choices = request.choices
    kinds = find_kinds(table) if choices.strength is None and choices.stress is None else None
    if kinds and (long := long_values(table, kinds, request, choices.column)):
        return _read_long(table, kinds, *long, request)
    if choices.column is not None:
        return read_histograms(table, choices.column, request)
    parts = {"strength": choices.strength, "stress": choices.stress}
    fields = assign_fields(table, parts, chosen_columns(table, choices))
    _refuse_counts_as_values(table, fields, request, any_layout)
    table.warnings.extend(about_classes(table, fields))
    contest = Contest(fields["strength"].positions[:1], fields["stress"].positions[0])
    sources = find_sources(
        table, fields, choices, ["strength"], None if choices.unpaired else contest
    )
    drafts = read_drafts(table, sources, request.options.decimal, request.groups)
    drop_missing = request.options.drop_missing
    if any_layout and not choices.unpaired and not drop_missing and length_difference(drafts) > 1:
        table.warnings.append(
            "The two columns differ in length, so they were taken for separate samples, as with "
            "--unpaired. If they are pairs, fill in the missing values."
        )
    elif not choices.unpaired:
        return _paired(drafts, request)
    drafts = {part: own_rows(draft, drop_missing) for part, draft in drafts.items()}
    return assemble("unpaired", drafts, request)


def _refuse_counts_as_values(
    table: InputTable, fields: Mapping[str, Field], request: Request, any_layout: bool
) -> None:
    """A column named count is a variable only if pairs were asked for, and are plain numbers."""
    roles, choices = auxiliary_roles(table), request.choices
    plain = all(is_numeric(table, field.positions[0]) for field in fields.values())
    for part, field in fields.items():
        unasked = getattr(choices, part) is None
        if field.positions[0] in roles and unasked and (any_layout or not plain):
            raise InputError(
                f"{field_title(table, field)} holds numbers of units, which leaves one variable. "
                f"Give the stress with --stress-file or --known-stress, or choose with --{part}"
            )


def long_values(
    table: InputTable, kinds: Kinds, request: Request, name: str | None
) -> tuple[Field, list[Matching]] | None:
    """A long table's field of values, and the labels that match its rows; None if it is wide."""
    if name is None and contest_in(table):
        return None
    field = chosen_field(table, name) if name else named_field(table, "value")
    taken = [kinds.position, *chosen_columns(table, replace(request.choices, group=None))]
    aside = {*taken, *auxiliary_roles(table), *(field.positions if field else ())}
    matchings = find_matchings(table, kinds, [p for p in table.positions if p not in aside])
    if field is not None:
        return field, matchings
    taken = [kinds.position, *chosen_columns(table, request.choices)]
    labels = [p for matching in matchings for p in matching.positions]
    spare = spare_fields(table, taken + labels, 1) or spare_fields(table, taken, 1)
    if len(spare) == 1:
        return spare[0], [m for m in matchings if spare[0].positions[0] not in m.positions]
    if len(spare_fields(table, taken, 2)) == 2:
        table.warnings.append(
            f"The {table.title(kinds.position)} says strength or stress, but was not used. If the "
            "table is in long format, name the column of values with --column."
        )
        return None
    raise InputError(
        f"{table.title(kinds.position)} says strength or stress on each row, but it is not plain "
        "which column holds the values. Name it with --column"
    )


def _read_long(
    table: InputTable, kinds: Kinds, field: Field, matchings: list[Matching], request: Request
) -> Dataset:
    choices, rows = request.choices, kinds.checked(table)
    status = choices.status or choices.strength_status or choices.stress_status
    choices = replace(choices, status=status, strength_status=None, stress_status=None)
    labels = (kinds.position, *(p for matching in matchings for p in matching.positions))
    sources = find_sources(table, {"column": field}, choices, ["column"], None, labels)
    [draft] = read_drafts(table, sources, request.options.decimal, request.groups).values()
    table.notes.append(
        f"The table is in long format: {table.title(kinds.position)} says which values in "
        f"{field_title(table, field)} are strengths and which are stresses."
    )
    paired = False
    if matchings and not choices.unpaired:
        by = " and ".join(quoted(table.name(position)) for position in matchings[0].positions)
        if paired := matchings[0].complete:
            table.notes.append(
                f"The labels in {by} pair them; if they are not pairs, add --unpaired."
            )
            rows = rows | {"stress": matchings[0].stresses}
        else:
            table.warnings.append(
                f"The labels in {by} match only some strengths with a stress, so the samples were "
                "taken as unpaired. If they are pairs, give each label both values."
            )
    drafts = {part: draft.take(index) for part, index in rows.items()}
    drafts = {p: replace(d, variable=replace(d.variable, name=p)) for p, d in drafts.items()}
    if paired:
        return _paired(drafts, request)
    drop_missing = request.options.drop_missing
    drafts = {part: complete_rows({part: d}, drop_missing)[part] for part, d in drafts.items()}
    return assemble("unpaired", drafts, request)


def _paired(drafts: Mapping[str, Draft], request: Request) -> Dataset:
    drafts = complete_rows(drafts, request.options.drop_missing)
    strength, stress = drafts["strength"], drafts["stress"]
    if stress.variable.removed.any():
        raise InputError("units withdrawn from the stresses have no strengths; add --unpaired")
    shared = {"counts": "count", "groups": "group"}
    for plural, attribute in shared.items():
        first, second = (getattr(draft.variable, attribute) for draft in (strength, stress))
        if first is not None and (odd := np.flatnonzero(first != second)).size:
            raise InputError(
                f"the strength in row {strength.rows[odd[0]]} and the stress in row "
                f"{stress.rows[odd[0]]} are a pair, but have different {plural}. Correct that or, "
                "if the two are separate samples, add --unpaired"
            )
    strength.table.warnings.extend(_sorted_apart(strength, stress))
    return assemble("paired", drafts, request)


def _sorted_apart(*drafts: Draft) -> Iterator[str]:
    for draft in drafts:
        steps = np.diff(draft.variable.typical)
        if np.count_nonzero(steps) < _FEWEST_SORTED - 1 or (steps.min() < 0 < steps.max()):
            return
    names = " and ".join(quoted(draft.variable.name) for draft in drafts)
    yield (
        f"Both {names} are in sorted order. If each was sorted by itself, the rows are not pairs "
        "and this result is wrong: add --unpaired."
    )
