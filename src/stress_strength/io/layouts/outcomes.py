"""Read a test that recorded only whether each unit passed or failed at one load."""

import re
from dataclasses import replace

import numpy as np
from numpy.dtypes import StringDType

from stress_strength.data.dataset import Dataset
from stress_strength.errors import InputError
from stress_strength.io.cells.contents import code_of, is_numeric
from stress_strength.io.cells.headings import name_key, name_words, role_in, stated_unit
from stress_strength.io.cells.status_words import EXACT, OUTCOME, TRUTHS, status_word
from stress_strength.io.cells.values import is_missing, is_number
from stress_strength.io.columns.assign import spare_fields
from stress_strength.io.columns.auxiliary import chosen_columns
from stress_strength.io.columns.fields import chosen_field
from stress_strength.io.columns.roles import auxiliary_roles
from stress_strength.io.layouts.assemble import Request, assemble
from stress_strength.io.layouts.single import read_alone
from stress_strength.io.table import InputTable
from stress_strength.text.escaping import quoted
from stress_strength.text.sentences import first_of

_PASSED = re.compile(r"pass(ed)?|ok|held|go|success|withstood|intact")
_FAILED = re.compile(r"nogo|nok|notok")


def passed(cell: str) -> bool | None:
    """What a word such as "pass", "survived" or "broke" says, or None if it is no outcome."""
    key, word = name_key(cell), status_word(cell)
    if _PASSED.fullmatch(key):
        return True
    if _FAILED.fullmatch(key):
        return False
    if word is None or word.weight != OUTCOME or re.search("cens|observed|exact|detect", key):
        return None
    return word.kind != EXACT


def _meanings(table: InputTable, position: int) -> dict[str, bool] | None:
    """Whether each cell is a pass: by its word, or as a flag under a heading such as "passed"."""
    cells = [cell for cell in table.sample(position) if not is_missing(cell)]
    heading = table.names[position]
    flag = None if {True, False} <= set(map(passed, name_words(heading))) else passed(heading)

    def meaning(cell: str) -> bool | None:
        if flag is not None and code_of(cell) in TRUTHS:
            return TRUTHS[code_of(cell)] == flag
        return passed(cell)

    known = [cell for cell in cells if meaning(cell) is not None]
    if 2 * len(known) <= len(cells):
        return None
    every = dict.fromkeys(table.text(position).tolist())
    return {cell: found for cell in every if (found := meaning(cell)) is not None}


def read_outcomes(table: InputTable, request: Request) -> Dataset | None:
    """The units' strengths, as above or below the load; or None if the table has measurements.

    Beside the outcomes there may be a column with the one load of the test. Without it the
    strengths are in multiples of that load.
    """
    choices = request.choices
    if choices.stress or choices.status or choices.strength_status or choices.unpaired:
        return None
    found = {p: meanings for p in table.positions if (meanings := _meanings(table, p))}
    if not found:
        return None
    name, others = choices.strength or choices.column, []
    if name is not None:
        found = {p: found[p] for p in chosen_field(table, name).positions if p in found}
    elif len(found) == 1:
        taken = [*found, *chosen_columns(table, choices), *_counts(table)]
        others = [p for field in spare_fields(table, taken, 1, alone=True) for p in field.positions]
    if len(found) != 1 or len(others) > 1 or (others and not _is_one_load(table, others[0])):
        return None
    [(position, meanings)] = found.items()
    cells = table.text(position).tolist()
    heading, is_guessed = table.names[position], request.options.header_row is None
    are_words = any(passed(cell) is not None for cell in meanings)
    if (
        is_guessed
        and are_words
        and not table.in_memory
        and len(name_words(heading)) == 1
        and passed(heading) is not None
    ):
        raise InputError(
            f"the heading {quoted(heading)} may be the first unit's outcome. If it is, give "
            "--header-row 0; if not, call the column result"
        )
    for index, cell in enumerate(cells):
        if cell not in meanings and not is_missing(cell):
            raise InputError(
                f"{table.place(index, position)}: {quoted(cell)} is neither a pass nor a fail"
            )

    load = table.cell(0, others[0]) if others else "1"
    spelt = [f"{'>' if meanings[c] else '<'}{load}" if c in meanings else "" for c in cells]
    columns = list(table.columns)
    columns[position] = np.array(spelt, StringDType())
    own = replace(table, columns=columns, floats=None, used=table.used | set(others))
    own.notes.append(_note(table, position, meanings, others))
    as_values = replace(choices, strength=str(position + 1), column=None, status="none")
    request = replace(request, choices=as_values)
    draft = read_alone(own, "strength", request)
    dataset = assemble("known-stress", {"strength": draft}, request)
    unit = stated_unit(table.heading(others[0])) if others else None
    test_load = float(draft.variable.typical[0]) if others else np.nan
    return replace(dataset, test_load=test_load, unit=unit)


def _counts(table: InputTable) -> list[int]:
    return [position for position, role in auxiliary_roles(table).items() if role.kind == "count"]


def _is_one_load(table: InputTable, position: int) -> bool:
    cells = set(table.text(position).tolist())
    is_constant = len(cells) == 1 and is_numeric(table, position) and is_number(cells.pop())
    return is_constant and role_in(table.names[position]) == "stress"


def _note(table: InputTable, position: int, meanings: dict[str, bool], loads: list[int]) -> str:
    said = [
        f"{first_of(cells, 5)} {verb}"
        for is_pass, verb in ((True, "held"), (False, "failed"))
        if (cells := [quoted(cell) for cell in meanings if meanings[cell] == is_pass])
    ]
    load = f"the load in {table.title(loads[0])}" if loads else "the load of the test"
    return f"The {table.title(position)} says who withstood {load}: {'; '.join(said)}."
