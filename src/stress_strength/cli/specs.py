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
    if name.strip().lower() == "scipy" and "=" not in settings.partition(":")[0]:
        distribution, _, settings = settings.partition(":")
        name = f"{name.strip()}:{distribution}"
    try:
        family = find(name)
        return family(**_values(settings, family))
    except InputError as error:
        raise InputError(f"{option}: {error}") from None


def _values(settings: str, family: type[Family]) -> dict[str, float]:
    forms = [*filter(None, [family.readable_parameters]), family.parameters]
    form = " or ".join(
        f"{family.name}:{','.join(f'{key}=NUMBER' for key in names)}".rstrip(":") for names in forms
    )
    accepted = [*family.parameters, *family.readable_parameters, *family.optional]
    keys = {key.lower(): key for key in accepted}
    values = {}
    for setting in filter(str.strip, settings.split(",")):
        written, _, text = (part.strip() for part in setting.partition("="))
        key = written if written in accepted else keys.get(written.lower())
        value = read_number(text, ".")
        if key is None or value is None:
            raise InputError(f"cannot read {setting.strip()!r}; write {form}, with decimal points")
        if key in values:
            raise InputError(f"{key} is given twice")
        values[key] = value
    return values
