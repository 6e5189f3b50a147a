"""Name the columns that were not used, and warn of those that could change the answer."""

import re
from collections.abc import Collection, Iterator, Mapping

import numpy as np

from stress_strength.errors import Caveat
from stress_strength.io.cells.contents import (
    holds_whole_numbers,
    is_numeric,
    is_serial,
    present_cells,
    sampled_numbers,
)
from stress_strength.io.cells.headings import name_key, name_words, without_unit
from stress_strength.io.cells.status_words import EXACT, OUTCOME, TRUTHS, legend_in, status_word
from stress_strength.io.columns.roles import codes_in, words_in
from stress_strength.io.columns.status import repeats_with_bounds
from stress_strength.io.options import Choices
from stress_strength.io.table import InputTable
from stress_strength.text.escaping import quoted
from stress_strength.text.options import option

_COUNT_WORDS = frozenset(
    ["count", "counts", "qty", "quantity", "frequency", "freq", "multiplicity", "weights", "cases"]
)
_COUNT_NAMES = frozenset(["n", "number", "num", "units", "weight", "wt", "specimens", "failures"])
_REMOVAL_WORDS = frozenset(
    ["removed", "removals", "withdrawn", "withdrawals", "suspensions", "survivors", "runouts"]
)
_STATUS_WORDS = frozenset(
    ["status", "censored", "censor", "censoring", "cens", "suspended", "runout", "survived"]
)
_OUTCOME_WORDS = frozenset(["failed", "failure", "fail", "event", "observed", "broke", "broken"])
_EARLIER = re.compile(r"proof|burn|screen|preload|entry|trunc|start|begin|initial|inspect|^from$")
_VALIDITY = re.compile(r"(in)?valid|exclu(de|ded|sion)|outlier|discard(ed)?|reject(ed)?|omit(ted)?")
_MOST_CODES = 4


def unused_names(table: InputTable) -> list[str]:
    """The columns that played no part. One with neither a name nor a cell is not a column."""
    left = (position for position in table.positions if position not in table.used)
    return [table.name(p) for p in left if table.names[p] or any(table.sample(p))]


def about_unused(
    table: InputTable, positions: Collection[int], values: Mapping[int, bool], choices: Choices
) -> Iterator[Caveat]:
    """A warning for each column that looks as if it counts.

    `values` has each variable's column, and whether it has a status. A user who has named a column
    of some kind, or "none", needs no more advice on that kind.
    """
    has_said = any([choices.status, choices.strength_status, choices.stress_status])
    for position in positions:
        name = table.name(position)
        unused, argument = f"The {table.title(position)} was not used.", _argument(table, position)
        words = set(name_words(table.names[position]))
        if words & _REMOVAL_WORDS and holds_whole_numbers(table, position):
            if choices.removed is None:
                yield Caveat(
                    "unused-removals",
                    f"{unused} If it says how many units were withdrawn at each row, give "
                    f"{option('removed', argument)}; if not, {option('removed', 'none')}.",
                    name,
                )
        elif looks_like_count(table, position):
            if choices.count is None:
                yield Caveat(
                    "unused-count",
                    f"{unused} If it says how many units each row stands for, give "
                    f"{option('count', argument)}; if not, {option('count', 'none')}.",
                    name,
                )
        elif words & {"truncation", "truncated", "trunc"} and words & {"right", "upper"}:
            said = f"{unused} Right truncation is not supported, so the fit does not allow for it."
            yield Caveat("unused-entry", said, name)
        elif any(_precedes(table, position, other) for other in values):
            if choices.entry is None:
                yield Caveat(
                    "unused-entry",
                    f"{unused} If each unit was recorded only because it exceeded this value, as "
                    f"after a proof load, give {option('entry', argument)}; if not, "
                    f"{option('entry', 'none')}. If the value is known only to lie above it, name "
                    "the two columns as FROM..TO.",
                    name,
                )
        elif any(map(_VALIDITY.fullmatch, words | codes_in(table, position))):
            if len(set(table.sample(position))) > 1:
                yield Caveat(
                    "unused-exclusions",
                    f"{unused} It seems to mark rows as not valid, but every row was taken for "
                    "data. Delete the rows that should not count.",
                    name,
                )
        elif any(not has and repeats_with_bounds(table, position, p) for p, has in values.items()):
            yield Caveat(
                "unused-bounds",
                f"{unused} It repeats the values, but gives some of them as bounds. If those are "
                f"censored, choose {quoted(name)} for the values.",
                name,
            )
        elif not has_said and (
            looks_like_status(table, position)
            or any(not has and _marks_an_end(table, position, p) for p, has in values.items())
        ):
            yield Caveat(
                "unused-status",
                f"{unused} If it says which values are censored, give "
                f"{option('status', argument)}, with {option('censored_value')} where that is not "
                f"plain; if not, {option('status', 'none')}.",
                name,
            )


def _argument(table: InputTable, position: int) -> str:
    return table.names[position] or str(position + 1)


def looks_like_count(table: InputTable, position: int) -> bool:
    """Whether a column holds whole numbers, under a name that counts go by."""
    words = name_words(table.names[position])
    named = (
        "".join(words) in _COUNT_NAMES
        or (bool(_COUNT_WORDS.intersection(words)) and "hz" not in words)
        or words[:2] in (("number", "of"), ("no", "of"), ("number", "in"))
    )
    return named and holds_whole_numbers(table, position) and not is_serial(table, position)


def looks_like_status(table: InputTable, position: int) -> bool:
    """Whether a column's name or its cells suggest that it marks the censored values."""
    words, codes = set(name_words(table.names[position])), codes_in(table, position)
    said = [*words_in(table, position), *legend_in(table.heading(position)).values()]
    if not is_numeric(table, position):  # A remark may hold such a word among others.
        remarks = (name_words(cell) for cell in set(present_cells(table, position)))
        said += [
            status_word(" ".join(remark[i : i + length]))
            for remark in remarks
            for i in range(min(len(remark), 12))
            for length in (1, 2)
            if len(remark) > 1 and not remark[i].isdigit()
        ]
    if any(word and word.kind != EXACT and word.weight >= OUTCOME for word in said):
        return True
    few, marks_some = 0 < len(codes) <= _MOST_CODES, not all(table.sample(position))
    if few and codes <= TRUTHS.keys() and (marks_some or len({TRUTHS[c] for c in codes}) > 1):
        return True
    if few and (marks_some or len(codes) > 1) and _only_words_of_status(table, position):
        return True
    if words & _STATUS_WORDS:
        return few or (bool(codes) and not is_numeric(table, position))
    bare_state = name_key(without_unit(table.names[position])) == "state"
    speaks_of_failure = bool((words | codes) & _OUTCOME_WORDS)
    return (
        few
        and len(codes) > 1
        and (speaks_of_failure or (bare_state and is_numeric(table, position)))
        and not _only_failures(table, position)
    )


def _only_words_of_status(table: InputTable, position: int) -> bool:
    words = words_in(table, position)
    return bool(words) and None not in words and not _only_failures(table, position)


def _only_failures(table: InputTable, position: int) -> bool:
    """Whether a column only tells modes of failure apart."""
    words = words_in(table, position)
    return bool(words) and all(word and word.kind == EXACT for word in words)


def _marks_an_end(table: InputTable, position: int, values: int) -> bool:
    """Whether one of a few codes, in any language, stands just where a test stopped.

    Those rows all have one value, the highest or the lowest, while the others vary.
    """
    cells, numbers = np.array(table.sample(position)), sampled_numbers(table, values)
    codes = set(cells.tolist())
    if not 1 < len(codes) <= _MOST_CODES or np.isnan(numbers).all():
        return False
    for code in codes:
        marked, others = numbers[cells == code], numbers[cells != code]
        at_an_end = (marked == np.nanmax(numbers)).all() or (marked == np.nanmin(numbers)).all()
        if at_an_end and len(marked) > 1 and len(np.unique(others)) > _MOST_CODES:
            return True
    return False


def _precedes(table: InputTable, position: int, values: int) -> bool:
    """Whether a column such as "Proof load" or "Last inspected" is nowhere above the values."""
    if not any(map(_EARLIER.search, name_words(table.names[position]))):
        return False
    if not is_numeric(table, position) or is_serial(table, position):
        return False
    earlier, later = sampled_numbers(table, position), sampled_numbers(table, values)
    return bool((earlier > 0).any() and not (earlier > later).any())
