"""Read systems: a row for each component, or a row for each system as the paper prints them."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

import numpy as np

from stress_strength.data.dataset import Dataset, Variable
from stress_strength.errors import Caveat, InputError
from stress_strength.io.cells.contents import is_numeric
from stress_strength.io.cells.headings import matching, name_key, without_unit
from stress_strength.io.cells.labels import Labels
from stress_strength.io.columns.auxiliary import Source, find_sources, group_column
from stress_strength.io.columns.fields import (
    Field,
    chosen_field,
    column_field,
    describe_columns,
    named_field,
    only_one,
    require_column,
    with_namesakes,
)
from stress_strength.io.columns.status import RIGHT, Contest
from stress_strength.io.files.sheet import unsaved_formulas
from stress_strength.io.layouts.assemble import Request, assemble
from stress_strength.io.layouts.variables import Draft, complete_rows, read_drafts
from stress_strength.io.options import Choices, is_none
from stress_strength.io.table import InputTable
from stress_strength.numerics.arrays import Array
from stress_strength.text.escaping import quoted
from stress_strength.text.options import option


def read_systems(table: InputTable, request: Request) -> Dataset:
    choices = request.choices
    if wide := wide_fields(table, choices):
        return _read_wide(table, wide, request)
    if found := component_fields(table, choices):
        return read_components(table, *found, request)
    if table.unsaved:
        raise InputError(unsaved_formulas(table.unsaved))
    said = (
        "systems need a row for each component, with the columns system, x1, x2 and stress; or "
        "system, z and stress for minima; or system, strength and stress for plain components; "
        f"{describe_columns(table)}. With a row for each system, the columns are X1_1 to X1_k, "
        "X2_1 to X2_k and T; or Z_1 to Z_k and T; or strength_1 to strength_k and stress"
    )
    if table.in_memory:
        said += ". Give other columns by name, as x1=, x2=, z=, strength=, stress= and system="
    raise InputError(said)


def _read_wide(table: InputTable, fields: dict[str, Field], request: Request) -> Dataset:
    choices = request.choices
    if any(
        name and not is_none(name)
        for name in (choices.status, choices.strength_status, choices.removed)
    ):
        raise InputError(
            "with a row for each system, a status or a removal does not say which component it is "
            "about. Write censored values as >0.5, or use a row for each component"
        )
    if choices.entry and not is_none(choices.entry):
        raise InputError(
            f"{option('entry')} means left truncation, which is not supported for systems"
        )
    sources = find_sources(table, fields, choices, [])
    drafts = read_drafts(table, sources, request.options.decimal, request.groups)
    parts = next(parts for parts in LAYOUTS if f"{parts[0]}_1" in fields)
    columns = [[name for name in fields if name.startswith(f"{part}_")] for part in parts]
    # A system is smaller than the others if its last components are left out altogether.
    absent = np.all([[drafts[name].absent for name in names] for names in columns], axis=0)
    beyond = np.logical_and.accumulate(absent[::-1])[::-1] & ~absent[0]
    for names in columns:
        for name, unfilled in zip(names, beyond, strict=True):
            drafts[name].gaps[drafts[name].title] &= ~unfilled
    drafts = complete_rows(drafts, request.options.drop_missing)
    there = ~beyond.T[drafts["stress"].index]
    variables = {}
    for part, names in zip(parts, columns, strict=True):
        lower = np.transpose([drafts[name].variable.lower for name in names])[there]
        upper = np.transpose([drafts[name].variable.upper for name in names])[there]
        variables[part] = Variable.between(part, lower, upper)
    variables["stress"] = drafts["stress"].variable
    size = len(beyond) if there.all() else f"up to {len(beyond)}"
    table.notes.append(f"Each row is a system of {size} components.")
    filled = {name: draft.take(~np.isnan(draft.variable.lower)) for name, draft in drafts.items()}
    filled = {name: draft for name, draft in filled.items() if draft.index.size}
    return assemble("system", filled, request, variables, there.sum(axis=1))


# The parts of a component: its two elements, the weaker of the two, or its one strength.
PLAIN = ("strength",)
LAYOUTS = ("x1", "x2"), ("z",), PLAIN


def holds_systems(table: InputTable) -> bool:
    """Whether the columns have the very names of systems whose components have two elements."""
    if matching("system", table.names) and named_field(table, "stress"):
        return any(all(named_field(table, part) for part in parts) for parts in LAYOUTS[:2])
    wide = wide_fields(table, Choices())
    return wide is not None and "strength_1" not in wide


def holds_plain_systems(table: InputTable, choices: Choices) -> bool:
    """Whether the rows are components that each have one strength, and share a system's stress.

    A table of pairs may have a column `system` too: to name each row, or as the label of a group.
    """
    if choices.unpaired or choices.column is not None:
        return False
    if not matching("system", table.names, loosely=True) or not any(table.names):
        return False
    found = None
    with suppress(InputError):
        found = component_fields(table, choices)
    if found is None or "strength" not in found[1]:
        return False
    position, fields = found
    if choices.group is not None and matching(group_column(choices.group), [table.name(position)]):
        return False
    labels, stresses = table.head(position), table.head(fields["stress"].positions[0])
    systems, loads = set(labels), set(zip(labels, stresses, strict=True))
    # One system with two stresses is more likely a slip than a sign of pairs.
    return (
        len(systems) > 1 and len(loads) < 1.2 * len(systems) and len(labels) >= 1.5 * len(systems)
    )


def _fields(table: InputTable, parts: tuple[str, ...], choices: Choices) -> dict[str, Field] | None:
    names = {part: getattr(choices, part) for part in (*parts, "stress")}
    chosen = {part: chosen_field(table, name) for part, name in names.items() if name is not None}
    found = with_namesakes(table, names, chosen)
    if "stress" not in found and (paper := named_field(table, "t")):
        found["stress"] = paper
    return {part: found[part] for part in names} if len(found) == len(names) else None


def component_fields(table: InputTable, choices: Choices) -> tuple[int, dict[str, Field]] | None:
    filled = [position for position in table.positions if any(table.sample(position))]
    chosen = [parts for parts in LAYOUTS if any(getattr(choices, part) for part in parts)]
    for parts in chosen or LAYOUTS:
        if not any(table.names) and len(filled) == len(parts) + 2:
            names = (*parts, "stress")
            said = f"The file has no header, so was read as system, {', '.join(names)}."
            table.warnings.append(Caveat("no-header", said))
            fields = (column_field(table, position) for position in filled[1:])
            return filled[0], dict(zip(names, fields, strict=True))
        if found := _fields(table, parts, choices):
            if choices.system is not None:
                return require_column(table, choices.system), found
            used = {position for field in found.values() for position in field.positions}
            labels = [p for p in matching("system", table.names, loosely=True) if p not in used]
            labels = [p for p in labels if is_numeric(table, p)] or labels
            if (position := only_one(labels, "system")) is not None:
                return position, found
    return None


def wide_fields(table: InputTable, choices: Choices) -> dict[str, Field] | None:
    """Parts such as "x1_3", in the order of the components, and then the stress."""
    if choices.x1 or choices.z or choices.strength or choices.system:
        return None
    keys = [name_key(without_unit(name)) for name in table.names]
    for parts in LAYOUTS:
        size = sum(bool(re.fullmatch(rf"{parts[0]}\d+", key)) for key in keys)
        wanted = [(part, j) for j in range(1, size + 1) for part in parts]
        if size > 1 and all(f"{part}{j}" in keys for part, j in wanted):
            stress = _fields(table, (), choices)
            fields = {f"{p}_{j}": column_field(table, keys.index(f"{p}{j}")) for p, j in wanted}
            return fields | stress if stress else None
    return None


_MOST_COMPONENTS = 1000


def read_components(
    table: InputTable, position: int, fields: dict[str, Field], request: Request
) -> Dataset:
    strengths = [part for part in fields if part != "stress"]
    contest = Contest([fields[p].positions[0] for p in strengths], fields["stress"].positions[0])
    sources = find_sources(table, fields, request.choices, strengths, contest, (position,))
    if position in table.unsaved:
        raise InputError(unsaved_formulas({position: table.unsaved[position]}))
    owners = Labels().read(table, position)
    if request.choices.count is None:
        sources = _without_system_sizes(table, sources, owners)
    drafts = read_drafts(table, sources, request.options.decimal, request.groups)
    drafts["stress"].gaps[table.title(position)] = owners[drafts["stress"].index] < 0
    drafts = complete_rows(drafts, request.options.drop_missing)
    _check_shared_status(drafts, request.choices)
    stress = drafts["stress"]
    _, firsts, owners = np.unique(owners[stress.index], return_index=True, return_inverse=True)
    _check_shared(stress, firsts[owners], position)
    variables, owners = _one_row_each({part: drafts[part].variable for part in strengths}, owners)
    order = np.argsort(owners, kind="stable")
    variables = {part: variable.take(order) for part, variable in variables.items()}
    each = stress.variable.take(firsts)
    variables["stress"] = replace(each, count=np.ones(len(firsts), int), removed=0 * each.removed)
    return assemble("system", drafts, request, variables, np.bincount(owners))


def _without_system_sizes(
    table: InputTable, sources: dict[str, Source], owners: Array
) -> dict[str, Source]:
    """A count that repeats the number of a system's rows may be its size, and not a weight."""
    position = sources["stress"].count
    sizes = np.bincount(owners + 1)[owners + 1].astype(str).tolist()
    if position is None or table.text(position).tolist() != sizes:
        return sources
    table.warnings.append(
        Caveat(
            "unused-count",
            f"The {table.title(position)} repeats each system's size, and was not used. If each "
            f"row stands for that many components, give {option('count', table.name(position))}.",
            table.name(position),
        )
    )
    table.used.remove(position)
    return {part: replace(source, count=None) for part, source in sources.items()}


def _check_shared_status(drafts: Mapping[str, Draft], choices: Choices) -> None:
    """One status for both elements is plain only where a test stopped both at one value."""
    if "x1" not in drafts or choices.status or choices.strength_status:
        return
    first, second = drafts["x1"], drafts["x2"]
    status, other = first.source.status, second.source.status
    if status and other and status.position == other.position:
        apart = first.variable.lower != second.variable.lower
        if (apart & (status.kinds[first.index] == RIGHT)).any():
            raise InputError(
                f"{first.table.title(status.position)} does not say which element is censored. "
                "Use the columns x1_status and x2_status, or cells such as >0.5; if it is about "
                f"both, name it with {option('status')}"
            )


def _check_shared(stress: Draft, firsts: Array, label: int) -> None:
    table, variable, source = stress.table, stress.variable, stress.source
    shared = [
        ("stresses", end, source.field.positions[0]) for end in (variable.lower, variable.upper)
    ]
    if variable.group is not None and source.group is not None:
        shared.append(("groups", variable.group, source.group.position))
    for plural, values, position in shared:
        if (differing := np.flatnonzero(values != values[firsts])).size:
            rows = stress.index[[firsts[differing[0]], differing[0]]]
            found = (
                f"{quoted(table.cell(i, position))} in {table.in_rows([table.rows[i]])}"
                for i in rows
            )
            raise InputError(
                f"system {quoted(table.cell(rows[0], label))} has two different "
                f"{plural}: {' and '.join(found)}. All components of a system share theirs; "
                "correct it, or give the two systems different names"
            )


def _one_row_each(
    strengths: Mapping[str, Variable], owners: Array
) -> tuple[dict[str, Variable], Array]:
    """Repeat the counted components, and add the withdrawn, which outlasted their row's failure."""
    first = next(iter(strengths.values()))
    total = first.count + first.removed
    if total.max(initial=0) > 1 and np.bincount(owners, total).max() > _MOST_COMPONENTS:
        raise InputError(
            f"the counts give a system over {_MOST_COMPONENTS:,} components, which is the limit. "
            "In this layout a count is a number of components, and not of systems"
        )
    rows = np.repeat(np.arange(len(total)), total)
    withdrawn = np.arange(len(rows)) - (np.cumsum(total) - total)[rows] >= first.count[rows]
    reached = np.min([variable.last_seen for variable in strengths.values()], axis=0)[rows]
    return {
        part: Variable.between(
            variable.name,
            np.where(withdrawn, reached, variable.lower[rows]),
            np.where(withdrawn, np.inf, variable.upper[rows]),
        )
        for part, variable in strengths.items()
    }, owners[rows]
