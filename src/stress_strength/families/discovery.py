"""Find families without a list to edit: in a package's folder, or in a user's own file."""

import hashlib
import importlib
import pkgutil
import sys
from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from types import ModuleType
from typing import TypeVar

from stress_strength.errors import InputError
from stress_strength.families.family import Family, per_family

F = TypeVar("F", bound=Family)
Files = Iterable[str | PathLike[str]]


def discover(base: type[F], package: str, files: Files = ()) -> dict[str, type[F]]:
    """Every named subclass of `base` that `package` or one of `files` defines.

    A user's family replaces a built-in one of the same name, so that a release which adds a
    family never changes what a user's file means.

    Parameters
    ----------
    base : type
        `Margin` or `Copula`.
    package : str
        The package whose modules hold the built-in families.
    files : iterable of path, optional
        Users' Python files. They are run.

    Returns
    -------
    dict
        The families by name, in alphabetical order.

    Raises
    ------
    InputError
        If a file cannot be run or defines no family, or two users' families share a name.
    """
    users = _by_name([_load(Path(file)) for file in files], base)
    return dict(sorted((_built_in(package, base) | users).items()))


@per_family
def _built_in(package: str, base: type[F]) -> dict[str, type[F]]:
    folder = importlib.import_module(package).__path__
    names = (f"{package}.{module.name}" for module in pkgutil.iter_modules(folder))
    return _by_name(map(importlib.import_module, names), base)


def _by_name(modules: Iterable[ModuleType], base: type[F]) -> dict[str, type[F]]:
    found: dict[str, type[F]] = {}
    for module in modules:
        for family in _defined_in(module, base):
            if (first := found.setdefault(family.name, family)) is not family:
                raise InputError(
                    f"{module.__file__}: the name {family.name!r} is already taken by "
                    f"{first.__name__} in {sys.modules[first.__module__].__file__}"
                )
    return found


def _defined_in(module: ModuleType, base: type[F]) -> list[type[F]]:
    return [
        value
        for value in vars(module).values()
        if isinstance(value, type)
        and issubclass(value, base)
        and value.__module__ == module.__name__
        and "name" in vars(value)
    ]


def _load(path: Path) -> ModuleType:
    """Import a user's file, once for each content."""
    try:
        source = path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read the family file {path}: {error.strerror}") from None
    name = f"_stress_strength_family_{hashlib.sha256(source).hexdigest()[:16]}"
    if name not in sys.modules:
        module = sys.modules[name] = ModuleType(name)
        module.__file__ = str(path)
        try:
            exec(compile(source, path, "exec"), vars(module))
        except Exception as error:
            del sys.modules[name]
            raise InputError(f"the family file {path} does not import: {error!r}") from error
    if not _defined_in(sys.modules[name], Family):
        raise InputError(f"{path} defines no subclass of Copula or Margin that has a name")
    return sys.modules[name]
