"""Read a SPEC such as `weibull:a=1,b=2`."""

from collections.abc import Callable
from typing import TypeVar

from stress_strength.errors import InputError
from stress_strength.families import Family
from stress_strength.io.cells import read_number

F = TypeVar("F", bound=Family)


def read_spec(option: str, spec: str, find: Callable[[str], type[F]]) -> F:
    """The member of a family that `spec` describes. `find` gives the family from its name."""
    name, _, settings = spec.partition(":")
    try:
        family = find(name)
        return family(**_values(settings, family))
    except InputError as error:
        raise InputError(f"{option}: {error}") from None


def _values(settings: str, family: type[Family]) -> dict[str, float]:
    form = f"{family.name}:{','.join(f'{key}=NUMBER' for key in family.parameters)}".rstrip(":")
    keys = {key.lower(): key for key in family.parameters}
    values = {}
    for setting in filter(str.strip, settings.split(",")):
        written, _, text = (part.strip() for part in setting.partition("="))
        key = written if written in family.parameters else keys.get(written.lower())
        value = read_number(text, ".")
        if key is None or value is None:
            raise InputError(f"cannot read {setting.strip()!r}; write {form}, with decimal points")
        if key in values:
            raise InputError(f"{key} is given twice")
        values[key] = value
    return values
