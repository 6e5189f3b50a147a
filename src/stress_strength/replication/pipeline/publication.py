"""Replace the committed tables, figures and pages with freshly built ones, or leave them whole."""

import os
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from stress_strength.replication.pipeline.ledger import Ledger

COMMITTED_FOLDERS = ("tables", "figures", "docs")


def committed_places(built: Iterable[str], results: str) -> dict[str, str]:
    """Where in the repository each built file belongs, for those that are committed."""
    places = {file: Path(file).relative_to(results) for file in built}
    return {
        file: place.as_posix()
        for file, place in places.items()
        if place.parts[0] in COMMITTED_FOLDERS and place.suffix != ".json"
    }


def changed(places: Mapping[str, str]) -> tuple[dict[str, Path], list[str]]:
    """The places that do not hold what was built: those to update, and those that are a user's."""
    differing = {
        place: Path(built) for built, place in places.items() if not same(Path(built), Path(place))
    }
    ledger = Ledger(Path())
    users = [place for place in differing if ledger.file.exists() and ledger.is_users(place)]
    return {place: built for place, built in differing.items() if place not in users}, users


def publish(*, receipt: Path, places: Sequence[str], built: Sequence[Path] = ()) -> None:
    """The step that brings the committed files up to date."""
    updates, _ = changed(dict(zip(map(str, built), places, strict=True)))
    receipt.write_text("".join(f"{place}\n" for place in places), encoding="utf-8")
    if (ledger := Ledger(Path())).file.exists():
        ledger.announce(updates)
    copy_together(updates, Path())
    print(f"Updated {len(updates)} of {len(places)} files.", *updates, sep="\n")


def copy_together(sources: Mapping[str, Path], folder: Path) -> None:
    """Copy every file beside its place in `folder` first, so that a full disk replaces none."""
    drafts = {}
    try:
        for place, source in sources.items():
            path = folder / place
            path.parent.mkdir(parents=True, exist_ok=True)
            drafts[path] = path.with_name(f".{path.name}.unfinished")
            with drafts[path].open("wb") as draft:
                draft.write(source.read_bytes())
                draft.flush()
                os.fsync(draft.fileno())
        for path, finished in drafts.items():
            finished.replace(path)
    finally:
        for leftover in drafts.values():
            leftover.unlink(missing_ok=True)


def missing_dams_notice(
    reason: str, not_rebuilt: Iterable[str], incomplete: Iterable[str], results: str
) -> str:
    return "\n".join(
        [
            "",
            "The results on Istanbul's dams were NOT rebuilt.",
            "Left as they were:",
            *_by_folder(committed_places(not_rebuilt, results).values()),
            "Built without the dams, and not copied over any committed file:",
            *_by_folder(incomplete),
            reason,
        ]
    )


def _by_folder(files: Iterable[str]) -> list[str]:
    names: dict[Path, dict[str, None]] = defaultdict(dict)
    for file in map(Path, files):
        names[file.parent][file.stem] = None
    return [f"  {folder}/: {', '.join(stems)}" for folder, stems in names.items()] or ["  nothing"]


def same(first: Path, second: Path) -> bool:
    return first.is_file() and second.is_file() and first.read_bytes() == second.read_bytes()
