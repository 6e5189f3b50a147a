"""Read a study file, and turn its grids into a list of cases."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from os import PathLike
from pathlib import Path
from typing import Any, Self

import yaml

from stress_strength.errors import InputError
from stress_strength.families import Family
from stress_strength.inference.intervals.kinds import KINDS
from stress_strength.io.study import keys
from stress_strength.io.study.cases import (
    PARTS,
    WITHOUT_A_MODEL,
    Case,
    Families,
    at,
    copula_of,
    procedure_of,
)
from stress_strength.studies.procedures import DEFAULT, Procedure
from stress_strength.text.escaping import terminal_text

Study = dict[str, Any]
Source = str | PathLike[str] | Mapping[str, Any]

DEFAULTS = {
    "seed": 1,
    "replications": 1000,
    "level": 0.95,
    "resamples": 200,
    "two_sided": True,
    "method": ["mle"],
    "intervals": [DEFAULT],
}
# No number depends on these, so a case does not hold them, and an edit repeats no simulation.
_OF_THE_REPORT = ("caption", "label", "names")
_OF_BAYES = ("prior", "draws", "loss", "a")


@dataclass(frozen=True)
class StudyFile:
    """Each study has its own keys and the file's shared ones. `place` leads every key's name."""

    studies: dict[str, Study]
    families: Families
    place: str = "studies"

    @cached_property
    def cases(self) -> list[Case]:
        """By study, design, fit and method. Each has the `settings` that vary in its study."""
        found: list[Case] = []
        for name, study in self.studies.items():
            with self._about(name):
                found += _cases(name, study, self.families)
        return found

    @cached_property
    def procedures(self) -> list[Procedure]:
        """One for each case. Building them finds every slip that `keys` cannot see."""
        built, given = [], dict[str, set[str]]()
        for case in self.cases:
            with self._about(case["study"]):
                built.append(procedure := procedure_of(case, self.families))
            given.setdefault(case["study"], {DEFAULT}).update(procedure.kinds)
        for name, study in self.studies.items():
            for kind in study["intervals"]:
                # A list at the top of the file is meant for all studies, and need not suit each.
                users = [name] if "intervals" in study["own"] else self.studies
                if not any(kind in given[user] for user in users):
                    needs = KINDS[kind].needs if kind in KINDS else "another method"
                    with self._about(name):
                        raise InputError(f"intervals: no method has {kind}, which needs {needs}")
        return built

    def checked(self) -> Self:
        """The same file, once it is known to have no slip."""
        _ = self.procedures
        return self

    @contextmanager
    def _about(self, name: str) -> Iterator[None]:
        """Put a study's place before an error, and join it to any key with which that begins."""
        try:
            yield
        except InputError as error:
            joining = "." if re.match(r"[\w.]+: ", str(error)) else ": "
            raise InputError(f"{self.place}.{terminal_text(name)}{joining}{error}") from None


def read(source: Source, files: Sequence[Path] = (), place: str = "") -> StudyFile:
    """From a path or a mapping. `files` define further families, and `place` leads each key."""
    if isinstance(source, Mapping):
        return from_mapping(source, Path(), files, place)
    if not isinstance(source, str | PathLike):
        raise InputError(f"a study must be a file's path or a mapping; got {source!r}")
    return from_mapping(load(Path(source)), Path(source).parent, files, place)


def from_mapping(
    content: Any, folder: Path, files: Sequence[Path] = (), place: str = ""
) -> StudyFile:
    """Paths start from `folder`."""
    classes: list[type[Family]] = []
    if isinstance(content, Mapping) and isinstance(listed := content.get("families"), list | tuple):
        classes += filter(_is_family, listed)
        content = {**content, "families": [each for each in listed if not _is_family(each)]}
    stated = keys.checked(_by_names(content, classes), place)
    own_files = [folder / name for name in stated.get("families", [])]
    families = Families(list(dict.fromkeys([*map(Path, files), *own_files])), classes)
    with at("families"):
        families.own()
    shared = DEFAULTS | {key: stated[key] for key in keys.SHARED if key in stated}
    studies = {
        name: shared
        | study
        | {"names": shared.get("names", {}) | study.get("names", {}), "own": list(study)}
        for name, study in stated["studies"].items()
        if study
    }
    return StudyFile(studies, families, f"{place}.studies".lstrip("."))


def _is_family(value: object) -> bool:
    return isinstance(value, type) and issubclass(value, Family) and hasattr(value, "name")


def _by_names(value: Any, classes: list[type[Family]]) -> Any:
    """In Python a family may be its class. Each is replaced by its name, and added to `classes`."""
    if _is_family(value):
        classes.append(value)
        return value.name
    if isinstance(value, Mapping):
        return {key: _by_names(entry, classes) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [_by_names(entry, classes) for entry in value]
    return str(value) if isinstance(value, PathLike) else value


class _Loader(yaml.SafeLoader):
    """It reads 1e-3 as a number, and refuses a key that is given twice rather than lose one."""

    def construct_mapping(self, node: Any, deep: bool = False) -> Any:
        seen = set()
        for key in (key for key, _ in node.value if isinstance(key, yaml.ScalarNode)):
            if key.value in seen:
                raise yaml.MarkedYAMLError(
                    None, None, f"{key.value} is given twice", key.start_mark
                )
            seen.add(key.value)
        return super().construct_mapping(node, deep)


_Loader.add_implicit_resolver(
    "tag:yaml.org,2002:float", re.compile(r"[-+]?(\d+\.?\d*|\.\d+)[eE][-+]?\d+$"), "-+.0123456789"
)


def load(path: Path) -> Any:
    """A study file's content, unchecked."""
    try:
        return yaml.load(path.read_bytes(), _Loader)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise InputError(f"{path}{line}: {error.problem}") from None
    except (yaml.YAMLError, ValueError):
        raise InputError(f"{path} is not a YAML file in UTF-8") from None


def _grid(lists: Mapping[str, Any]) -> list[dict[str, Any]]:
    """Every choice of one entry from each list. The last list changes fastest."""
    choices = (each if isinstance(each, list) else [each] for each in lists.values())
    return [dict(zip(lists, values, strict=True)) for values in product(*choices)]


def _designs(study: Study) -> Iterator[dict[str, Any]]:
    """The parameters change slowest, then n, the structure, and the censoring."""
    axes = {
        part: _grid(stated) if isinstance(stated := study[part], dict) else stated
        for part in PARTS
        if part in study
    }
    axes["n"] = study["n"]
    if study["model"] == "system":
        axes["s_of_k"] = study.get("s_of_k") or list(product(study["s"], study["k"]))
    axes["censoring"] = [
        plan
        for stated in study.get("censoring", [{}])
        for plan in _grid({part: _grid(scheme) for part, scheme in stated.items() if scheme})
    ]
    for design in _grid(axes):
        structure = dict(zip(("s", "k"), design.pop("s_of_k", ()), strict=False))
        yield design | structure


def _settings(design: Mapping[str, Any]) -> dict[str, Any]:
    """All that states a design apart from n, with one flat name for each."""
    settings = {}
    for key, value in design.items():
        if key == "censoring":
            settings[key] = censoring_text(value)
        elif isinstance(value, dict):
            settings |= {f"{key}.{name}": each for name, each in value.items()}
        elif key != "n":
            settings[key] = value
    return settings


def censoring_text(plan: Mapping[str, Mapping[str, Any]]) -> str:
    """Such as "strength: failures 0.6, withdraw first; stress: limit 1.2"."""

    def words(value: Any) -> str:
        if isinstance(value, dict):
            return " ".join(f"{key} {each}" for key, each in value.items())
        return f"({', '.join(map(str, value))})" if isinstance(value, list) else str(value)

    parts = (
        f"{part}: " + ", ".join(f"{key} {words(value)}" for key, value in scheme.items())
        for part, scheme in plan.items()
    )
    return "; ".join(parts) or "none"


def _cases(name: str, study: Study, families: Families) -> Iterator[Case]:
    designs = list(_designs(study))
    settings = list(map(_settings, designs))
    varying = [
        key for key in settings[0] if any(each[key] != settings[0][key] for each in settings)
    ]
    with at("fit"):
        fits = list(dict.fromkeys(families.copula(fit).name for fit in study.get("fit", ())))
    if "bayes" not in study["method"] and (idle := set(_OF_BAYES) & set(study["own"])):
        raise InputError(f"{min(idle)}: only the method bayes takes it")
    rest = {k: v for k, v in study.items() if k not in (*_OF_THE_REPORT, "own", "s_of_k")}
    for number, (design, own) in enumerate(zip(designs, settings, strict=True), 1):
        place = {"study": name, "design": number, "settings": {key: own[key] for key in varying}}
        copulas = fits or [copula_of(design, families).name]
        for fit, method in product(copulas, study["method"]):
            if method not in WITHOUT_A_MODEL or fit == copulas[0]:
                fitted = {"fit": WITHOUT_A_MODEL.get(method, fit), "method": method}
                yield place | rest | design | fitted
