"""Read a strength and a stress from one table: side by side, in long format or as histograms."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from stress_strength.data.dataset import Dataset
from stress_strength.errors import Caveat, InputError
from stress_strength.io.cells.contents import (
    holds_seasons,
    holds_whole_numbers,
    is_numeric,
    is_spelt,
)
from stress_strength.io.cells.headings import is_unit, unit_of
from stress_strength.io.columns.assign import assign_fields
from stress_strength.io.columns.auxiliary import Source, chosen_columns, find_sources
from stress_strength.io.columns.fields import (
    Field,
    chosen_field,
    column_field,
    field_title,
    interval_fields,
)
from stress_strength.io.columns.roles import auxiliary_roles
from stress_strength.io.columns.status import Contest
from stress_strength.io.layouts.assemble import Request, assemble
from stress_strength.io.layouts.long_format import (
    Kinds,
    Matching,
    find_kinds,
    long_values,
)
from stress_strength.io.layouts.variables import (
    Draft,
    complete_rows,
    length_difference,
    own_rows,
    read_drafts,
)
from stress_strength.io.options import is_none
from stress_strength.io.table import InputTable
from stress_strength.text.escaping import quoted
from stress_strength.text.options import either, option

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
            Caveat(
                "taken-as-unpaired",
                "The two columns differ in length, so they were taken for separate samples, as "
                f"with {option('unpaired', True)}. If they are pairs, fill in the missing values.",
            )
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
            apart = either(command="with --stress-file", python="as a second table")
            raise InputError(
                f"{field_title(table, field)} holds numbers of units, which leaves one variable. "
                f"Give the stress {apart} or with {option('known_stress')}, "
                f"or choose with {option(part)}"
            )


def _read_long(
    table: InputTable, kinds: Kinds, field: Field, matchings: list[Matching], request: Request
) -> Dataset:
    choices, rows = request.choices, kinds.checked(table)
    if choices.stress_entry is not None and not is_none(choices.stress_entry):
        raise InputError(
            f"in long format one column holds the entries of both samples; name it with "
            f"{option('entry')}"
        )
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
                f"The labels in {by} pair them; if they are not pairs, add "
                f"{option('unpaired', True)}."
            )
            rows = rows | {"stress": matchings[0].stresses}
        else:
            table.warnings.append(
                Caveat(
                    "taken-as-unpaired",
                    f"The labels in {by} match only some strengths with a stress, so the samples "
                    "were taken as unpaired. If they are pairs, give each label both values.",
                )
            )
    if not paired:
        table.used -= set(labels[1:]) - draft.source.positions
    drafts = {part: _of_kind(draft.take(index), part, kinds) for part, index in rows.items()}
    if paired:
        return _paired(drafts, request)
    drop_missing = request.options.drop_missing
    drafts = {part: complete_rows({part: d}, drop_missing)[part] for part, d in drafts.items()}
    return assemble("unpaired", drafts, request)


def _of_kind(draft: Draft, part: str, kinds: Kinds) -> Draft:
    """Name the rows of one kind, which may state their unit as "Stress (ksi)" does."""
    variable = replace(draft.variable, name=part)
    if part == "stress" and draft.source.common_entry is not None:
        variable = replace(variable, entry=None)
    unit = unit_of(draft.table.cell(draft.index[0], kinds.position)) or ""
    return replace(draft, variable=variable, unit=draft.unit or (unit if is_unit(unit) else ""))


def _paired(drafts: Mapping[str, Draft], request: Request) -> Dataset:
    drafts = complete_rows(drafts, request.options.drop_missing)
    strength, stress = drafts["strength"], drafts["stress"]
    if stress.variable.removed.any():
        raise InputError(
            f"units withdrawn from the stresses have no strengths; add {option('unpaired', True)}"
        )
    shared = {"counts": "count", "groups": "group"}
    for plural, attribute in shared.items():
        first, second = (getattr(draft.variable, attribute) for draft in (strength, stress))
        if first is not None and (odd := np.flatnonzero(first != second)).size:
            raise InputError(
                f"the strength in {strength.table.in_rows(strength.rows[odd[:1]])} and the stress "
                f"in row {stress.rows[odd[0]]} are a pair, but have different {plural}. Correct "
                f"that or, if the two are separate samples, add {option('unpaired', True)}"
            )
    strength.table.warnings.extend(_sorted_apart(strength, stress))
    return assemble("paired", drafts, request)


def _sorted_apart(*drafts: Draft) -> Iterator[Caveat]:
    for draft in drafts:
        steps = np.diff(draft.variable.typical)
        if np.count_nonzero(steps) < _FEWEST_SORTED - 1 or (steps.min() < 0 < steps.max()):
            return
    names = " and ".join(quoted(draft.variable.name) for draft in drafts)
    yield Caveat(
        "sorted-pairs",
        f"Both {names} are in sorted order. If each was sorted by itself, the rows are not pairs "
        f"and this result is wrong: add {option('unpaired', True)}.",
    )


def read_histograms(table: InputTable, name: str, request: Request) -> Dataset:
    """The values are in the column `name`, and the strength's and the stress's columns count."""
    choices, classes = request.choices, chosen_field(table, name)
    try:
        parts = {"strength": choices.strength, "stress": choices.stress}
        counts = assign_fields(table, parts, classes.positions)
    except InputError:
        counts = {}
    if not _are_counts(table, counts):
        raise InputError(
            f"{option('column')} names the values where another column says strength or stress on "
            "each row, or two others count the strengths and the stresses. Otherwise choose two "
            f"columns with {option('strength')} and {option('stress')}"
        )
    statuses = "status", "strength_status", "stress_status"
    for other in (*statuses, "count", "removed", "group", "entry", "stress_entry"):
        if not is_none(getattr(choices, other) or "none"):
            raise InputError(f"{option(other)} does not apply to a table of counts")
    sources = {part: Source(classes, count=field.positions[0]) for part, field in counts.items()}
    drafts = read_drafts(table, sources, request.options.decimal, request.groups)
    for part, draft in drafts.items():
        named = replace(draft, variable=replace(draft.variable, name=counts[part].name))
        drafts |= complete_rows({part: named}, request.options.drop_missing)
    return assemble("unpaired", drafts, request)


def about_classes(table: InputTable, fields: Mapping[str, Field]) -> Iterator[Caveat]:
    """Warn of whole numbers that were taken for values, though they stand beside classes."""
    if not _are_counts(table, fields):
        return
    used = {position for field in fields.values() for position in field.positions}
    spelt = (p for p in table.positions if not is_numeric(table, p) and is_spelt(table, p))
    columns = [column_field(table, p) for p in spelt if not holds_seasons(table, p)]
    for field in (*columns, *interval_fields(table)):
        labels = table.sample(field.positions[0])
        if not used & set(field.positions) and len(set(labels)) == len(labels):
            yield Caveat(
                "count-as-values",
                "The strengths and the stresses were taken for measurements. If they are counts of "
                f"the classes in {field_title(table, field)}, give {option('column', field.name)}.",
                field.name,
            )


def _are_counts(table: InputTable, fields: Mapping[str, Field]) -> bool:
    return bool(fields) and all(
        not field.is_interval and holds_whole_numbers(table, field.positions[0])
        for field in fields.values()
    )
