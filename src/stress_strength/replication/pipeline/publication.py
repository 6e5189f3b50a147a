"""Replace the committed tables, figures, pages and notebooks' outputs, or leave them whole."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from stress_strength.replication.pipeline import checksums, notebook_outputs
from stress_strength.report.ledger import Ledger, copy_together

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
    # Imported here because Windows has no `fcntl`, and `replicate` must load to say so.
    from stress_strength.replication.pipeline.lock import one_at_a_time

    # Two such jobs at once would overwrite each other's drafts and entries in the ledger.
    with one_at_a_time(Path(results, ".publishing")):
        updates, _ = changed(built, results)
        receipt.write_text("".join(f"{file}\n" for file in built), encoding="utf-8")
        if (ledger := Ledger(Path())).file.exists():
            ledger.announce(updates)
        sources = updates | changed_notebooks(notebooks, results)
        copy_together(sources, Path())
    print(f"Updated {len(sources)} of {len(built) + len(notebooks)} files.", *sources, sep="\n")


def same(first: Path, second: Path) -> bool:
    return first.is_file() and second.is_file() and first.read_bytes() == second.read_bytes()
