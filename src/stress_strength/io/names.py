"""Match a column's name however it is capitalised, spaced or accented."""

import re
import unicodedata
from collections.abc import Callable, Sequence

_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]\s*$")


def name_key(name: str) -> str:
    """The letters and digits of a name, in lower case and without accents."""
    return "".join(_words(name))


def unit_of(name: str) -> str | None:
    """The unit in a name such as "Strength (MPa)"."""
    found = _BRACKETED.search(name)
    return found[1].strip() if found else None


def matching(wanted: str, names: Sequence[str], *, loosely: bool = False) -> list[int]:
    """The positions of the names that match `wanted` best.

    `loosely` also accepts it as one word of a name, as in "Yield strength".
    """
    key = name_key(wanted)
    tests: list[Callable[[str], bool]] = [lambda name: name == wanted.strip()]
    if key:
        tests.append(lambda name: name_key(name) == key)
        tests.append(lambda name: name_key(_BRACKETED.sub("", name)) == key)
    if loosely:
        tests.append(lambda name: key in _words(name))
    for test in tests:
        if positions := [position for position, name in enumerate(names) if test(name)]:
            return positions
    return []


def _words(name: str) -> list[str]:
    letters = unicodedata.normalize("NFKD", name).casefold().replace("ı", "i")
    return re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))
