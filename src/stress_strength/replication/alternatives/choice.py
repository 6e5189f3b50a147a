"""Which copulas the setting `alternatives.copulas` names, and the folder of each."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from stress_strength.copulas import copula_families
from stress_strength.errors import InputError
from stress_strength.replication.dependence import CLAYTON, Dependence


class Alternative(NamedTuple):
    """A copula's name, as `Dependence.of` reads it, and the files that define its family."""

    copula: str
    families: list[str]


def alternatives(entries: Sequence[str], families: Sequence[str]) -> dict[str, Alternative]:
    """Clayton's copula and then the `entries`, by the names of their folders.

    An entry is a name such as "student:df=4", or a Python file, which stands for each copula that
    it defines. A folder has its family's name, and the held values too if the family is repeated.
    """
    chosen = {CLAYTON: Alternative(CLAYTON.name, [])}
    for entry in entries:
        try:
            for copula, files in _named_by(entry, families):
                under = Dependence.of(copula, list(map(Path, files)))
                # A built-in copula's results must not be made again when a user's file changes.
                own = files if under.named.is_users() else []
                chosen.setdefault(under, Alternative(copula, own))
        except InputError as error:
            raise InputError(f"alternatives.copulas: {entry}: {error}") from None
    names = [under.named.name for under in chosen]
    folders: dict[str, Alternative] = {}
    for under, alternative in chosen.items():
        name = under.name if names.count(under.named.name) > 1 else under.named.name
        folder = re.sub(r"[^\w.-]+|^\.", "-", name)
        if folder.casefold() in map(str.casefold, folders):
            raise InputError(
                f"alternatives.copulas: two copulas would share the folder {folder}; "
                "give your family another name"
            )
        folders[folder] = alternative
    return folders


def _named_by(entry: str, families: Sequence[str]) -> Iterator[tuple[str, list[str]]]:
    if not (found := re.fullmatch(r"(.+\.py)(:[^/]*)?", entry, re.DOTALL)):
        yield entry, list(families)
        return
    file, held = str(Path(found[1]).expanduser()), found[2] or ""
    if "{" in file or "}" in file:
        raise InputError("the path has braces, which Snakemake reads as a wildcard")
    names = [name for name, family in copula_families([file]).items() if family.is_users()]
    if not names:
        raise InputError("the file defines no copula")
    yield from ((name + held, [file]) for name in names)
