"""The audit's entries, laid out as the documents print them."""

from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

from stress_strength.replication.audit import places
from stress_strength.replication.audit.published import CAI, KIZILASLAN, SIMULATION_TABLES, Key
from stress_strength.replication.audit.verdicts import Entry
from stress_strength.report.tables import header

DOCUMENTS = {CAI: "Cai, Yang and Zhang (2023)", KIZILASLAN: "Kızılaslan (2026)"}
SYMBOLS = {"matches": "=", "consistent": "≈", "differs": "≠", "impossible": "✕", "not-rebuilt": "?"}

_TITLES = {
    "true_reliability": "True reliabilities",
    "diagnostics": "Shasta diagnostics",
    "reference_values": "Reference values",
}
_EXAMPLES = {"simulated": "Simulated example", "dams": "Dams"}
_HEADINGS = {"kendall_theta": "Kendall’s θ", "R_monte_carlo": "R by Monte Carlo"}


class Sheet(NamedTuple):
    """One printed table. By design and row, `blocks` has an entry or None for each column."""

    document: str
    item: str
    title: str
    headings: list[str]
    blocks: dict[str, dict[str, list[Entry | None]]]
    entries: list[Entry]


def title_of(item: str) -> str:
    if item.startswith("table"):
        return f"Table {item.removeprefix('table')}"
    if item in _TITLES:
        return _TITLES[item]
    example, kind, *method = item.split("_")
    words = [{"aci": "asymptotic intervals"}.get(kind, kind), *map(str.upper, method)]
    return f"{_EXAMPLES[example]}: {' '.join(words)}"


def place_text(key: Key) -> str:
    """Such as "Table 3, n=50, ACI_Lower of R̃(2,4)"."""
    if key.item == "diagnostics":
        return f"{header(key.column)} of {key.row}"
    parts = [title_of(key.item), key.design, f"{key.row} of {header(key.column)}"]
    return ", ".join(filter(None, parts))


def sheets(entries: Iterable[Entry]) -> list[Sheet]:
    tables = groupby(entries, lambda entry: (entry.key.document, entry.key.item))
    return [_sheet(document, item, list(own)) for (document, item), own in tables]


def parts(entries: Iterable[Entry]) -> dict[str, dict[str, list[Entry]]]:
    """By document, a few groups of like numbers: the lines of the summary."""
    grouped: dict[str, dict[str, list[Entry]]] = {document: {} for document in DOCUMENTS}
    for entry in entries:
        grouped[entry.key.document].setdefault(_part(entry.key), []).append(entry)
    return grouped


def _part(key: Key) -> str:
    if key.item in SIMULATION_TABLES:
        return f"Tables 1–4: {'intervals' if places.part_of_interval(key) else 'means and risks'}"
    if key.document == CAI:
        subject = {"table5": ": estimates of θ", "table6": ": Shasta"}.get(key.item, "")
        return title_of(key.item) + subject
    return _EXAMPLES.get(key.item.partition("_")[0]) or title_of(key.item)


def _sheet(document: str, item: str, entries: list[Entry]) -> Sheet:
    columns = list(dict.fromkeys(entry.key.column for entry in entries))
    blocks: dict[str, dict[str, list[Entry | None]]] = {}
    for (design, row), own in groupby(entries, lambda e: (e.key.design, e.key.row)):
        by_column = {entry.key.column: entry for entry in own}
        blocks.setdefault(design, {})[row] = [by_column.get(column) for column in columns]
    headings = [_HEADINGS.get(column) or header(column) for column in columns]
    return Sheet(document, item, title_of(item), headings, blocks, entries)
