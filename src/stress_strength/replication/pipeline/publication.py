"""Replace the committed tables, figures, pages and notebooks' outputs, or leave them whole."""

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from stress_strength.replication.pipeline import checksums, notebook_outputs
from stress_strength.replication.pipeline.ledger import Ledger

COMMITTED_FOLDERS = ("tables", "figures", "docs")


def committed_places(built: Iterable[str | Path], results: str) -> dict[str, Path]:
    """The built files that are committed, by their places in the repository."""
    places = {Path(file).relative_to(results): Path(file) for file in built}
    return {
        place.as_posix(): file
        for place, file in places.items()
        if place.parts[0] in COMMITTED_FOLDERS and place.suffix != ".json"
    }


def changed(built: Iterable[str | Path], results: str) -> tuple[dict[str, Path], list[str]]:
    """The places that do not hold what was built: those to update, and those that are a user's."""
    places = committed_places(built, results)
    differing = {place: file for place, file in places.items() if not same(file, Path(place))}
    ledger = Ledger(Path())
    users = [place for place in differing if ledger.file.exists() and ledger.is_users(place)]
    return {place: file for place, file in differing.items() if place not in users}, users


def changed_notebooks(executed: Iterable[str | Path], results: str) -> dict[str, bytes]:
    """The new content of each committed notebook whose outputs are out of date.

    A folder with a ledger has copies of the installed notebooks, which stay as they were shipped.
    """
    if Ledger(Path()).file.exists():
        return {}
    places = {Path(file).relative_to(results): Path(file) for file in executed}
    return {
        place.as_posix(): content
        for place, file in places.items()
        if place.is_file() and file.is_file() and not checksums.is_damaged(file, Path(results))
        if (content := notebook_outputs.refreshed(place, file)) != place.read_bytes()
    }


def publish(
    *, receipt: Path, results: str, built: Sequence[Path] = (), notebooks: Sequence[Path] = ()
) -> None:
    """The step that brings the committed files up to date."""
    updates, _ = changed(built, results)
    receipt.write_text("".join(f"{file}\n" for file in built), encoding="utf-8")
    if (ledger := Ledger(Path())).file.exists():
        ledger.announce(updates)
    sources = updates | changed_notebooks(notebooks, results)
    copy_together(sources, Path())
    print(f"Updated {len(sources)} of {len(built) + len(notebooks)} files.", *sources, sep="\n")


def copy_together(sources: Mapping[str, Path | bytes], folder: Path) -> None:
    """Copy every file beside its place in `folder` first, so that a full disk replaces none."""
    drafts = {}
    try:
        for place, source in sources.items():
            path = folder / place
            path.parent.mkdir(parents=True, exist_ok=True)
            drafts[path] = path.with_name(f".{path.name}.unfinished")
            with drafts[path].open("wb") as draft:
                draft.write(source.read_bytes() if isinstance(source, Path) else source)
                draft.flush()
                os.fsync(draft.fileno())
        for path, finished in drafts.items():
            finished.replace(path)
    finally:
        for leftover in drafts.values():
            leftover.unlink(missing_ok=True)


def same(first: Path, second: Path) -> bool:
    return first.is_file() and second.is_file() and first.read_bytes() == second.read_bytes()
