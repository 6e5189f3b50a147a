"""Read a column's heading: its words, its unit, and whether it names a strength or a stress."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from functools import lru_cache

_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]\s*$")
_UNIT = re.compile(
    r"[(\[].*[)\]]|%|°[CF]|units?|percent|fraction|ft|in|acre-f(ee)?t|h"
    r"|(?i:[pk]si[ga]?|[kmg]pa|kn|m?bar|atm|kips?|lbf?s?|kgf|tonnes?|tons?|miles?|cycles|revs?"
    r"|(hour|hr|day|week|month|year|yr|minute|min|second|sec)s?)(/\w+\^?\w?)?"
    r"|[µμmckMGh]?(Pa|N|N[·.]?m|m|g|t|s|V|A|W|J|K|l|L)[23²³]?(/\w+\^?\w?)?"
)
# Other spellings of a unit. An "s" has been taken off the longer ones.
_SAME_UNITS = {
    "n/mm2": "mpa",
    "mn/m2": "mpa",
    "n/m2": "pa",
    "kn/m2": "kpa",
    "lbf": "lb",
    "lbs": "lb",
    **dict.fromkeys(["hour", "hr", "hrs"], "h"),
    **dict.fromkeys(["second", "sec"], "s"),
    "minute": "min",
}

STRENGTH_NAMES = ("strength", "capacity", "resistance")
STRESS_NAMES = ("stress", "load", "demand")
SYNONYMS = {"strength": STRENGTH_NAMES[1:], "stress": STRESS_NAMES[1:]}
# What is measured says nothing of the role, but a word beside it does: a "failure stress" is a
# strength, and an "operating pressure" a stress.
_QUANTITIES = frozenset(
    ["stress", "load", "force", "pressure", "torque", "moment", "voltage", "tension", "tensile"]
)
_AT_FAILURE = re.compile(
    r"fail(ure|ing|ed)?|yield|ultimate|ult|break(ing|down)?|fracture|rupture|burst(ing)?|collapse"
    r"|buckling|crush(ing)?|critical|pullout|allowable|permissible|uts|ucs"
)
_IN_SERVICE = frozenset(["applied", "service", "operating", "working", "acting", "imposed"])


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


def role_in(name: str) -> str | None:
    """The part, "strength" or "stress", that a heading speaks of, if it speaks of either."""
    words = name_words(without_unit(name))
    if set(words) & set(STRENGTH_NAMES):
        return "strength"
    if len(words) == 1 or _QUANTITIES.intersection(words):
        if _IN_SERVICE.intersection(words):
            return "stress"
        # A proof stress is a yield strength, but a proof load is applied.
        if any(map(_AT_FAILURE.fullmatch, words)) or {"proof", "stress"} <= set(words):
            return "strength"
    return "stress" if set(words) & set(STRESS_NAMES) else None


def stated_unit(name: str) -> str | None:
    """The unit in a heading, whether in brackets or as in "load_kN"."""
    _, *rest = re.split(r"[\s_,]+", name)
    # A last letter, as in "Sample A", is too often something else.
    return unit_of(name) or (rest[-1] if rest and len(rest[-1]) > 1 and is_unit(rest[-1]) else None)


def unit_key(unit: str) -> str:
    """A form in which two spellings of one unit, such as MPa and N/mm², are equal."""
    key = re.sub(r"[\s^·.]", "", unicodedata.normalize("NFKC", unit))
    if key[:1] == "m" and key[1:] in ("N", "V", "W", "J"):  # Milli, and not mega.
        return key
    key = key.casefold()
    key = key.removesuffix("s") if len(key) > 3 else key
    return _SAME_UNITS.get(key, key)
