"""Point out columns that were not used, but look as if they bear on the result."""

from collections.abc import Collection, Iterator

from stress_strength.io.cells.contents import (
    code_of,
    holds_whole_numbers,
    is_numeric,
    present_cells,
)
from stress_strength.io.cells.headings import name_key, name_words, without_unit
from stress_strength.io.columns.status import CENSORING_WORDS
from stress_strength.io.options import Choices
from stress_strength.io.table import InputTable
from stress_strength.text.escaping import quoted

_COUNT_WORDS = frozenset(
    ["count", "counts", "qty", "quantity", "frequency", "freq", "multiplicity", "weights", "cases"]
)
_COUNT_NAMES = frozenset(["n", "number", "num", "units", "weight", "wt", "specimens", "failures"])
_REMOVAL_WORDS = frozenset(["removed", "removals", "withdrawn", "withdrawals", "suspensions"])
_STATUS_WORDS = frozenset(
    ["status", "censored", "censor", "censoring", "cens", "suspended", "runout", "survived"]
)
_SURVIVALS = frozenset(
    ["didnotfail", "didnotbreak", "notfailed", "nofailure", "nobreak", "unfailed", "unbroken"]
) | {"running", "stillrunning", "intact", "withdrawn", "belowlod", "nondetect"}
_FLAGS = [{"0", "1"}, {"true", "false"}, {"f", "s"}, {"f", "c"}]
_OUTCOME_WORDS = frozenset(["failed", "failure", "fail", "event", "observed", "broke", "broken"])


def looks_like_count(table: InputTable, position: int) -> bool:
    """Whether a column holds whole numbers, under a name that counts go by."""
    words = name_words(table.names[position])
    named = (
        "".join(words) in _COUNT_NAMES
        or (bool(_COUNT_WORDS.intersection(words)) and "hz" not in words)
        or words[:2] in (("number", "of"), ("no", "of"), ("number", "in"))
    )
    return named and holds_whole_numbers(table, position)


def overlooked_columns(table: InputTable, used: Collection[int], choices: Choices) -> Iterator[str]:
    """A warning for each. A user who has named such a column, or "none", needs no more."""
    statuses = choices.status, choices.strength_status, choices.stress_status
    for position in (position for position in table.positions if position not in used):
        title, name = table.title(position), table.names[position]
        argument = quoted(name) if name else position + 1
        words = set(name_words(name))
        if words & _REMOVAL_WORDS and holds_whole_numbers(table, position):
            if choices.removed is None:
                yield (
                    f"The {title} was not used. If it says how many units were withdrawn at each "
                    f"row, give --removed {argument}; if not, --removed none."
                )
        elif looks_like_count(table, position):
            if choices.count is None:
                yield (
                    f"The {title} was not used. If it says how many units each row stands for, "
                    f"give --count {argument}; if not, --count none."
                )
        elif not any(statuses) and looks_like_status(table, position):
            yield (
                f"The {title} was not used. If it says which values are censored, give --status "
                f"{argument}, with --censored-value where that is not plain; if not, --status none."
            )


def looks_like_status(table: InputTable, position: int) -> bool:
    """Whether a column's name or its cells suggest that it marks the censored values."""
    words = set(name_words(table.names[position]))
    codes = set(map(code_of, present_cells(table, position)))
    if codes & (CENSORING_WORDS | _SURVIVALS) or codes in _FLAGS:
        return True
    few = 0 < len(codes) <= 4
    if words & _STATUS_WORDS:
        return few or (bool(codes) and not is_numeric(table, position))
    bare_state = name_key(without_unit(table.names[position])) == "state"
    speaks_of_failure = bool((words | codes) & _OUTCOME_WORDS)
    return (
        few
        and len(codes) > 1
        and (speaks_of_failure or (bare_state and is_numeric(table, position)))
    )
