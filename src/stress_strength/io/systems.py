"""Read systems: a row for each component, or a row for each system as the paper prints them."""

import numpy as np

from stress_strength.data.dataset import Dataset, Variable
from stress_strength.errors import InputError
from stress_strength.io.assembly import Request, assemble
from stress_strength.io.columns import describe_columns
from stress_strength.io.drafts import read_drafts
from stress_strength.io.fields import Field
from stress_strength.io.gaps import complete_rows
from stress_strength.io.sheets import unsaved_formulas
from stress_strength.io.sources import find_sources
from stress_strength.io.system_columns import LAYOUTS, component_fields, wide_fields
from stress_strength.io.system_rows import read_components
from stress_strength.io.table import InputTable


def read_systems(table: InputTable, request: Request) -> Dataset:
    choices = request.choices
    if wide := wide_fields(table, choices):
        return _read_wide(table, wide, request)
    if found := component_fields(table, choices):
        return read_components(table, *found, request)
    if table.unsaved:
        raise InputError(unsaved_formulas(table.unsaved))
    raise InputError(
        "systems need a row for each component, with the columns system, x1, x2 and stress, or "
        f"system, z and stress for minima; {describe_columns(table)}. With a row for each system, "
        "the columns are X1_1 to X1_k, X2_1 to X2_k and T, or Z_1 to Z_k and T"
        + ". Give other columns by name, as x1=, x2=, z=, stress= and system="
        * table.in_memory
    )


def _read_wide(table: InputTable, fields: dict[str, Field], request: Request) -> Dataset:
    choices = request.choices
    if any(
        name and name.lower() != "none"
        for name in (choices.status, choices.strength_status, choices.removed)
    ):
        raise InputError(
            "with a row for each system, a status or a removal does not say which component it is "
            "about. Write censored values as >0.5, or use a row for each component"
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
    table.notes.append(
        f"Each row is a system of {'up to ' * (not there.all())}{len(beyond)} components."
    )
    filled = {name: draft.take(~np.isnan(draft.variable.lower)) for name, draft in drafts.items()}
    filled = {name: draft for name, draft in filled.items() if draft.index.size}
    return assemble("system", filled, request, variables, there.sum(axis=1))
