"""A digest of the code that a step can reach, so that an edit reruns just the steps it affects.

Imports are read from the source, and nothing is imported.
"""

import ast
import hashlib
import platform
from collections.abc import Iterator
from functools import cache
from importlib import metadata
from pathlib import Path

_PACKAGE = "stress_strength"
_SOURCE = Path(__file__).parents[3]
_REPLICATION = f"{_PACKAGE}.replication"
_PLOTS = f"{_PACKAGE}.plots"
_DISCOVERY = f"{_PACKAGE}.families.discovery"
_LIBRARIES = ("numpy", "scipy", "pandas", "matplotlib", "statsmodels")


@cache
def of_step(function: str) -> str:
    """The digest for a step such as "cai.tables:render"."""
    digest = hashlib.sha256()
    modules = reachable(f"{_REPLICATION}.{function.partition(':')[0]}")
    for file in sorted({file for module in modules for file in _files(module)}):
        digest.update(file.relative_to(_SOURCE).as_posix().encode() + b"\0" + file.read_bytes())
    used = {name.partition(".")[0] for module in modules for name, _ in _imports(module)}
    digest.update(repr([versions()[name] for name in _LIBRARIES if name in used]).encode())
    return digest.hexdigest()[:16]


@cache
def versions() -> dict[str, str]:
    libraries = {name: metadata.version(name) for name in (*_LIBRARIES, "snakemake")}
    return {"python": platform.python_version(), **libraries}


def reachable(start: str) -> set[str]:
    """The package's modules that `start` imports, directly or not.

    The library loads its plots only inside methods such as `fit.plot()`. A step that imports no
    plot itself draws nothing, so those imports are not followed for it.
    """
    if _source_of(start) is None:
        raise ModuleNotFoundError(f"there is no module {start}")
    modules = _closure(start, drawing=False)
    draws = any(module.startswith(_PLOTS) for module in modules)
    return _closure(start, drawing=True) if draws else modules


def _closure(start: str, *, drawing: bool) -> set[str]:
    found, waiting = {start}, [start]
    while waiting:
        module = waiting.pop()
        for name, deferred in _imports(module):
            on_request = deferred and name.startswith(_PLOTS)
            if on_request and not drawing and not module.startswith(_REPLICATION):
                continue
            if name not in found and _source_of(name):
                found.add(name)
                waiting.append(name)
    return found


@cache
def _source_of(module: str) -> Path | None:
    if module.partition(".")[0] != _PACKAGE:
        return None
    path = _SOURCE.joinpath(*module.split("."))
    # Listing the folder tells `Clayton` from clayton.py on a file system that ignores case.
    names = {entry.name for entry in path.parent.iterdir()} if path.parent.is_dir() else set()
    if f"{path.name}.py" in names:
        return path.with_suffix(".py")
    return path / "__init__.py" if path.name in names and (path / "__init__.py").is_file() else None


@cache
def _imports(module: str) -> list[tuple[str, bool]]:
    """Each imported module, and whether its import waits inside a function or a condition."""
    source = _source_of(module)
    assert source is not None
    package = ".".join(source.parent.relative_to(_SOURCE).parts)
    tree = ast.parse(source.read_bytes(), source)
    found = [
        (name, statement not in tree.body)
        for statement in _statements(tree)
        for name in _imported_by(statement, package)
    ]
    if any(name == _DISCOVERY for name, _ in found):  # It finds the families in its own folder.
        found += [(f"{package}.{file.stem}", False) for file in source.parent.glob("[!_]*.py")]
    return found


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    for child in ast.iter_child_nodes(node):
        if not isinstance(child, ast.expr):
            yield child
            yield from _statements(child)


def _imported_by(statement: ast.AST, package: str) -> list[str]:
    if isinstance(statement, ast.Import):
        return [alias.name for alias in statement.names]
    if not isinstance(statement, ast.ImportFrom):
        return []
    parent = package.rsplit(".", statement.level - 1)[0] if statement.level else None
    base = ".".join(filter(None, [parent, statement.module]))
    members = [f"{base}.{alias.name}" for alias in statement.names]
    return [member if _source_of(member) else base for member in members]


def _files(module: str) -> list[Path]:
    """A module's source and, if it uses Jinja, the templates beside it."""
    source = _source_of(module)
    assert source is not None
    if any(name == "jinja2" for name, _ in _imports(module)):
        return [source, *filter(Path.is_file, (source.parent / "templates").rglob("*"))]
    return [source]
