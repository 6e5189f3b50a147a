"""What a user may say about a file, and how large a file may be."""

from dataclasses import dataclass

from stress_strength.errors import InputError
from stress_strength.text.options import option

MOST_BYTES = 1_000_000_000
MOST_ROWS = 10_000_000
MOST_SHEET_ROWS = 1_048_576
MOST_COLUMNS = 2_000
MOST_CELLS = 100_000_000
# A real workbook unpacks to between 5 and 30 times its size.
MOST_EXPANSION = 100


@dataclass(frozen=True)
class ReadOptions:
    """Each setting that is left out is worked out from the file.

    `decimal` is "." or ","; `header_row` counts from 1, and 0 says that there is no header.
    """

    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    header_row: int | None = None
    drop_missing: bool = False
    stress_sheet: str | None = None


@dataclass(frozen=True)
class Choices:
    """The columns that a user chose, each by its name or its number from 1, and what they mean.

    A status, an entry, `count` or `removed` of "none" says that there is no such column. `status`
    and `entry` are about the strength, or about the one sample. An entry may also be one number for
    all rows, and `group` may be "year(COL)". `censored_side` is "left" or "right".
    """

    strength: str | None = None
    stress: str | None = None
    column: str | None = None
    x1: str | None = None
    x2: str | None = None
    z: str | None = None
    system: str | None = None
    group: str | None = None
    status: str | None = None
    strength_status: str | None = None
    stress_status: str | None = None
    censored_value: str | None = None
    count: str | None = None
    removed: str | None = None
    unpaired: bool = False
    entry: str | None = None
    stress_entry: str | None = None
    censored_side: str | None = None

    def __post_init__(self) -> None:
        if self.status is not None and self.strength_status is not None:
            raise InputError(
                f"{option('status')} is the strength's, so leave out it or "
                f"{option('strength_status')}"
            )
        if self.censored_side not in (None, "left", "right"):
            raise InputError(
                f"{option('censored_side')} must be left or right; got {self.censored_side!r}"
            )


def is_none(name: str | None) -> bool:
    """Whether an option says that there is no such column."""
    return name is not None and name.lower() == "none"


def check_limit(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(
            f"the file is over the limit of {limit:,} {what}. "
            "Save only the rows and columns that you need, as CSV"
        )
