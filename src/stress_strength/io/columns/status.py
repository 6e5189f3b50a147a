"""Read a column that says which values are censored."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from stress_strength.errors import InputError
from stress_strength.io.cells.contents import code_of, sampled_numbers
from stress_strength.io.cells.values import is_missing
from stress_strength.io.columns.roles import CENSORED_FLAGS, EXACT_FLAGS, named_role
from stress_strength.io.table import InputTable, listed
from stress_strength.numerics.arrays import Array
from stress_strength.text.escaping import quoted

MISSING, EXACT, RIGHT, LEFT, INTERVAL = range(5)

_WORDS = {
    **dict.fromkeys(["failed", "failure", "fail", "observed", "exact", "uncensored", "f"], EXACT),
    **dict.fromkeys(["censored", "suspended", "suspension", "survived", "runout", "s", "c"], RIGHT),
    **dict.fromkeys(["right", "rightcensored"], RIGHT),
    **dict.fromkeys(["left", "leftcensored"], LEFT),
    **dict.fromkeys(["interval", "intervalcensored"], INTERVAL),
}
# Words that speak of censoring wherever they stand. A letter may be a grade, and "left" a side.
CENSORING_WORDS = frozenset(
    word for word, kind in _WORDS.items() if kind != EXACT and len(word) > 1
) - {"left", "right", "interval"}
_TRUTHS = {
    **dict.fromkeys(["1", "true", "t", "yes", "y"], True),
    **dict.fromkeys(["0", "false", "f", "no", "n"], False),
}
_MEANINGS = {
    EXACT: "exact",
    RIGHT: "right-censored",
    LEFT: "left-censored",
    INTERVAL: "an interval",
}


class Status(NamedTuple):
    """A column, each row's kind of status, and in words what its cells were taken to mean."""

    position: int
    kinds: Array
    meaning: str

    def censors(self, index: Array) -> bool:
        """Whether any of these rows is not known to be exact."""
        return bool((self.kinds[index] != EXACT).any())


class Contest(NamedTuple):
    """The columns of the strengths and of the stress, beside which a status may say who won."""

    strengths: Sequence[int]
    stress: int


def read_status(
    table: InputTable,
    position: int,
    censored_value: str | None,
    chosen: bool,
    contest: Contest | None,
) -> Status | None:
    """The statuses in a column, or None if it may mean something else and was not `chosen`."""
    cells = table.text(position).tolist()
    codes = {cell: code_of(cell) for cell in dict.fromkeys(cells)}
    if censored_value is not None and code_of(censored_value) in codes.values():
        meanings = _with_censored_value(codes, code_of(censored_value))
    else:
        present = {code for cell, code in codes.items() if not is_missing(cell)}
        known = _plain_meanings(table, position, present, chosen, contest)
        if known is None:
            return None
        meanings = {c: MISSING if is_missing(c) else known.get(code) for c, code in codes.items()}
    if unknown := [cell for cell, kind in meanings.items() if kind is None]:
        raise InputError(
            f"{table.place(cells.index(unknown[0]), position)}: {quoted(unknown[0])} is not a "
            "known status, such as failed, censored or left. Correct it, name the status that "
            "means right-censored with --censored-value, or give --status none"
        )
    if set(meanings.values()) - {RIGHT, LEFT} == {MISSING} and "" in meanings and len(meanings) > 1:
        meanings[""] = EXACT  # Only the censored rows are marked.
    shown = {
        word: listed(
            [
                quoted(cell) if cell else "an empty cell"
                for cell in meanings
                if meanings[cell] == kind
            ],
            5,
        )
        for kind, word in _MEANINGS.items()
    }
    meaning = "; ".join(f"{found} is {word}" for word, found in shown.items() if found)
    return Status(position, np.array([meanings[cell] for cell in cells], np.int8), meaning)


def _with_censored_value(codes: dict[str, str], censored: str) -> dict[str, int | None]:
    """Every other status is exact, unless it is a whole word for censoring."""

    def kind(cell: str, code: str) -> int:
        if code == censored:
            return RIGHT
        if is_missing(cell):
            return MISSING
        return _WORDS.get(code, EXACT) if len(code) > 1 else EXACT

    return {cell: kind(cell, code) for cell, code in codes.items()}


def _plain_meanings(
    table: InputTable, position: int, codes: set[str], chosen: bool, contest: Contest | None
) -> dict[str, int] | None:
    role = named_role(table.names[position])
    word = role.word if role else ""
    may_be_outcome = contest is not None and not chosen and not (role and role.owner)
    if codes <= _TRUTHS.keys() and (codes != {"f"} or word in CENSORED_FLAGS):
        if word in CENSORED_FLAGS or word in EXACT_FLAGS:
            if may_be_outcome and word in ("failed", "event"):
                return None
            censored = word in CENSORED_FLAGS
            return {code: RIGHT if _TRUTHS[code] == censored else EXACT for code in codes}
    elif not all(code.lstrip("-").isdecimal() for code in codes):
        if chosen:
            return _WORDS
        if may_be_outcome and contest and _says_who_won(table, position, contest):
            return None
        sides = codes <= {"left", "right"}
        speaks_of_censoring = codes & CENSORING_WORDS or (codes <= _WORDS.keys() and not sides)
        return _WORDS if speaks_of_censoring else None
    if not chosen and (may_be_outcome or len(codes) != 2):
        return None
    raise InputError(
        f"{table.title(position)} holds {listed(sorted(map(quoted, codes)), 5) or 'nothing'}, and "
        "programs disagree on which of these means censored. Name the one that does with "
        "--censored-value, or give --status none if no value is censored"
    )


def _says_who_won(table: InputTable, position: int, contest: Contest) -> bool:
    """Whether "survived" marks just the rows whose strength is above their stress."""
    codes = np.array([code_of(cell) for cell in table.sample(position)])
    if (set(codes.tolist()) & CENSORING_WORDS) - {"survived"}:
        return False
    survived = np.isin(codes, ["survived", "s"])
    strength = np.min([sampled_numbers(table, p) for p in contest.strengths], axis=0)
    stress = sampled_numbers(table, contest.stress)
    telling = (strength > stress) | (strength < stress)
    return bool(survived[telling].any() and (survived == (strength > stress))[telling].all())


def apply_status(table: InputTable, status: Status, lower: Array, upper: Array, name: str) -> None:
    """Open the ends of the censored values, in place. A cell's own spelling comes first."""
    kinds, exact = status.kinds, lower == upper
    conflicts = (np.isposinf(upper) & np.isin(kinds, [EXACT, LEFT])) | (exact & (kinds == INTERVAL))
    if conflicts.any():
        index = int(np.argmax(conflicts))
        raise InputError(
            f"{table.place(index, status.position)}: {quoted(table.cell(index, status.position))} "
            f"contradicts that row's value of {quoted(name)}, which is "
            f"{'exact' if exact[index] else 'right-censored'}. Correct one of the two"
        )
    upper[exact & (kinds == RIGHT)] = np.inf
    lower[exact & (kinds == LEFT)] = -np.inf
