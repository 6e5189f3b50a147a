"""The rows of a text file, whatever its encoding and whatever separates its cells."""

import codecs
import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from io import BytesIO, TextIOWrapper
from itertools import islice

from stress_strength.errors import Caveat, InputError
from stress_strength.io.cells.headings import name_key
from stress_strength.io.cells.values import is_missing, is_number, is_value, spelling
from stress_strength.io.options import MOST_COLUMNS, MOST_ROWS, ReadOptions, check_limit
from stress_strength.text.escaping import quoted

# No text holds this character, so a file that is split at it has one column.
NO_SEPARATOR = "\uffff"
_SAMPLE_CHARACTERS = 200_000
_SAMPLE_LINES = 200
_GAP = re.compile(r" {2,}")


def text_rows(
    content: bytes, options: ReadOptions, wanted: Sequence[str], warnings: list[Caveat]
) -> tuple[Iterator[list[str]], str]:
    """Every row, the empty ones too, and the separator."""
    encoding = find_encoding(content, options.encoding, wanted, warnings)
    check_limit(max(content.count(b"\n"), content.count(b"\r")), MOST_ROWS, "rows")
    text = TextIOWrapper(BytesIO(content), encoding, errors="backslashreplace")
    sample = text.read(_SAMPLE_CHARACTERS).split("\n")[:_SAMPLE_LINES]
    text.seek(0)
    declared = re.fullmatch(r'"?sep=(.)"?\s*', sample[0], re.IGNORECASE)
    separator = options.separator or (declared[1] if declared else None)
    separator = separator or _find_separator(sample, options.decimal)
    if separator in (" ", NO_SEPARATOR) and not options.separator and _is_aligned(sample):
        gapped = (_GAP.sub("\t", line.strip()) + "\n" for line in text)
        return _rows(gapped, "\t", skip_first=False), " "
    return _rows(text, separator, skip_first=bool(declared)), separator


def _is_aligned(sample: list[str]) -> bool:
    """Whether wide gaps part the columns, while single spaces stand within names or values."""
    lines = [line.strip() for line in sample[:-1] if line.strip()]
    cells = [_GAP.split(line) for line in lines]
    width = len(cells[-1]) if cells else 0
    first = next((i for i, row in enumerate(cells) if len(row) > 1), 0)
    if width < 2 or any(len(row) != width for row in cells[first:]):
        return False
    crowded = any(
        sum(map(is_number, cell.split())) > 1 and not is_value(cell) for cell in cells[-1]
    )
    return not crowded and any(" " in cell for row in cells[first:] for cell in row)


def _rows(lines: Iterable[str], separator: str, *, skip_first: bool) -> Iterator[list[str]]:
    if skip_first:
        yield []
    reader = csv.reader(
        _bounded(islice(lines, skip_first, None), separator),
        delimiter=separator,
        skipinitialspace=True,
    )
    number, line = int(skip_first), 0
    try:
        for row in reader:
            number += 1
            if reader.line_num > line + 1 and _swallows_rows(row, separator):
                raise InputError(f"row {number} opens a quotation mark that it does not close")
            line = reader.line_num
            yield row
    except csv.Error:
        raise InputError(
            f"row {number + 1} has a cell of over {csv.field_size_limit():,} characters, "
            "which is the limit. Does it open a quotation mark that it does not close?"
        ) from None


def _bounded(lines: Iterable[str], separator: str) -> Iterator[str]:
    """Refuse a line of millions of cells before it is split into them."""
    for line in lines:
        if len(line) > 100_000 and separator != " ":
            check_limit(line.rstrip(separator + "\n").count(separator), MOST_COLUMNS, "columns")
            check_limit(len(line), 10_000_000, "characters in a line")
        # NumPy writes a header as a comment, whose sign is not a column's name.
        yield line.strip().removeprefix("# ") + "\n" if separator == " " else line


def _swallows_rows(row: list[str], separator: str) -> bool:
    """Whether a cell with line breaks holds what look like further rows of the table."""
    inner = (line.split(separator) for cell in row for line in cell.split("\n")[1:])
    return any(len(cells) >= len(row) and any(map(is_number, cells)) for cells in inner)


def _find_separator(sample: list[str], decimal: str | None) -> str:
    """The separator that leaves the most text in cells that are numbers."""
    lines = [line[:20_000] for line in sample if line.strip()]
    splits = {mark: [_split(line, mark) for line in lines] for mark in "\t;,|"}
    scores = {
        mark: sum(len(cell) for row in rows if len(row) > 1 for cell in row if is_value(cell))
        for mark, rows in splits.items()
    }
    best = max(scores, key=scores.__getitem__)
    if scores[best]:
        return NO_SEPARATOR if best == "," and _is_one_column(lines, decimal) else best
    whole = sum(is_number(line.strip().strip('"')) for line in lines)
    if sum(sum(map(is_number, line.split())) > 1 for line in lines) > 2 * whole:
        return " "
    if whole or not lines:
        return NO_SEPARATOR
    if _has_words_beside_values([line.split() for line in lines]):
        return " "
    return max(splits, key=lambda mark: max(map(len, splits[mark])))


def _has_words_beside_values(rows: list[list[str]]) -> bool:
    """Whether lines such as "500 failed" stand under two names, and are not a value and a unit."""
    valued = [row for row in rows if any(map(is_value, row))]
    if not valued or len(valued[-1]) < 2 or len({len(row) for row in valued[1:]}) > 1:
        return False
    if (first := rows.index(valued[0])) and len(rows[first - 1]) == 1:
        return False
    found = [spelling(" ".join(row)) for row in valued[1:]]
    return None in found or len({each.unit for each in found if each}) > 1


def _is_one_column(lines: list[str], decimal: str | None) -> bool:
    """Whether lines such as 12,5 are one number each, and not two."""
    cells = [line.strip() for line in lines]
    first = next((index for index, cell in enumerate(cells) if is_value(cell)), None)
    words = sum(not is_value(cell) and not is_missing(cell) for cell in cells[first:])
    if first is None or words > len(cells[first:]) / 4:
        return False
    if first:  # A header of one name, and none of two names above it.
        return all(len(_split(line, ",")) == 1 for line in lines[max(first - 2, 0) : first])
    return decimal == "," or sum("," not in cell for cell in cells) > len(cells) / 2


def _split(line: str, separator: str) -> list[str]:
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return [cell.strip() for cell in cells]


# UTF-32's little-endian mark starts with UTF-16's, so it is tried first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_CODE_PAGES = [f"cp{n}" for n in (1252, 1254, 1250, 1251, 1253, 1257, 1255, 1256, 1258)]
_CODE_PAGES += ["cp874", "cp932", "cp936", "cp949", "cp950"]
_SAMPLE_BYTES = 65_536
# On a word or two, a guess from letter frequencies is worse than the commonest code page.
_FEWEST_BYTES_TO_GUESS = 12


def find_encoding(
    content: bytes, given: str | None, wanted: Sequence[str], warnings: list[Caveat]
) -> str:
    """The encoding of `content`. `wanted` are column names, which can settle a code page."""
    if given is not None:
        try:
            content.decode(given)
        except LookupError:
            raise InputError(f"unknown encoding {quoted(given)}; try utf-8 or cp1252") from None
        except ValueError:
            raise InputError(f"the file is not in {quoted(given)}; leave out --encoding") from None
        return "utf-8-sig" if codecs.lookup(given).name == "utf-8" else given
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    sample = content[:_SAMPLE_BYTES]
    even_zeros, odd_zeros = sample[::2].count(0), sample[1::2].count(0)
    if abs(even_zeros - odd_zeros) > len(sample) / 4:
        return "utf-16-be" if even_zeros > odd_zeros else "utf-16-le"
    if _decodes(content, "utf-8"):
        return "utf-8"
    if sum(byte < 32 and byte not in b"\0\t\n\r" for byte in sample) > len(sample) / 20:
        raise InputError("this is not a text file or a workbook. Save it as CSV or .xlsx")
    encoding = _code_page(sample, wanted)
    warnings.append(
        Caveat(
            "encoding-guessed",
            f"The file is not UTF-8, and was read as {encoding}. That does not affect its numbers; "
            "if a name looks wrong, give --encoding.",
        )
    )
    return encoding


def _decodes(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeError:
        return False
    return True


def _code_page(sample: bytes, wanted: Sequence[str]) -> str:
    lines = [line for line in sample.splitlines() if not line.isascii()][:200]
    foreign = b"\n".join(lines)
    possible = [page for page in _CODE_PAGES if _decodes(foreign, page)] or _CODE_PAGES
    if names := [name_key(name) for name in wanted if not name.isascii()]:
        for page in possible:
            text = name_key(foreign.decode(page, "replace"))
            if all(name in text for name in names):
                return page
    if sum(byte > 0xA0 for byte in foreign) >= _FEWEST_BYTES_TO_GUESS:
        from charset_normalizer import from_bytes

        if best := from_bytes(foreign, cp_isolation=possible).best():
            return best.encoding
    return possible[0]
