"""Match a column's name however it is capitalised, spaced or accented."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from functools import lru_cache

_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]\s*$")
_UNIT = re.compile(
    r"[(\[].*[)\]]|%|°[CF]|units?|percent|fraction|[pk]si|bar|kips?|lbf?s?|ft|in|acre-f(ee)?t"
    r"|hours?|days?|cycles|min|h|[µμmckMGh]?(Pa|N|Nm|m|g|t|s|V|A|W|J|K|l|L)[23²³]?(/\w+)?"
)

STRENGTH_NAMES = ("strength", "capacity", "resistance")
STRESS_NAMES = ("stress", "load", "demand")
SYNONYMS = {"strength": STRENGTH_NAMES[1:], "stress": STRESS_NAMES[1:]}


def name_key(name: str) -> str:
    """The letters and digits of a name, in lower case and without accents."""
    return "".join(name_words(name))


def unit_of(name: str) -> str | None:
    """The unit in a name such as "Strength (MPa)"."""
    found = _BRACKETED.search(name)
    return found[1].strip() if found else None


def without_unit(name: str) -> str:
    """A name such as "Strength (MPa)" without its bracket."""
    return _BRACKETED.sub("", name).strip()


def is_unit(text: str) -> bool:
    """Whether a text is a common unit, or anything in brackets."""
    return bool(_UNIT.fullmatch(text))


def matching(wanted: str, names: Sequence[str], *, loosely: bool = False) -> list[int]:
    """The positions of the names that match `wanted` best.

    `loosely` also accepts it as one word of a name, as in "Yield strength".
    """
    key = name_key(wanted)
    tests: list[Callable[[str], bool]] = [lambda name: name == wanted.strip()]
    if key:
        tests.append(lambda name: name_key(name) == key)
        tests.append(lambda name: name_key(without_unit(name)) == key)
    if loosely:
        tests.append(lambda name: key in name_words(name))
    for test in tests:
        if positions := [position for position, name in enumerate(names) if test(name)]:
            return positions
    return []


@lru_cache(4096)
def name_words(name: str) -> tuple[str, ...]:
    """The runs of letters and digits in a name, in lower case and without accents."""
    letters = unicodedata.normalize("NFKD", name).casefold().replace("ı", "i")
    bare = "".join(c for c in letters if not unicodedata.combining(c))
    return tuple(re.findall(r"[^\W_]+", bare))
