"""The step that writes report.html, and docs/replication.md with the same words."""

import base64
import csv
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from stress_strength.replication.audit import verdicts
from stress_strength.replication.audit.table import our_texts
from stress_strength.replication.pipeline.checksums import sha256
from stress_strength.replication.report import further, prose, sheets, summary
from stress_strength.replication.report.materials import Materials, short_name
from stress_strength.report.tables import Table


def write(
    *,
    entries: Path,
    simulation: Path,
    local: Path,
    shasta: Path,
    checks: Path,
    tables: list[Path],
    figures: list[Path],
    settings: Path,
    data: list[Path],
    makers: list[dict[str, Any]],
    committed: Mapping[str, str],
    report: Path,
    page: Path,
) -> None:
    """`makers` says which rule and function make each table and figure.

    `committed` has the digest of each table of another target that is discussed, by its path.
    """
    record = json.loads(settings.read_text(encoding="utf-8"))
    level = record["config"]["extended"]["level"]
    m = Materials.read(entries, simulation, local, shasta, checks, tables, level)
    m.tables.update({short_name(file): _from_csv(file) for file in map(Path, committed)})
    content = words(m) | {
        "m": m,
        "sheets": sheets,
        "tally": verdicts.tally,
        "our_texts": our_texts,
        "runnable": runnable,
        "VERDICTS": verdicts.VERDICTS,
        "makers": makers,
        "images": {short_name(file): _data_uri(file) for file in figures},
        "seed": record["config"]["seed"],
        "settings": yaml.safe_dump(record["config"], sort_keys=False, default_flow_style=None),
        "versions": record["versions"],
        "checksums": record["inputs"] | {f.as_posix(): sha256(f) for f in data} | dict(committed),
    }
    for template, path in (("report.html", report), ("replication.md", page)):
        text = prose.environment(path.suffix).get_template(template).render(content)
        path.write_text(text, encoding="utf-8", newline="\n")


def words(m: Materials) -> dict[str, Any]:
    """Every text template, filled. A finding or a section is paired with its text."""
    findings, sections = summary.findings(m), further.sections(m)
    weak = [entry.agrees_weakly for entry in m.entries if entry.verdict == "consistent"]
    return {
        "headline": prose.text("headline", **summary.headline(m, findings)),
        "terms": prose.text("terms"),
        "scope": prose.text("scope"),
        "references": prose.text("references"),
        "sizes": prose.text("sizes", **summary.differences(m)),
        "conclusions": prose.text("conclusions", **summary.conclusions(m)),
        "findings": [
            (finding, prose.text(f"findings/{label}", **finding.values))
            for label, finding in findings.items()
        ],
        "counts": prose.text(
            "counts", total=len(m.entries), of=verdicts.tally(m.entries), weak=weak
        ),
        "sections": {
            name: (section, prose.text(f"further/{name}", **section.values))
            for name, section in sections.items()
        },
        "rules": prose.text("rules", meanings=verdicts.VERDICTS),
        "captions": captions(),
    }


def runnable(finding: Any) -> str:
    """The check in a finding's filled template, with what it should print as its last line."""
    caveat = ", up to Monte Carlo error" if hasattr(finding, "is_simulated") else ""
    return f"{finding.check.strip()}\n# We get{caveat}: {' '.join(finding.ours)}"


def captions() -> dict[str, str]:
    """Of each figure, by its folder and name."""
    return dict(prose.text("captions").captions)


def _from_csv(file: Path) -> Table:
    columns, *cells = csv.reader(file.read_text(encoding="utf-8").splitlines())
    return Table.of_text(columns, cells)


def _data_uri(png: Path) -> str:
    return f"data:image/png;base64,{base64.b64encode(png.read_bytes()).decode()}"
