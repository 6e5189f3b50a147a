"""Read a column that says which values are censored, and on which side.

The user's word comes first, then a legend to the codes, then the words in the cells, and last our
convention for flags under a heading such as `censored`.
"""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from stress_strength.errors import Caveat, InputError
from stress_strength.io.cells.contents import code_of, is_numeric, sampled_numbers
from stress_strength.io.cells.headings import name_words
from stress_strength.io.cells.status_words import (
    CENSORED,
    EXACT,
    INTERVAL,
    LEFT,
    MISSING,
    OUTCOME,
    RIGHT,
    SURE,
    TRUTHS,
    Word,
    flag_word,
    legend_in,
    opposite,
    status_word,
)
from stress_strength.io.cells.values import is_dashes, is_missing, read_number, spelling
from stress_strength.io.columns.fields import Field
from stress_strength.io.columns.roles import auxiliary_roles, named_role
from stress_strength.io.table import InputTable
from stress_strength.numerics.arrays import Array
from stress_strength.text.escaping import quoted
from stress_strength.text.options import option
from stress_strength.text.sentences import first_of

_MEANINGS = {
    EXACT: "exact",
    RIGHT: "right-censored",
    LEFT: "left-censored",
    INTERVAL: "an interval",
    CENSORED: "censored, as the value's own cell says",
}
_SPEAKS_OF_STATUS = frozenset(
    ["status", "state", "event", "result", "outcome", "censor", "censored", "censoring", "cens"]
) | {"failure", "failed", "suspension", "suspended"}


class Status(NamedTuple):
    """A column, each row's kind of status, and the kind of each different cell."""

    position: int
    kinds: Array
    meanings: dict[str, int]

    @property
    def meaning(self) -> str:
        """In words, what the cells were taken to mean."""
        said = []
        for kind, word in _MEANINGS.items():
            cells = [cell for cell, found in self.meanings.items() if found == kind]
            if shown := [quoted(cell) if cell else "an empty cell" for cell in cells]:
                said.append(f"{first_of(shown, 5)} {'is' if len(shown) == 1 else 'are'} {word}")
        return "; ".join(said)

    @property
    def marked(self) -> Array:
        """Marks the rows that are said to be censored."""
        return (self.kinds != EXACT) & (self.kinds != MISSING)

    def censors(self, index: Array) -> bool:
        """Whether any of these rows is not known to be exact."""
        return bool((self.kinds[index] != EXACT).any())

    def on_side(self, side: int) -> "Status":
        """With this side for the rows that name none."""
        meanings = {cell: side if k == CENSORED else k for cell, k in self.meanings.items()}
        return Status(self.position, np.where(self.kinds == CENSORED, side, self.kinds), meanings)


class Contest(NamedTuple):
    """The columns of the strengths and of the stress, beside which a status may say who won."""

    strengths: Sequence[int]
    stress: int


def read_status(table: InputTable, position: int, censored_value: str | None) -> Status | None:
    """The statuses in a column that is known to be one, or None if its codes are not understood."""
    cells = table.text(position).tolist()
    distinct = list(dict.fromkeys(cells))
    meanings = _by_censored_value(distinct, censored_value) or _by_file(table, position, distinct)
    if meanings is None:
        return None
    if unknown := [cell for cell, kind in meanings.items() if kind is None]:
        raise InputError(
            f"{table.place(cells.index(unknown[0]), position)}: {quoted(unknown[0])} is not a "
            "known status, such as failed, censored or left. Correct it, name the status that "
            f"means censored with {option('censored_value')}, or give {option('status', 'none')}"
        )
    kinds = {cell: kind for cell, kind in meanings.items() if kind is not None}
    if EXACT not in kinds.values() and set(kinds.values()) & {RIGHT, LEFT, CENSORED}:
        # Only the censored rows are marked.
        kinds |= {cell: EXACT for cell in kinds if kinds[cell] == MISSING and _is_blank(cell)}
    return Status(position, np.array([kinds[cell] for cell in cells], np.int8), kinds)


def _is_blank(cell: str) -> bool:
    return is_dashes(cell) or cell == "."


def unclear_codes(table: InputTable, position: int) -> InputError:
    """The refusal of a status whose codes are not understood."""
    codes = sorted({quoted(code_of(c)) for c in table.sample(position) if not is_missing(c)})
    return InputError(
        f"{table.title(position)} holds {first_of(codes, 5) or 'nothing'}, and programs disagree "
        f"on which of these means censored. Name the one that does with "
        f"{option('censored_value')}, or give {option('status', 'none')} if no value is censored"
    )


def _by_censored_value(cells: list[str], value: str | None) -> dict[str, int | None] | None:
    """Every other status is exact, unless it is a whole word for censoring."""
    codes = {code_of(cell) for cell in cells if not is_missing(cell) or cell == value}
    # A part of a study may have no censored value, and then holds only the other code.
    if value is None or (code_of(value) not in codes and len(codes) != 1):
        return None

    def kind(cell: str) -> int:
        word = status_word(cell)
        if code_of(cell) == code_of(value):
            return word.kind if word and word.kind in (LEFT, RIGHT) else CENSORED
        if is_missing(cell):
            return MISSING
        is_plain = word and (word.weight >= OUTCOME or word.kind != CENSORED)
        return word.kind if word and is_plain else EXACT

    return {cell: kind(cell) for cell in cells}


def _by_file(table: InputTable, position: int, cells: list[str]) -> dict[str, int | None] | None:
    """Each cell's kind as the file itself explains it, with None for a word that is not known."""
    flag = _flag_in_heading(table, position)
    lone_star = flag is not None and set(cells) == {"*", ""}
    present = [cell for cell in cells if not is_missing(cell) or (lone_star and cell)]
    codes = {code_of(cell) for cell in present}
    known: dict[str, int] | None
    if legend := _legend(table, position, codes):
        known = _by_legend(legend, codes, flag)
    elif codes <= TRUTHS.keys() and (codes != {"f"} or (flag and flag.kind != EXACT)):
        known = _by_flag(table, position, codes, flag)
    elif all(code.lstrip("-").isdecimal() for code in codes):
        known = None
    else:
        known = {code_of(cell): word.kind for cell in present if (word := status_word(cell))}
    if known is None:
        return None
    blank = known.get("", MISSING)
    return {
        cell: known.get(code_of(cell)) if cell in present else blank if not cell else MISSING
        for cell in cells
    }


def _flag_in_heading(table: InputTable, position: int) -> Word | None:
    role = named_role(table.names[position])
    return flag_word([role.word]) if role and role.kind == "status" else None


def _legend(table: InputTable, position: int, codes: set[str]) -> dict[str, Word | None]:
    """The legend in a column's heading, or else one for its codes in a title or a footnote."""
    legend = legend_in(table.heading(position))
    if codes & legend.keys() or (legend and len(codes) == 1):
        return legend
    for remark in table.remarks:
        legend = legend_in(remark)
        if codes & legend.keys() and any(word and word.weight == SURE for word in legend.values()):
            return legend
    return {}


def _by_legend(
    legend: dict[str, Word | None], codes: set[str], flag: Word | None
) -> dict[str, int] | None:
    known = {code: word.kind for code, word in legend.items() if word}
    left = codes - known.keys()
    if not left:
        return known
    if len(left) > 1 or not known:
        return None
    if EXACT not in known.values():
        return known | dict.fromkeys(left, EXACT)
    # Beside "1=failed", a code that is not explained is censored, but "0=passed" may not be.
    if set(known.values()) == {EXACT} and (flag or not left & legend.keys()):
        return known | dict.fromkeys(left, CENSORED)
    return None


def _by_flag(
    table: InputTable, position: int, codes: set[str], flag: Word | None
) -> dict[str, int] | None:
    role = named_role(table.names[position])
    if flag is None or role is None:
        return None
    # Under "Censor", SAS's examples have 1 for a failure as often as JMP's have it for a survivor.
    if role.word in ("censor", "censoring", "cens") and codes <= {"0", "1"}:
        return None
    other = LEFT if role.word == "detected" else opposite(flag.kind)
    known = {code: flag.kind if TRUTHS[code] else other for code in codes}
    are_ticks = bool(codes) and not any(code.isalnum() and code != "x" for code in codes)
    return known | {"": other} if are_ticks else known


def found_status(
    table: InputTable,
    position: int,
    censored_value: str | None,
    values: int,
    contest: Contest | None,
) -> Status | None:
    """The statuses in a column that the user did not name, unless it may mean something else."""
    role = auxiliary_roles(table)[position]
    cells = [cell for cell in dict.fromkeys(table.text(position).tolist()) if not is_missing(cell)]
    codes = set(map(code_of, cells))
    if censored_value is not None and code_of(censored_value) in codes:
        return read_status(table, position, censored_value)
    flag, legend = _flag_in_heading(table, position), _legend(table, position, codes)
    are_codes = bool(legend) or codes <= TRUTHS.keys() - {"f"} or is_numeric(table, position)
    are_codes = are_codes or codes == {"t", "f"} or (codes == {"f"} and flag is not None)
    words = [*legend.values(), flag] if are_codes else list(map(status_word, cells))
    is_sure = any(word and word.weight == SURE for word in words)
    if not are_codes and None in words and not is_sure and "survived" not in codes:
        return None
    may_be_outcome = contest is not None and not role.owner and not is_sure
    if may_be_outcome and are_codes and role.word != "observed":
        return None
    status = read_status(table, position, censored_value)
    if status is None and len(codes) == 2:
        raise unclear_codes(table, position)
    if status and contest and not role.owner and _are_signs_of_the_stress(position, codes, contest):
        table.warnings.append(
            Caveat(
                "status-guessed",
                f"The signs in {table.title(position)} stand beside the stresses, but were taken "
                f"to be about the strengths. If that is right, give "
                f"{option('status', table.name(position))}; if not, "
                f"{option('stress_status', table.name(position))}.",
                table.name(position),
            )
        )
    if status is None or is_sure:
        return status
    # Under a heading that the manual names, only a perfect match with the outcomes is a doubt.
    is_usual = role.word in ("status", "state", "failed", "event", "observed")
    if may_be_outcome and contest and _share_who_won(table, status, contest) >= 0.9 + is_usual / 10:
        return None
    if not is_usual and _are_the_strongest(table, status, values):
        return None
    heading = set(name_words(table.names[position]))
    speaks = heading & _SPEAKS_OF_STATUS or codes <= heading
    if not role.word and not legend and not speaks and not _tells_of_survival(words):
        table.warnings.append(
            Caveat(
                "status-guessed",
                f"The {table.title(position)} was taken for a status, by its cells alone. If it "
                f"does not say which values are censored, give {option('status', 'none')}.",
                table.name(position),
            )
        )
    return status


def _are_signs_of_the_stress(position: int, codes: set[str], contest: Contest) -> bool:
    beside = {position - 1, position + 1}
    follows_strength = position - 1 in contest.strengths
    return contest.stress in beside and not follows_strength and not any(map(str.isalnum, codes))


def _tells_of_survival(words: Collection[Word | None]) -> bool:
    return any(word and word.kind != EXACT and word.weight == OUTCOME for word in words)


def _share_who_won(table: InputTable, status: Status, contest: Contest) -> float:
    """The share of the rows in which "survived" stands just if the strength is above the stress."""
    survived = status.marked[table.sampled]
    strength = np.min([sampled_numbers(table, p) for p in contest.strengths], axis=0)
    stress = sampled_numbers(table, contest.stress)
    telling = (strength > stress) | (strength < stress)
    if not survived[telling].any():
        return 0
    return float((survived == (strength > stress))[telling].mean())


def _are_the_strongest(table: InputTable, status: Status, values: int) -> bool:
    """Whether the survivors are just those above some limit, each with a value of its own.

    A test that is stopped leaves its survivors at one value, so this is rather a verdict.
    """
    numbers, kinds = sampled_numbers(table, values), status.kinds[table.sampled]
    survivors, failures = numbers[kinds == CENSORED], numbers[kinds == EXACT]
    spread = len(np.unique(survivors)) > max(3, len(survivors) / 2)
    return bool(spread and failures.size and survivors.min() > failures.max())


def spelt_kinds(table: InputTable, position: int) -> Array:
    """What each sampled cell of a column of values says itself, as "<1.5" and "ND" do."""

    def kind(cell: str) -> int:
        if found := spelling(cell):
            if found.lower is None or found.upper is None:
                return LEFT if found.lower is None else RIGHT
            return EXACT if found.lower == found.upper else INTERVAL
        word = status_word(cell)
        return LEFT if word and word.kind == LEFT else MISSING

    if table.holds_numbers(position):
        return np.where(np.isnan(sampled_numbers(table, position)), MISSING, EXACT)
    cells = table.sample(position)
    kinds = {cell: kind(cell) for cell in set(cells)}
    return np.array([kinds[cell] for cell in cells])


def repeats_with_bounds(table: InputTable, position: int, values: int) -> bool:
    """Whether a column has the same numbers as that of the `values`, but with bounds among them."""
    if table.holds_numbers(position):
        return False
    kinds = spelt_kinds(table, position)
    if not np.isin(kinds, [LEFT, RIGHT]).any():
        return False
    same = (sampled_numbers(table, position) == sampled_numbers(table, values))[kinds == EXACT]
    return bool(same.size and same.mean() >= 0.8)


def with_side(
    table: InputTable,
    status: Status,
    values: Sequence[int],
    side: str | None,
    others: Collection[int],
) -> Status:
    """Settle the side of the rows that are only said to be censored.

    It is the right, unless the user gives the `side`. Then nothing may speak for the left: neither
    the cells of the `values` themselves, nor any of the `others`, which are not in use.
    """
    if side is not None:
        return status.on_side(LEFT if side == "left" else RIGHT)
    flagged = (status.kinds == CENSORED)[table.sampled]
    if not flagged.any() or len(values) > 1:
        return status.on_side(RIGHT)
    own, numbers = spelt_kinds(table, values[0]), sampled_numbers(table, values[0])
    below = flagged & (own == LEFT)
    if below.any():
        plain = flagged & (own == EXACT)
        limits = [spelling(cell) for cell in np.array(table.sample(values[0]))[below].tolist()]
        ends = [read_number((end.upper or "").replace(",", "."), ".") for end in limits if end]
        if (numbers[plain] <= max(filter(None, ends), default=-np.inf)).any():
            raise _speaks_for_the_left(table, status, values[0], below)
    exact = (status.kinds[table.sampled] == EXACT) & (own == EXACT)
    for position in others:
        if (rows := _left_by(table, position, values[0], flagged, exact)).any():
            raise _speaks_for_the_left(table, status, position, rows)
    _question_the_lowest(table, status, numbers[flagged], numbers[exact])
    return status.on_side(RIGHT)


def _left_by(table: InputTable, position: int, values: int, flagged: Array, exact: Array) -> Array:
    """Marks the flagged rows that another column shows to be below their value."""
    below = spelt_kinds(table, position) == LEFT
    if repeats_with_bounds(table, position, values):
        return below & flagged
    if below.any():
        return below & flagged & (not (below & ~flagged).any() and (below | ~flagged).all())
    # A column of detection limits equals the flagged values, and lies below the others.
    limits, numbers = sampled_numbers(table, position), sampled_numbers(table, values)
    are_limits = (limits == numbers)[flagged].all() and (limits <= numbers)[exact].all()
    return flagged & bool(are_limits and flagged.sum() > 1 and (limits < numbers)[exact].any())


def _speaks_for_the_left(
    table: InputTable, status: Status, position: int, rows: Array
) -> InputError:
    index = int(np.argmax(rows)) * table.sampled.step
    return InputError(
        f"{table.place(index, status.position)}: {quoted(table.cell(index, status.position))} "
        f"would mean right-censored, but {table.title(position)} has "
        f"{quoted(table.cell(index, position))} there. If the flagged values are upper limits, "
        f"give {option('censored_side', 'left')}; otherwise {option('censored_side', 'right')}"
    )


def _question_the_lowest(table: InputTable, status: Status, flagged: Array, exact: Array) -> None:
    """Readings below a limit of detection are the lowest of their sample, and all at one value."""
    if len(flagged) > 1 and len(exact) > 2 and flagged.min() == flagged.max() <= exact.min():
        table.warnings.append(
            Caveat(
                "censored-side",
                f"The values that {table.title(status.position)} marks were taken as "
                f"right-censored, but all are {flagged[0]:g}, the lowest of the sample. If that is "
                f"a limit of detection, give {option('censored_side', 'left')}.",
                table.name(status.position),
            )
        )


def check_agreement(table: InputTable, status: Status, position: int, marked: Array) -> None:
    """Refuse a status that the column at `position` contradicts, which marks these sampled rows."""
    kinds = status.kinds[table.sampled]
    if (differing := (status.marked[table.sampled] != marked) & (kinds != MISSING)).any():
        index = int(np.argmax(differing)) * table.sampled.step
        first, second = (quoted(table.cell(index, p)) for p in (status.position, position))
        meaning = "exact" if status.kinds[index] == EXACT else "censored"
        raise InputError(
            f"{table.place(index, status.position)}: {first} would mean {meaning}, but "
            f"{table.title(position)} has {second} there. Say which column is the status with "
            f"{option('status')}, and what it means with {option('censored_value')} and "
            f"{option('censored_side')}"
        )


def apply_status(
    table: InputTable, status: Status, lower: Array, upper: Array, field: Field
) -> Status:
    """Open the ends of the censored values, in place, and give the status as it then applies.

    A cell's own spelling comes first.
    """
    if field.is_interval:
        # Weibull++ writes a suspension as it does a failure: from the last inspection to the end.
        survivors = [cell for cell, kind in status.meanings.items() if _survived(cell, kind)]
        rows = np.isin(table.text(status.position).tolist(), survivors) & np.isfinite(upper)
        lower[rows] = upper[rows]
    kinds, exact = status.kinds, lower == upper
    conflicts = (np.isposinf(upper) & np.isin(kinds, [EXACT, LEFT])) | (exact & (kinds == INTERVAL))
    if conflicts.any():
        index = int(np.argmax(conflicts))
        raise InputError(
            f"{table.place(index, status.position)}: {quoted(table.cell(index, status.position))} "
            f"contradicts that row's value of {quoted(field.name)}, which is "
            f"{'exact' if exact[index] else 'right-censored'}. Correct one of the two"
        )
    upper[exact & (kinds == RIGHT)] = np.inf
    lower[exact & (kinds == LEFT)] = -np.inf
    flagged = (kinds == RIGHT) & ~np.isnan(lower)
    if np.isposinf(upper[flagged]).all():
        return status
    side = LEFT if np.isneginf(lower[flagged]).all() else CENSORED
    meanings = {cell: side if kind == RIGHT else kind for cell, kind in status.meanings.items()}
    return status._replace(meanings=meanings)


def _survived(cell: str, kind: int) -> bool:
    """Whether a word says that a unit did not fail, and not merely that its value is censored."""
    return kind == RIGHT and status_word(cell) is not None and not code_of(cell).startswith("c")
