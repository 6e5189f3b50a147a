"""The step that writes results/alternatives/index.html."""

import base64
from pathlib import Path

import jinja2

from stress_strength.replication.alternatives.findings import findings
from stress_strength.report.tables import Table

_TITLES = {
    "overview": "Overview",
    "real_data": "The real data",
    "conclusions": "The paper's conclusions",
    "by_design": "Each design",
}


def write(*, rebuilt: list[Path], page: Path, **compared: list[Path]) -> None:
    """`rebuilt` has the files of all the copulas' folders, which lie beside the `page`."""
    tables = {name: Table.read(compared[name]) for name in _TITLES}
    names = [row["copula"] for row in tables["overview"].rows()]
    places = [file.relative_to(page.parent) for file in rebuilt]
    folders = dict.fromkeys(place.parts[0] for place in places)
    copulas = []
    for name, folder in zip(names, folders, strict=True):
        own = [place for place in places if place.parts[0] == folder]
        [figure] = (place for place in own if place.suffix == ".png")
        picture = base64.b64encode((page.parent / figure).read_bytes()).decode()
        listed = [place.with_suffix("") for place in own if place.suffix == ".csv"]
        copulas.append({"name": name, "figure": figure, "picture": picture, "tables": listed})
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
    )
    text = environment.get_template("index.html").render(
        findings=findings(*(tables[n].rows() for n in ("overview", "conclusions", "real_data"))),
        sections=[(title, tables[name], compared[name][0].stem) for name, title in _TITLES.items()],
        copulas=copulas,
    )
    page.write_text(text, encoding="utf-8", newline="\n")
