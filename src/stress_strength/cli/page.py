"""The report's one page: what it holds, and its HTML."""

import re
import warnings
from collections.abc import Iterable, Sequence
from importlib.metadata import version
from typing import TYPE_CHECKING, NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined

from stress_strength.cli.invocation import command_line
from stress_strength.data.dataset import Dataset
from stress_strength.report.tables import Summary
from stress_strength.text.escaping import terminal_text

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from stress_strength.plots.fits import Drawing

# A browser would break such a number at its minus sign.
_WITH_EXPONENT = re.compile(r"(\d[\d.]*e-\d+)")
_PARTS = {"column": "Values", "x1": "First element", "x2": "Second element", "z": "Weaker element"}


class Chapter(NamedTuple):
    """`figures` holds each one's caption and address."""

    title: str
    paragraphs: Sequence[str] = ()
    figures: Sequence[tuple[str, str]] = ()
    tables: Sequence[Summary] = ()


class Page(NamedTuple):
    """`alert` stands before the headline, and `opening` directly after it."""

    source: str
    headline: str
    opening: Chapter
    warnings: Sequence[str]
    sections: Sequence[Chapter]
    settings: dict[str, str]
    notes: Sequence[str]
    alert: str | None = None

    def html(self, tables: Sequence[str]) -> str:
        """The page, with links to the files named in `tables`."""
        templates = Environment(
            loader=PackageLoader("stress_strength.cli", "."),
            autoescape=True,
            undefined=StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
        )
        templates.filters["split_at_numbers"] = _WITH_EXPONENT.split
        template = templates.get_template("report.html")
        return template.render(page=self, tables=tables, version=version("stress-strength"))


def drawn(drawings: Iterable["Drawing"]) -> list[tuple[str, str]]:
    """Each drawing's caption and address."""
    return [(drawing.caption, address(drawing.figure())) for drawing in drawings]


def address(figure: "Figure") -> str:
    """The figure as the source of an image."""
    from stress_strength.plots.style import data_uri

    with warnings.catch_warnings():
        # The browser sets the text, so it needs no letter from Matplotlib's font.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        return data_uri(figure)


def data_settings(source: str, data: Dataset, level: float) -> dict[str, str]:
    """The file, its columns, the confidence and the command."""
    settings = {"File": source}
    for part, variable in data.variables.items():
        censored = f", {variable.censored:,} of them censored" if variable.censored else ""
        settings[_PARTS.get(part, part.capitalize())] = (
            f"{variable.name} ({data.sizes[part]:,} values{censored})"
        )
    for option, column in data.auxiliary.items():
        settings[option.strip("-").replace("_", " ").replace("-", " ").capitalize()] = column
    settings |= {"Confidence": f"{100 * level:.10g}%", "Command": command_line()}
    return {name: terminal_text(value) for name, value in settings.items()}
