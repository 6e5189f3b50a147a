"""The step that writes report.html, and docs/replication.md with the same words."""

import base64
import json
import re
from pathlib import Path
from typing import Any

import jinja2
import yaml

from stress_strength.replication.audit import claims, contradictions, tolerances, verdicts
from stress_strength.replication.pipeline.checksums import sha256
from stress_strength.replication.report import further, sheets, summary
from stress_strength.replication.report.materials import Materials, short_name
from stress_strength.replication.report.wording import sentence
from stress_strength.replication.tables import cell_text, markdown_text

CAPTIONS = {
    "figures/audit": "The verdicts on each part of the two works, as shares of its numbers.",
    "cai2023/figure1": "Figure 1. The mean estimate of R against θ, with the true curves.",
    "cai2023/figure2": "Figure 2. Shasta: empirical and fitted Weibull distribution functions.",
    "cai2023/figure3": "Figure 3. Shasta: P-P plots of the Weibull fits.",
    "extended/shasta_reanalysis": "R for Shasta, by each analysis and kind of interval.",
    "extended/dams_reanalysis": "R for the dams, by each analysis and kind of interval.",
    "extended/dams_fit": "The fitted margins and copula for the dams.",
    "extended/shasta_copulas": "R for Shasta under each copula.",
    "extended/dams_copulas": "R for the dams under each copula.",
    "extended/studies": "Simulated estimates of R when the fitted copula may be the wrong one.",
    "extended/coverage": "Coverage by kind of interval, and by design.",
}
_NUMBER = re.compile(r"-?\d[\d.]*(e[+-]\d+)?")


def write(
    *,
    entries: Path,
    simulation: Path,
    shasta: Path,
    checks: Path,
    tables: list[Path],
    figures: list[Path],
    settings: Path,
    data: list[Path],
    makers: list[dict[str, Any]],
    report: Path,
    page: Path,
) -> None:
    """`makers` says which rule and function make each table and figure."""
    m = Materials.read(entries, simulation, shasta, checks, tables)
    record = json.loads(settings.read_text(encoding="utf-8"))
    content = {
        "m": m,
        "findings": summary.findings(m),
        "sections": further.sections(m),
        "makers": makers,
        "images": {short_name(file): _data_uri(file) for file in figures},
        "seed": record["config"]["seed"],
        "settings": yaml.safe_dump(record["config"], sort_keys=False, default_flow_style=None),
        "versions": record["versions"],
        "checksums": record["inputs"] | {file.as_posix(): sha256(file) for file in data},
    }
    for template, path in (("report.html", report), ("replication.md", page)):
        text = _environment(path.suffix).get_template(template).render(content)
        path.write_text(text, encoding="utf-8", newline="\n")


def _environment(ending: str) -> jinja2.Environment:
    """Every value is escaped for its format, unless the template marks it as markup."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=ending == ".html",
        finalize=_as_markdown if ending == ".md" else None,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {"digits": cell_text, "commas": "{:,}".format, "sentence": sentence}
    environment.tests["numeral"] = _NUMBER.fullmatch
    environment.globals |= {
        "summary": summary,
        "sheets": sheets,
        "tally": verdicts.tally,
        "VERDICTS": verdicts.VERDICTS,
        "TOLERANCES": tolerances.RULES,
        "CHECKS": contradictions.CHECKS,
        "CONCLUSION_RULE": claims.RULE,
        "CAPTIONS": CAPTIONS,
    }
    return environment


def _as_markdown(value: Any) -> Any:
    return value if hasattr(value, "__html__") else markdown_text(str(value))


def _data_uri(png: Path) -> str:
    return f"data:image/png;base64,{base64.b64encode(png.read_bytes()).decode()}"
