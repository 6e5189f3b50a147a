"""Two samples in one binned table: a column of classes, and the counts of each sample in them."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from stress_strength.data.dataset import Dataset
from stress_strength.errors import InputError
from stress_strength.io.assembly import Request, assemble
from stress_strength.io.assignment import assign_fields
from stress_strength.io.columns import holds_seasons, holds_whole_numbers, is_numeric, is_spelt
from stress_strength.io.drafts import read_drafts
from stress_strength.io.fields import (
    Field,
    chosen_field,
    column_field,
    field_title,
    interval_fields,
)
from stress_strength.io.gaps import complete_rows
from stress_strength.io.sources import Source
from stress_strength.io.table import InputTable
from stress_strength.text.escaping import quoted


def read_histograms(table: InputTable, name: str, request: Request) -> Dataset:
    """The values are in the column `name`, and the strength's and the stress's columns count."""
    choices, classes = request.choices, chosen_field(table, name)
    try:
        parts = {"strength": choices.strength, "stress": choices.stress}
        counts = assign_fields(table, parts, classes.positions)
    except InputError:
        counts = {}
    if not _are_counts(table, counts):
        raise InputError(
            "--column names the values where another column says strength or stress on each row, "
            "or two others count the strengths and the stresses. Otherwise choose two columns "
            "with --strength and --stress"
        )
    for option in "status", "strength_status", "stress_status", "count", "removed", "group":
        if (getattr(choices, option) or "none").lower() != "none":
            raise InputError(f"--{option.replace('_', '-')} does not apply to a table of counts")
    sources = {part: Source(classes, count=field.positions[0]) for part, field in counts.items()}
    drafts = read_drafts(table, sources, request.options.decimal, request.groups)
    for part, draft in drafts.items():
        named = replace(draft, variable=replace(draft.variable, name=counts[part].name))
        drafts |= complete_rows({part: named}, request.options.drop_missing)
    return assemble("unpaired", drafts, request)


def about_classes(table: InputTable, fields: Mapping[str, Field]) -> Iterator[str]:
    """Warn of whole numbers that were taken for values, though they stand beside classes."""
    if not _are_counts(table, fields):
        return
    used = {position for field in fields.values() for position in field.positions}
    spelt = (p for p in table.positions if not is_numeric(table, p) and is_spelt(table, p))
    columns = [column_field(table, p) for p in spelt if not holds_seasons(table, p)]
    for field in (*columns, *interval_fields(table)):
        labels = table.sample(field.positions[0])
        if not used & set(field.positions) and len(set(labels)) == len(labels):
            yield (
                "The strengths and the stresses were taken for measurements. If they are counts of "
                f"the classes in {field_title(table, field)}, give --column {quoted(field.name)}."
            )


def _are_counts(table: InputTable, fields: Mapping[str, Field]) -> bool:
    return bool(fields) and all(
        not field.is_interval and holds_whole_numbers(table, field.positions[0])
        for field in fields.values()
    )
