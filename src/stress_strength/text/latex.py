"""Plain Unicode text as LaTeX that needs no package and never runs as a command."""

import re
import unicodedata

_GREEK = "αβγδεζηθκλμνξπρστφχψωΓΔΘΛΣΦΩ"
_MATH = {
    **{
        letter: "\\" + (name.lower() if letter.islower() else name.title())
        for letter in _GREEK
        for name in [unicodedata.name(letter).split()[-1].replace("LAMDA", "LAMBDA")]
    },
    **{"<": "<", ">": ">", "|": "|", "−": "-", "′": "'", "″": "''", "°": r"^\circ"},
    **{"≤": r"\le", "≥": r"\ge", "≠": r"\ne", "≈": r"\approx", "×": r"\times", "±": r"\pm"},
    **{"∞": r"\infty", "→": r"\to", "·": r"\cdot", "√": r"\surd", "∂": r"\partial"},
}
_TEXT = {
    **{character: "\\" + character for character in "#$%&_{}"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"},
    # After the end of a row, a bare bracket or star would be read as its argument.
    **{"[": "{[}", "*": "{*}", "`": r"\`{}", '"': "''", "…": r"\dots{}", "ı": r"{\i}"},
    **{"–": "--", "—": "---", "‘": "`", "’": "'", "“": "``", "”": "''", "†": r"\dag{}"},
}
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030c\u0327", "`'^~=u.\"vc", strict=True)
)
_MATH_ACCENTS = {"\u0302": r"\hat", "\u0303": r"\tilde", "\u0304": r"\bar"}
_TOKEN = re.compile(
    r"(?P<sub>[₀-₉]+(?:,[₀-₉]+)*)|(?P<sup>[⁰¹²³⁴-⁹⁻]+)|(?P<base>.)(?P<marks>[\u0300-\u036f]*)"
)


def latex_text(text: str) -> str:
    """`text` on one line. A character with no LaTeX form is spelt out, as in U+4E2D."""
    latex = _TOKEN.sub(_translate, unicodedata.normalize("NFC", " ".join(text.split())))
    return re.sub(r"(?<=[a-z])\$\$(?=_)", "", latex)  # A symbol and its index are one formula.


def latex_label(name: str) -> str:
    """`name` in the characters that are safe in `\\label`. Other letters are spelt out."""
    spelt = re.sub(r"[^\W\x00-\x7f]", lambda letter: f"U{ord(letter[0]):04X}", name)
    return re.sub(r"[^A-Za-z0-9:._-]+", "-", spelt).strip("-")


def _translate(token: re.Match[str]) -> str:
    if token["base"] is None:
        script = unicodedata.normalize("NFKC", token[0]).replace("−", "-")
        return f"${'_' if token['sub'] else '^'}{{{script}}}$"
    base, *marks = list(
        token[0] if token["base"] in _MATH else unicodedata.normalize("NFD", token[0])
    )
    if base in _MATH:
        formula = _MATH[base]
        for mark in filter(_MATH_ACCENTS.__contains__, marks):
            formula = f"{_MATH_ACCENTS[mark]}{{{formula}}}"
        return f"${formula}$"
    letter = _TEXT.get(base, base)
    if not (letter.isascii() and letter.isprintable() and set(marks) <= _ACCENTS.keys()):
        return " ".join(f"U+{ord(character):04X}" for character in token[0])
    for mark in marks:
        letter = f"\\{_ACCENTS[mark]}{{{letter}}}"
    return letter
