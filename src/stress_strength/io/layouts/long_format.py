"""Tables with one column of values, beside a column that says "strength" or "stress"."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from stress_strength.errors import Caveat, InputError
from stress_strength.io.cells.contents import is_numeric, present_cells
from stress_strength.io.cells.headings import STRENGTH_NAMES, STRESS_NAMES, name_key, without_unit
from stress_strength.io.cells.labels import Labels
from stress_strength.io.columns.assign import spare_fields
from stress_strength.io.columns.auxiliary import chosen_columns, contest_in
from stress_strength.io.columns.fields import Field, chosen_field, named_field
from stress_strength.io.columns.roles import auxiliary_roles
from stress_strength.io.layouts.assemble import Request
from stress_strength.io.table import InputTable
from stress_strength.numerics.arrays import Array
from stress_strength.text.escaping import quoted
from stress_strength.text.options import option

_PARTS = {
    **dict.fromkeys([*STRENGTH_NAMES, "strengths", "capacities"], "strength"),
    **dict.fromkeys([*STRESS_NAMES, "stresses", "loads"], "stress"),
}


class Kinds(NamedTuple):
    """The column that says what each row is, and the places of each part's rows.

    `odd` is the place of the first row that says neither, if there is one.
    """

    position: int
    rows: dict[str, Array]
    odd: int | None

    def checked(self, table: InputTable) -> dict[str, Array]:
        if self.odd is not None:
            raise InputError(
                f"{table.place(self.odd, self.position)}: "
                f"{quoted(table.cell(self.odd, self.position))} is neither strength nor stress, "
                "as the column's other cells are. Correct it"
            )
        return self.rows


class Matching(NamedTuple):
    """Labels that no part has twice. `stresses` has the stress's place for each strength, or -1."""

    positions: tuple[int, ...]
    stresses: Array
    complete: bool


def part_named(cell: str) -> str | None:
    """The part, "strength" or "stress", that a word stands for."""
    return _PARTS.get(name_key(without_unit(cell)))


def find_kinds(table: InputTable) -> Kinds | None:
    """The column that says on each row whether it is a strength or a stress, if one does."""
    for position in (p for p in table.positions if not table.holds_numbers(p)):
        present = present_cells(table, position)
        naming = {cell for cell in set(present) if not cell[0].isdigit() and part_named(cell)}
        if 2 * sum(cell in naming for cell in present) <= len(present):
            continue
        cells = table.text(position).tolist()
        meanings = {cell: part_named(cell) or "" for cell in set(cells)}
        parts = np.array([meanings[cell] for cell in cells])
        rows = {part: np.flatnonzero(parts == part) for part in ("strength", "stress")}
        if all(found.size for found in rows.values()):
            return Kinds(position, rows, int(np.argmax(parts == "")) if "" in parts else None)
    return None


def find_matchings(table: InputTable, kinds: Kinds, free: list[int]) -> list[Matching]:
    """The columns whose labels match most strengths with one stress each, the complete first."""
    codes = {position: Labels().read(table, position, quietly=True) for position in free}
    found = [_matching((position,), codes[position], kinds) for position in free]
    # A specimen's number may start again in each batch.
    repeating = [p for p in free if not is_numeric(table, p) or 2 * codes[p].max() < len(codes[p])]
    if not any(found) and len(repeating) > 1:
        joint = np.unique([codes[p] for p in repeating], axis=1, return_inverse=True)[1]
        found = [_matching(tuple(repeating), joint.ravel(), kinds)]
    return sorted(filter(None, found), key=lambda matching: not matching.complete)


def _matching(positions: tuple[int, ...], codes: Array, kinds: Kinds) -> Matching | None:
    strengths, stresses = (codes[rows] for rows in kinds.rows.values())
    if codes.min() < 0 or max(np.bincount(strengths).max(), np.bincount(stresses).max()) > 1:
        return None
    partner = np.full(codes.max() + 1, -1)
    partner[stresses] = kinds.rows["stress"]
    matched = np.sum(partner[strengths] >= 0)
    if 2 * matched <= min(len(strengths), len(stresses)):
        return None
    return Matching(positions, partner[strengths], matched == len(strengths) == len(stresses))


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
            Caveat(
                "long-format-unused",
                f"The {table.title(kinds.position)} says strength or stress, but was not used. If "
                f"the table is in long format, name the column of values with {option('column')}.",
                table.name(kinds.position),
            )
        )
        return None
    raise InputError(
        f"{table.title(kinds.position)} says strength or stress on each row, but it is not plain "
        f"which column holds the values. Name it with {option('column')}"
    )
