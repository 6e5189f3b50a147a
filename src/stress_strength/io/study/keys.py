"""The keys of a study file, and the form of each one's value. docs/studies.md is the reference.

Each check takes a value and its place, such as `studies.mine.n`, and returns the value as plain
JSON data. Whether a family exists, or a scheme suits a sample's size, is left to `cases`.
"""

import difflib
import math
from collections.abc import Callable, Collection, Mapping
from numbers import Integral, Real
from typing import Any, NoReturn

from stress_strength.data.arguments import FEWEST_ROWS
from stress_strength.errors import InputError
from stress_strength.inference.posterior.draws import LOSSES
from stress_strength.io.study.cases import INTERVALS, METHODS
from stress_strength.studies.plans import WITHDRAWALS
from stress_strength.text.escaping import terminal_text

Check = Callable[[Any, str], Any]

TABLES = ("estimates", "intervals", "parameters", "parameter-intervals")


def refuse(place: str, problem: str) -> NoReturn:
    raise InputError(f"{terminal_text(place)}: {problem}" if place else problem)


def _is_list(value: Any) -> bool:
    return isinstance(value, list | tuple | range) or getattr(value, "ndim", 0) > 0


def _text(value: Any, place: str) -> str:
    if not isinstance(value, str) or not value.strip():
        refuse(place, f"must be text; got {value!r}")
    return value


def _flag(value: Any, place: str) -> bool:
    if not isinstance(value, bool):
        refuse(place, f"must be true or false; got {value!r}")
    return value


def _number(holds: Callable[[float], bool] = math.isfinite, wanted: str = "a number") -> Check:
    def check(value: Any, place: str) -> float:
        is_number = isinstance(value, Real) and not isinstance(value, bool)
        if not (is_number and math.isfinite(value) and holds(value)):
            refuse(place, f"must be {wanted}; got {value!r}")
        return int(value) if isinstance(value, Integral) else float(value)

    return check


def _whole(least: int) -> Check:
    wanted = f"a whole number of at least {least}"
    return _number(lambda value: isinstance(value, Integral) and value >= least, wanted)


def _choice(valid: Collection[str]) -> Check:
    def check(value: Any, place: str) -> str:
        if not isinstance(value, str) or value not in valid:
            refuse(place, f"must be one of {', '.join(valid)}; got {value!r}")
        return value

    return check


def _list(each: Check, *, empty: bool = False) -> Check:
    def check(value: Any, place: str) -> list[Any]:
        if not _is_list(value) or not (len(value) or empty):
            refuse(place, f"must be a list with at least one entry; got {value!r}")
        return [each(entry, f"{place}[{number}]") for number, entry in enumerate(value)]

    return check


def _several(each: Check, *, empty: bool = False) -> Check:
    """One value or a list of different ones, as a list."""

    def check(value: Any, place: str) -> list[Any]:
        found = _list(each, empty=empty)(value, place) if _is_list(value) else [each(value, place)]
        for number, entry in enumerate(found):
            if entry in found[:number]:
                refuse(place, f"{entry!r} is listed twice")
        return found

    return check


def _mapping(value: Any, place: str) -> Mapping[Any, Any]:
    if not isinstance(value, Mapping):
        refuse(place, f"must be a mapping of keys to values; got {value!r}")
    return value


def _named(each: Check) -> Check:
    """A mapping whose keys are the user's own."""
    return lambda value, place: {
        _text(key, f"{place}, a name"): each(entry, f"{place}.{key}")
        for key, entry in _mapping(value, place).items()
    }


def _section(keys: Mapping[str, Check], required: Collection[str] = ()) -> Check:
    def check(value: Any, place: str) -> dict[str, Any]:
        within = f"{place}." if place else ""
        for key in _mapping(value, place).keys() - keys.keys():
            close = difflib.get_close_matches(str(key), keys, n=1)
            hint = f"did you mean {close[0]!r}?" if close else f"the keys are {', '.join(keys)}"
            refuse(f"{within}{key}", f"unknown key; {hint}")
        if missing := [key for key in required if key not in value]:
            refuse(place, f"needs {' and '.join(missing)}")
        return {key: keys[key](entry, within + key) for key, entry in value.items()}

    return check


def _member(value: Any, place: str) -> str | dict[str, Any]:
    """A SPEC, or a family with a list of values for each parameter."""
    if isinstance(value, str):
        return value
    if not isinstance(value, Mapping) or "family" not in value:
        example = "{family: weibull, shape: 2, scale: 1}"
        refuse(place, f"must name a family and its parameters, as in {example}; got {value!r}")
    parameters = _named(_NUMBERS)({k: v for k, v in value.items() if k != "family"}, place)
    return {"family": _text(value["family"], f"{place}.family"), **parameters}


def _member_or_load(value: Any, place: str) -> Any:
    return _member(value, place) if isinstance(value, str | Mapping) else _NUMBERS(value, place)


def _two(each: Check) -> Check:
    def check(value: Any, place: str) -> list[Any]:
        if len(found := _list(each)(value, place)) != 2:
            refuse(place, f"must be two numbers; got {value!r}")
        return found

    return check


def _size(value: Any, place: str) -> int | list[int]:
    size = _whole(FEWEST_ROWS)
    return _two(size)(value, place) if _is_list(value) else size(value, place)


def _censored(value: Any, place: str) -> Any:
    if isinstance(value, Mapping):
        return _section({"from": _SHARE, "to": _SHARE}, ["from", "to"])(value, place)
    return _SHARE(value, place)


def _removed(value: Any, place: str) -> list[list[int]]:
    """One scheme's withdrawals, or a list of several."""
    one = _list(_whole(0))
    nested = _is_list(value) and len(value) and _is_list(value[0])
    return _several(one)(value, place) if nested else [one(value, place)]


def _scheme(value: Any, place: str) -> dict[str, Any]:
    scheme = _section(_SCHEME)({} if value is None else value, place)
    for key, others in _EXCLUDES.items():
        for other in others if key in scheme else ():
            if other in scheme:
                refuse(f"{place}.{key}", f"cannot be given together with {other}")
    if "withdraw" in scheme and "failures" not in scheme:
        refuse(f"{place}.withdraw", "needs failures, the number at which the test stops")
    if "side" in scheme and not {"limit", "censored"} & scheme.keys():
        refuse(f"{place}.side", "needs limit or censored")
    return scheme


def _by_table(value: Any, place: str) -> str | dict[str, str]:
    return (_section(dict.fromkeys(TABLES, _text)) if isinstance(value, Mapping) else _text)(
        value, place
    )


def _study(value: Any, place: str) -> dict[str, Any] | None:
    """Null switches a study off."""
    if value is None:
        return None
    study = _section(_STUDY, ["model"])(value, place)
    model = study["model"]
    if model == "system" and "strength" in study:
        model = _PLAIN
    what, needed, optional = _MODELS[model]
    needed = [key for key in needed if not ("s_of_k" in study and key in ("s", "k"))]
    if missing := [key for key in [*needed, "n"] if key not in study]:
        refuse(place, f"a study of {what} needs {', '.join(missing)}")
    of_a_model = {key for _, *groups in _MODELS.values() for group in groups for key in group}
    if foreign := sorted(study.keys() & of_a_model - {*needed, *optional}):
        refuse(place, f"a study of {what} does not take {', '.join(foreign)}")
    if model != "known-stress" and isinstance(study["stress"], list):
        refuse(f"{place}.stress", "can be a number only under the model known-stress")
    if model != "unpaired" and any(isinstance(n, list) for n in study["n"]):
        refuse(f"{place}.n", "only unpaired samples can have two sizes")
    return study


_NUMBERS = _several(_number())
_SHARE = _number(lambda value: 0 < value < 1, "a share between 0 and 1")
_SCHEME = {
    "limit": _NUMBERS,
    "censored": _several(_censored),
    "side": _several(_choice(("right", "left"))),
    "failures": _several(
        _number(
            lambda value: 0 < value < 1 or (value >= 1 and value % 1 == 0),
            "a whole number, or a share between 0 and 1",
        )
    ),
    "withdraw": _several(_choice(WITHDRAWALS)),
    "removed": _removed,
    "bins": _several(_whole(3)),
}
_EXCLUDES = {
    "bins": ("limit", "censored", "failures", "removed"),
    "censored": ("limit",),
    "removed": ("failures", "withdraw"),
    "side": ("failures", "removed"),
}
_PLAIN = "plain system"
_OF_A_SYSTEM = ("s_of_k", "separate_shape", "fit_stress", "share")
_OF_TWO_SAMPLES = ("common_shape", "fit_stress", "share")
# For each model: its name in a message, the keys that it needs, and those that only some take.
_MODELS = {
    "pair": ("a pair", ["strength", "stress", "copula"], _OF_TWO_SAMPLES),
    "unpaired": ("unpaired samples", ["strength", "stress"], _OF_TWO_SAMPLES),
    "known-stress": ("a known stress", ["strength", "stress"], ()),
    "system": (
        "a system",
        ["first", "second", "stress", "copula", "s", "k"],
        (*_OF_A_SYSTEM, "minima_only", "thorough"),
    ),
    _PLAIN: ("a system of plain components", ["strength", "stress", "s", "k"], _OF_A_SYSTEM),
}
# These may stand at the top of the file, for every study that does not state its own.
SHARED: dict[str, Check] = {
    "seed": _whole(0),
    "replications": _whole(1),
    "level": _number(lambda value: 0.5 <= value < 1, "at least 0.5 and below 1, such as 0.95"),
    "resamples": _whole(2),
    "two_sided": _flag,
    "method": _several(_choice(METHODS)),
    "intervals": _several(_choice(INTERVALS)),
    "candidates": _section(
        {
            key: _several(_text, empty=key == "families")
            for key in ("margins", "copulas", "families")
        }
    ),
    "prior": _named(_text),
    "draws": _whole(2),
    "loss": _choice(LOSSES),
    "a": _number(bool, "a number other than 0"),
    "stream": _text,
    "names": _named(_text),
}
_STUDY: dict[str, Check] = {
    "model": _choice([model for model in _MODELS if model != _PLAIN]),
    **dict.fromkeys(["strength", "first", "second", "copula"], _member),
    "stress": _member_or_load,
    **dict.fromkeys(["s", "k"], _several(_whole(1))),
    "s_of_k": _list(_two(_whole(1))),
    "n": _several(_size),
    "censoring": _several(_section({"strength": _scheme, "stress": _scheme})),
    "groups": _section(
        {"size": _whole(1), "correlation": _number(lambda value: 0 <= value < 1, "in [0, 1)")},
        ["size", "correlation"],
    ),
    **dict.fromkeys(["fit", "share", "derived"], _several(_text)),
    **dict.fromkeys(["fit_strength", "fit_stress"], _text),
    **dict.fromkeys(["minima_only", "separate_shape", "common_shape", "thorough"], _flag),
    "fix": _named(_number()),
    **dict.fromkeys(["caption", "label"], _by_table),
    **SHARED,
}


def checked(content: Any, place: str = "") -> dict[str, Any]:
    """A whole study file, in which every value that may be a list has become one."""
    if not isinstance(content, Mapping):
        refuse(place, "a study file must be a mapping with the key studies")
    keys = {**SHARED, "families": _several(_text, empty=True), "studies": _named(_study)}
    return dict(_section(keys, ["studies"])(content, place))
