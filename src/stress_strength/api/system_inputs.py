"""Systems' data, as one row for each system or one for each component."""

from typing import Any, NamedTuple

import numpy as np

from stress_strength.api import inputs
from stress_strength.errors import InputError
from stress_strength.numerics.arrays import Array


class Systems(NamedTuple):
    """Strengths lie system after system; `sizes` says how many each has."""

    strengths: dict[str, Array]
    stress: Array
    sizes: Array
    groups: Array | None


def gather(data: Any, given: dict[str, Any], group: Any) -> Systems:
    """`given` holds x1, x2, z, stress and system: arrays, column names or None."""
    if data is not None:
        if not inputs.is_table(data):
            raise InputError("data must be a table; pass arrays by name, as x1=, x2=, z=, stress=")
        implied = {"stress", "system"}
        if given["z"] is None:
            implied |= {"x1", "x2"}
        if given["x1"] is None and not {"x1", "x2"} <= set(inputs.column_names(data)):
            implied |= {"z"}
        present = implied.intersection(inputs.column_names(data))
        given = given | {name: name for name in present if given[name] is None}
    columns = {n: inputs.column(n, value, data) for n, value in given.items() if value is not None}
    names: list[str] = [name for name in ("x1", "x2", "z") if name in columns]
    if names not in (["x1", "x2"], ["z"]) or "stress" not in columns:
        got = ", ".join(columns) or "none of them"
        raise InputError(f"give stress, and either x1 and x2 or their minima z; got {got}")
    group = inputs.column("group", group, data)
    inputs.check_aligned(**columns, group=group)
    stress = inputs.numbers("stress", columns["stress"])
    if "system" in columns:
        strengths = {name: inputs.numbers(name, columns[name]) for name in names}
        return _by_component(strengths, stress, columns["system"], group)
    return _by_system({n: inputs.numbers(n, columns[n], (1, 2)) for n in names}, stress, group)


def _by_system(strengths: dict[str, Array], stress: Array, group: Any) -> Systems:
    shapes = {values.shape for values in strengths.values()}
    shape = min(shapes)
    if len(shapes) > 1 or len(shape) != 2 or shape[0] != len(stress):
        raise InputError(
            f"{' and '.join(strengths)} must have the shape ({len(stress)}, k), a row for each "
            f"stress; got {' and '.join(map(str, shapes))}. With a row for each component, "
            "also give system="
        )
    groups = None if group is None else inputs.group_numbers(group, len(stress))
    return Systems(strengths, stress, np.full(*shape), groups)


def _by_component(strengths: dict[str, Array], stress: Array, system: Any, group: Any) -> Systems:
    owner, labels = inputs.label_numbers("system", system)
    for name, values in (strengths | {"stress": stress}).items():
        inputs.check_length(name, values, "system", len(owner))
    first_rows = np.unique(owner, return_index=True)[1]

    def one_each(plural: str, values: Array) -> Array:
        odd = np.flatnonzero(values != values[first_rows][owner])
        if odd.size:
            raise InputError(
                f"system {labels[owner[odd[0]]]!r} has two different {plural}, at positions "
                f"{first_rows[owner[odd[0]]]} and {odd[0]} (counting from 0); all components of "
                "one system share theirs"
            )
        return values[first_rows]

    groups = None if group is None else one_each("groups", inputs.group_numbers(group, len(owner)))
    order = np.argsort(owner, kind="stable")
    ordered = {name: values[order] for name, values in strengths.items()}
    return Systems(ordered, one_each("stresses", stress), np.bincount(owner), groups)
