"""What a word, a letter or a sign says of a value: that it is exact, or how it is censored."""

import re
from collections.abc import Collection
from functools import lru_cache
from typing import NamedTuple

from stress_strength.io.cells.contents import code_of
from stress_strength.io.cells.headings import name_words, without_unit

# CENSORED names no side. It is to the right, unless the user or another column says otherwise.
MISSING, EXACT, RIGHT, LEFT, INTERVAL, CENSORED = range(6)

# How far a word shows by itself that its column is a status. One that is SURE speaks of nothing but
# censoring. An OUTCOME, such as "survived", may also say that the strength exceeded the stress.
# What is WEAK is at home elsewhere too: a letter may be a grade, and "left" a side.
WEAK, OUTCOME, SURE = range(3)


class Word(NamedTuple):
    kind: int
    weight: int


_FAILURE = r"fail(ed|ures?|s)?|fractured?|ruptured?|broken?|break(age)?|burst|dead|died|death"
_CENSORED = r"cens(or(ed|ing)?)?"
_LIMIT = r"(lo[dq]|lloq|m?dl|(detection|reporting)?limit(ofdetection)?)"
_NOT = r"(no|not|non|un|never|didnt|without)"
# Each pattern is for the letters of a whole cell, and the first that fits holds.
_WORDS = [
    (re.compile(pattern), Word(kind, weight))
    for pattern, kind, weight in [
        (rf"right{_CENSORED}|{_CENSORED}right|above{_LIMIT}|>=?|≥|→|->", RIGHT, SURE),
        (rf"left{_CENSORED}|{_CENSORED}left|below{_LIMIT}|b[dq]l|blq|<=?|≤", LEFT, SURE),
        (rf"{_NOT}detect(ed|s)?", LEFT, SURE),
        (rf"interval{_CENSORED}", INTERVAL, SURE),
        (rf"{_CENSORED}|susp(ended|ensions?)?|r[au]nouts?|dnf", CENSORED, SURE),
        (rf"surviv(ed|ors?|ing)|alive|{_NOT}({_FAILURE}|event)", CENSORED, OUTCOME),
        (rf"{_FAILURE}|{_NOT}{_CENSORED}|event|observed|exact|detected", EXACT, OUTCOME),
        (r"[sc]|ro|intact|running|working|operating|inservice", CENSORED, WEAK),
        (r"withdrawn|removed|stopped", CENSORED, WEAK),
        (r"right|\+", RIGHT, WEAK),
        (r"left|nd", LEFT, WEAK),
        (r"interval", INTERVAL, WEAK),
        (r"f|=|complete|cracked", EXACT, WEAK),
    ]
]
_FILLERS = frozenset(
    ["is", "was", "has", "did", "still", "yet", "specimen", "unit", "test", "value", "status"]
)
TRUTHS = {
    **dict.fromkeys(["1", "true", "t", "yes", "y", "x", "*", "✓", "✔"], True),
    **dict.fromkeys(["0", "false", "f", "no", "n"], False),
}


@lru_cache(4096)
def status_word(text: str) -> Word | None:
    """What a cell such as "Run-out", "did not fail", "F" or ">" says, if it is a status."""
    words = name_words(without_unit(text) or text)
    key = "".join(word for word in words if word not in _FILLERS) or text.strip()
    if text.startswith("<") and words:
        key = f"below{key}"
    for pattern, word in _WORDS:
        if pattern.fullmatch(key):
            return word
    # A failure may be described, as in "Tensile fracture", so long as nothing denies it.
    if len(words) <= 4 and any(re.fullmatch(_FAILURE, word) for word in words):
        others = [status_word(word) for word in words if len(word) > 1 and len(words) > 1]
        denied = any(re.fullmatch(rf"{_NOT}|t|before", word) for word in words)
        if not denied and all(other is None or other.kind == EXACT for other in others):
            return Word(EXACT, OUTCOME)
    return None


def flag_word(words: Collection[str]) -> Word | None:
    """What a true flag says under a heading of these words, such as "run out" or "failed"."""
    key = "".join(word for word in words if word not in _FILLERS)
    found = next((word for pattern, word in _WORDS if pattern.fullmatch(key)), None)
    return found if found and found.weight != WEAK else None


def opposite(kind: int) -> int:
    """What a false flag says, where a true one says `kind`."""
    return CENSORED if kind == EXACT else EXACT


_PHRASE = r"[^\W\d][^;,/|()\[\]=:\d]*?"
_CODE = r"(?<!\w)(?:-?\d|[a-z]|yes|no|true|false|blank|empty)"
_END = rf"(?=\s*(?:$|[;,/|)\]])|\s+(?:and |or )?(?:\d|{_CODE}\s*[=:]))"
_CODE_FIRST = re.compile(
    rf"(?P<code>{_CODE})(?:\s*(?P<sign>=)|\s*:|(?<=\d)\s*(?:[-–]|if |for |means )?)\s*"
    rf"(?P<phrase>{_PHRASE}){_END}"
)
_CODE_LAST = re.compile(rf"(?P<phrase>{_PHRASE})\s*(?:(?P<sign>=)|:)\s*(?P<code>{_CODE})(?!\w)")


@lru_cache(4096)
def legend_in(text: str) -> dict[str, Word | None]:
    """What a heading such as "censored (0=censored; 1=failed)" says of each code.

    A code whose explanation is not understood has None.
    """
    text = re.sub(r"[_.\s]+", " ", text.casefold()).strip()
    entries = list(_CODE_FIRST.finditer(text)) or list(_CODE_LAST.finditer(text))
    if not entries:
        return {}
    before = name_words(text[: entries[0].start()])
    flag = next(filter(None, (flag_word(before[i:]) for i in range(len(before)))), None)
    legend = {}
    for entry in entries:
        phrase = entry["phrase"].strip()
        word = status_word(phrase)
        if flag and phrase in ("yes", "no", "true", "false"):
            word = flag if TRUTHS[phrase] else Word(opposite(flag.kind), flag.weight)
        if word or (entry["sign"] and phrase not in ("otherwise", "else")):
            legend["" if entry["code"] in ("blank", "empty") else code_of(entry["code"])] = word
    return legend
