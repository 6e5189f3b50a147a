"""Replace the committed tables, figures and pages with freshly built ones, or leave them whole."""

import os
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

COMMITTED_FOLDERS = ("tables", "figures", "docs")


def committed_places(built: Iterable[str], results: str) -> dict[str, str]:
    """Where in the repository each built file belongs, for those that are committed."""
    places = {file: Path(file).relative_to(results) for file in built}
    return {
        file: place.as_posix()
        for file, place in places.items()
        if place.parts[0] in COMMITTED_FOLDERS and place.suffix != ".json"
    }


def any_differs(places: Mapping[str, str]) -> bool:
    """Whether a committed file is missing, or is not what was built."""
    return not all(_same(Path(built), Path(place)) for built, place in places.items())


def publish(*, receipt: Path, places: Sequence[str], built: Sequence[Path] = ()) -> None:
    """Copy every changed file beside its place first, so that a full disk replaces none."""
    copies = {}
    try:
        for source, place in zip(built, map(Path, places), strict=True):
            if not _same(source, place):
                place.parent.mkdir(parents=True, exist_ok=True)
                copies[place] = place.with_name(f".{place.name}.unfinished")
                with copies[place].open("wb") as copy:
                    copy.write(source.read_bytes())
                    copy.flush()
                    os.fsync(copy.fileno())
        receipt.write_text("".join(f"{place}\n" for place in places), encoding="utf-8")
        for place, finished in copies.items():
            finished.replace(place)
            print(f"updated {place}")
    finally:
        for leftover in copies.values():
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


def _same(first: Path, second: Path) -> bool:
    return first.is_file() and second.is_file() and first.read_bytes() == second.read_bytes()
