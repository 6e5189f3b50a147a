"""Read a family with its parameters: a SPEC such as `weibull:a=1,b=2`, or a file's mapping."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

from stress_strength.copulas import Copula
from stress_strength.errors import InputError
from stress_strength.families import Family
from stress_strength.io.cells.values import read_number
from stress_strength.margins import Margin, as_margin, find_margin
from stress_strength.models.known import check_member

F = TypeVar("F", bound=Family)
_ROUNDING = 1e-9


def read_spec(option: str, spec: str, find: Callable[[str], type[F]]) -> F:
    """The member of a family that `spec` describes. `find` gives the family from its name."""
    name, _, settings = spec.partition(":")
    if name.strip().lower() == "scipy" and "=" not in settings.partition(":")[0]:
        distribution, _, settings = settings.partition(":")
        name = f"{name.strip()}:{distribution}"
    try:
        family = find(name)
        return _member(family, read_parameters(settings, family))
    except InputError as error:
        raise InputError(f"{option}: {error}") from None


def read_member(key: str, stated: str | Mapping[str, Any], find: Callable[[str], type[F]]) -> F:
    """The same from a SPEC, or from a mapping such as `{family: weibull, a: 1, b: 2}`."""
    if isinstance(stated, str):
        return read_spec(key, stated, find)
    values = dict(stated)
    try:
        return _member(find(values.pop("family")), values)
    except InputError as error:
        raise InputError(f"{key}: {error}") from None


def _member(family: type[F], values: Mapping[str, float]) -> F:
    """A copula with one parameter may state Kendall's τ in its place."""
    if not (_takes_tau(family) and set(values) == {"tau"}):
        return family(**values)
    copula: Any = family
    lowest, highest = copula.tau_range()
    if not lowest - _ROUNDING <= values["tau"] <= highest + _ROUNDING:
        raise InputError(
            f"tau of {family.name} must be from {lowest:.3g} to {highest:.3g}; got {values['tau']}"
        )
    return family(*map(float, copula.from_tau(values["tau"]).values))


def _takes_tau(family: type[Family]) -> bool:
    one = issubclass(family, Copula) and len(family.parameters) == 1
    return one and "tau" not in family.parameters


def read_known(option_name: str, spec: str | None, files: Sequence[Path]) -> Margin | float | None:
    """The distribution of a known stress or strength, or the number that is its fixed value.

    `option_name` is "known_stress" or "known_strength", or the flag itself.
    """
    if spec is None:
        return None
    flag = "--" + option_name.lstrip("-").replace("_", "-")
    if ":" not in spec and not spec.strip()[:1].isalpha():
        if (value := read_number(spec.strip(), ".")) is None or "," in spec:
            what = "a capacity" if flag.endswith("strength") else "a load"
            raise InputError(
                f"{flag}: cannot read {spec!r}; write {what} as a plain number in the "
                "file's unit, with a decimal point"
            )
        return value
    return read_spec(flag, spec, lambda name: find_margin(name, files))


def read_fixed(settings: Sequence[str]) -> dict[str, float]:
    """The values of each --fix NAME=VALUE, by name."""
    fixed: dict[str, float] = {}
    for setting in settings:
        name, _, text = (part.strip() for part in setting.partition("="))
        if not name or "," in text or (value := read_number(text, ".")) is None:
            raise InputError(
                f"--fix: cannot read {setting!r}; write NAME=NUMBER with a decimal point, as in "
                "shape=2.5, and repeat --fix for each parameter"
            )
        if fixed.setdefault(name, value) != value:
            raise InputError(f"--fix: {name} is given twice")
    return fixed


def read_priors(
    prior: object, find: Callable[[str], type[Margin]] = find_margin
) -> dict[str, Margin]:
    """Priors by name, each from a SPEC, a margin or a distribution of SciPy's."""
    if prior is None:
        return {}
    if not isinstance(prior, Mapping):
        raise InputError(
            f'prior must give a distribution by name, as in {{"shape": Gamma(4, 1)}}; got {prior!r}'
        )
    found = {}
    for name, given in prior.items():
        about = f"the prior of {name}"
        found[name] = read_spec(about, given, find) if isinstance(given, str) else as_margin(given)
        check_member(about, found[name], Margin, "Gamma(shape=4, scale=1) or scipy.stats.gamma(4)")
    return found


def read_prior_options(settings: Sequence[str], files: Sequence[Path]) -> dict[str, Margin]:
    """The distribution of each --prior NAME=SPEC, by name."""
    specs: dict[str, str] = {}
    for setting in settings:
        name, _, spec = (part.strip() for part in setting.partition("="))
        if not (name and spec) or ":" in name:
            raise InputError(
                f"--prior: cannot read {setting!r}; write NAME=SPEC, as in "
                "shape=gamma:shape=4,scale=1, and repeat --prior for each parameter"
            )
        if specs.setdefault(name, spec) != spec:
            raise InputError(f"--prior: {name} is given twice")
    return read_priors(specs, lambda name: find_margin(name, files))


def read_parameters(settings: str, family: type[Family]) -> dict[str, float]:
    """The values after the colon of a SPEC, by name. Some may be missing."""
    forms = [*filter(None, [family.readable_parameters]), family.parameters]
    form = " or ".join(
        f"{family.name}:{','.join(f'{key}=NUMBER' for key in names)}".rstrip(":") for names in forms
    )
    accepted = [*family.parameters, *family.readable_parameters, *family.optional]
    accepted += ["tau"] if _takes_tau(family) else []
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
