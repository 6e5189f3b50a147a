"""What a call leaves unsaid: a family that was not named, or that a table is the data."""

import inspect
from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any, TypeVar, cast

from stress_strength.data.arguments import is_table

F = TypeVar("F", bound=Callable[..., Any])
UNNAMED: Any = None


def fill_in_defaults(model: Any, **defaults: Any) -> None:
    """Give a frozen model the families that were `UNNAMED`, and remember which those were."""
    unnamed = {name for name in defaults if getattr(model, name) is UNNAMED}
    for name in unnamed:
        object.__setattr__(model, name, defaults[name])
    object.__setattr__(model, "_unnamed", unnamed)


def is_named(model: Any, field: str) -> bool:
    return field not in model._unnamed


def table_first(function: F) -> F:
    """Read `function(frame, strength="name")` as `function(data=frame, strength="name")`."""
    names = list(inspect.signature(function).parameters)
    place = 1 if names[0] == "self" else 0

    @wraps(function)
    def calling(*given: Any, **keywords: Any) -> Any:
        names_a_column = names[place] in keywords or isinstance(keywords.get("stress"), str)
        alone = len(given) == place + 1 and keywords.get("data") is None
        if alone and names_a_column and is_table(given[place]):
            given, keywords["data"] = given[:place], given[place]
        return function(*given, **keywords)

    return cast(F, calling)


def names_in(given: str | Iterable[str]) -> tuple[str, ...]:
    """A single name needs no list around it."""
    return (given,) if isinstance(given, str) else tuple(given)
