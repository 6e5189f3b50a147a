"""Read systems from a row for each component."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from stress_strength.data.dataset import Dataset, Variable
from stress_strength.errors import InputError
from stress_strength.io.assembly import Request, assemble
from stress_strength.io.drafts import Draft, read_drafts
from stress_strength.io.fields import Field
from stress_strength.io.gaps import complete_rows
from stress_strength.io.labels import Labels
from stress_strength.io.options import Choices
from stress_strength.io.sheets import unsaved_formulas
from stress_strength.io.sources import Source, find_sources
from stress_strength.io.statuses import RIGHT, Contest
from stress_strength.io.table import InputTable
from stress_strength.numerics.arrays import Array
from stress_strength.text.escaping import quoted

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
        f"The {table.title(position)} repeats each system's size, and was not used. If each row "
        f"stands for that many components, give --count {quoted(table.name(position))}."
    )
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
                "both, name it with --status"
            )


def _check_shared(stress: Draft, firsts: Array, label: int) -> None:
    table, variable, source = stress.table, stress.variable, stress.source
    shared = [
        ("stresses", end, source.field.positions[0]) for end in (variable.lower, variable.upper)
    ]
    if variable.group is not None and source.group is not None:
        shared.append(("groups", variable.group, source.group))
    for plural, values, position in shared:
        if (differing := np.flatnonzero(values != values[firsts])).size:
            rows = stress.index[[firsts[differing[0]], differing[0]]]
            found = (f"{quoted(table.cell(i, position))} in row {table.rows[i]}" for i in rows)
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
