"""The one style of the project's figures, and files whose bytes depend on the drawing alone.

    @journal_style()
    def draw(x, curves):
        figure, [axes] = new_figure()
        for index, y in enumerate(curves):
            axes.plot(x, y, **series(index))
        return figure

Nothing here touches pyplot or leaves a setting changed.
"""

import base64
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from io import BytesIO
from os import PathLike
from pathlib import Path
from string import ascii_lowercase
from typing import Any

import matplotlib.style
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from stress_strength.errors import InputError

# Okabe and Ito's palette for colour-blind readers, ordered so that neighbours differ in lightness.
# Each colour has its own dashes and marker, so no meaning rests on colour alone.
COLOURS = ("#0072B2", "#E69F00", "#000000", "#56B4E9", "#D55E00", "#009E73", "#CC79A7", "#777777")
LINE_STYLES = (
    "-",
    "--",
    "-.",
    ":",
    (0, (7, 2)),
    (0, (5, 1.5, 1, 1.5, 1, 1.5)),
    (0, (2, 3)),
    (0, (8, 1.5, 3, 1.5)),
)
MARKERS = ("o", "s", "^", "D", "v", "P", "X", "*")
FITTED, DATA, GUIDE, FILL = COLOURS[0], "#222222", "#777777", "#D9D9D9"

# Inches: one column of a journal's page, and its whole text block.
COLUMN_WIDTH, PAGE_WIDTH = 3.4, 7.0
_TITLE_PAD = 6.0

_SETTINGS: dict[str, Any] = {
    "axes.prop_cycle": cycler(color=COLOURS, linestyle=LINE_STYLES),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.7,
    "axes.titlesize": 9,
    "axes.titlelocation": "left",
    "axes.formatter.limits": (-4, 5),
    "axes.formatter.use_mathtext": True,
    "axes.axisbelow": True,
    "font.size": 9,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
    "legend.fontsize": 8,
    "legend.frameon": False,
    "lines.linewidth": 1.3,
    "lines.markersize": 4,
    "hatch.linewidth": 0.5,
    "grid.color": "#E5E5E5",
    "grid.linewidth": 0.5,
    "pdf.fonttype": 42,  # Journals refuse Type 3 fonts.
    "svg.fonttype": "none",  # The browser has letters, such as Chinese, that our font lacks.
    "svg.hashsalt": "stress-strength",  # Otherwise the ids of elements are random.
}
_NO_STAMPS: dict[str, dict[str, None]] = {
    "pdf": dict.fromkeys(["CreationDate", "Creator", "Producer"]),
    "png": dict.fromkeys(["Software"]),
    "svg": dict.fromkeys(["Date", "Creator", "Format", "Type"]),
}


class JournalFigure(Figure):
    """A figure that a notebook shows even though pyplot has not been loaded."""

    def _repr_png_(self) -> bytes:
        return figure_bytes(self, "png", dpi=110)


@contextmanager
def journal_style() -> Iterator[None]:
    """Draw in the project's style, whatever the user's settings. Also a decorator."""
    with matplotlib.style.context(["default", _SETTINGS]):
        yield


@journal_style()
def new_figure(
    rows: int = 1,
    columns: int = 1,
    *,
    width: float | None = None,
    height: float | None = None,
    **subplots: Any,
) -> tuple[Figure, list[Axes]]:
    """A figure and its axes, row by row. Sizes are in inches; `subplots` is such as `sharey`."""
    width = width or (COLUMN_WIDTH if columns == 1 else PAGE_WIDTH)
    height = height or rows * min(max(0.8 * width / columns, 2.2), 3.6)
    figure = JournalFigure(figsize=(width, height), layout="constrained")
    return figure, list(figure.subplots(rows, columns, squeeze=False, **subplots).flat)


@journal_style()
def letter_panels(panels: Iterable[Axes]) -> None:
    """Letter finished panels (a), (b) and so on, in front of any title."""
    for letter, axes in zip(ascii_lowercase, panels, strict=False):
        set_title(axes, f"({letter}) {axes.get_title('left')}".strip())


@journal_style()
def set_title(axes: Axes, title: str) -> None:
    """A title that clears a legend which stands on top of its panel."""
    pad = _TITLE_PAD
    if legend := axes.get_legend():
        pixels = legend.get_window_extent().y1 - axes.get_window_extent().y1
        pad = max(pad, 72 * pixels / axes.figure.dpi + 3)
    axes.set_title(title, pad=pad)


def series(index: int, *, line: bool = True, marker: bool = True) -> dict[str, Any]:
    """The keywords of `Axes.plot` for a figure's `index`-th series."""
    index %= len(COLOURS)
    return {
        "color": COLOURS[index],
        "linestyle": LINE_STYLES[index] if line else "none",
        "marker": MARKERS[index] if marker else "none",
    }


def literal(text: str) -> str:
    """A user's text as a label, in which dollar signs do not open a formula."""
    return "".join(c if c.isprintable() else " " for c in text).replace("$", r"\$")


@journal_style()
def figure_bytes(figure: Figure, kind: str, *, dpi: int = 200) -> bytes:
    """The figure as a "pdf", "png" or "svg" file with no date or version in it."""
    if kind not in _NO_STAMPS:
        raise InputError(f"a figure is saved as {', '.join(_NO_STAMPS)}; got {kind!r}")
    buffer = BytesIO()
    figure.savefig(buffer, format=kind, dpi=dpi, metadata=_NO_STAMPS[kind])
    return buffer.getvalue()


def save_figure(figure: Figure, path: str | PathLike[str], *, dpi: int = 200) -> None:
    """Write the figure in the format that the path's ending names."""
    path = Path(path)
    content = figure_bytes(figure, path.suffix[1:].lower(), dpi=dpi)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)


def data_uri(figure: Figure, kind: str = "svg", *, dpi: int = 200) -> str:
    """The figure as the `src` of an image in a page that works offline."""
    media = {"svg": "image/svg+xml", "png": "image/png"}.get(kind, "application/pdf")
    return f"data:{media};base64,{base64.b64encode(figure_bytes(figure, kind, dpi=dpi)).decode()}"
