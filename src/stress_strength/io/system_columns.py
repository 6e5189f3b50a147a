"""Find the columns of systems, in either layout."""

import re

from stress_strength.io.assignment import with_namesakes
from stress_strength.io.columns import is_numeric, only_one, require_column
from stress_strength.io.fields import Field, chosen_field, column_field, named_field
from stress_strength.io.names import matching, name_key, without_unit
from stress_strength.io.options import Choices
from stress_strength.io.table import InputTable

LAYOUTS = ("x1", "x2"), ("z",)


def holds_systems(table: InputTable) -> bool:
    """Whether the columns have the very names of one of the layouts of systems."""
    if matching("system", table.names) and named_field(table, "stress"):
        return any(all(named_field(table, part) for part in parts) for parts in LAYOUTS)
    return wide_fields(table, Choices()) is not None


def _fields(table: InputTable, parts: tuple[str, ...], choices: Choices) -> dict[str, Field] | None:
    names = {part: getattr(choices, part) for part in (*parts, "stress")}
    chosen = {part: chosen_field(table, name) for part, name in names.items() if name is not None}
    found = with_namesakes(table, names, chosen)
    if "stress" not in found and (paper := named_field(table, "t")):
        found["stress"] = paper
    return {part: found[part] for part in names} if len(found) == len(names) else None


def component_fields(table: InputTable, choices: Choices) -> tuple[int, dict[str, Field]] | None:
    filled = [position for position in table.positions if any(table.sample(position))]
    for parts in LAYOUTS[choices.z is not None :]:
        if not any(table.names) and len(filled) == len(parts) + 2:
            names = (*parts, "stress")
            table.warnings.append(
                f"The file has no header, so was read as system, {', '.join(names)}."
            )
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
    if choices.x1 or choices.z or choices.system:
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
