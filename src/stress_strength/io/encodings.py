"""Tell which encoding a text file is in."""

import codecs
from collections.abc import Sequence

from stress_strength.errors import InputError
from stress_strength.io.names import name_key
from stress_strength.text.escaping import quoted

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
    content: bytes, given: str | None, wanted: Sequence[str], warnings: list[str]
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
        f"The file is not UTF-8, and was read as {encoding}. That does not affect its numbers; "
        "if a name looks wrong, give --encoding."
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
