"""Fill the templates that hold the report's words.

The words are in templates/text/, as Markdown, and serve both the report and the summary page. A
line that starts with % there is a Jinja statement. The code beside this file computes the values.
"""

import re
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
from jinja2.ext import Extension
from markdown_it import MarkdownIt
from markupsafe import Markup

from stress_strength.replication.audit import claims, conclusions, tolerances
from stress_strength.replication.report import wording
from stress_strength.report.tables import header
from stress_strength.text.escaping import markdown_text

_TEMPLATES = jinja2.FileSystemLoader(Path(__file__).with_name("templates"))
_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")
_NUMBER = re.compile(r"-?\d[\d.]*(e[+-]\d+)?")
_WRAPPED_LINE = re.compile(r"(?<=\S)\n(?! *- |[\n|#>]|$) *")


class _KeepBlankLines(Extension):
    """Jinja drops the blank line after a line statement, which would join two paragraphs."""

    def preprocess(self, source: str, name: str | None, filename: str | None = None) -> str:
        return re.sub(r"(?m)^(%.*\n)\n", r"\1{##}\n", source)


def text(name: str, **values: Any) -> Any:
    """A text template, filled. Its variables and macros are attributes of the result."""
    return environment("text").get_template(f"text/{name}.md").make_module(values)


def as_markdown(filled: Any) -> Markup:
    """A filled template or a part of one, with each paragraph on one line."""
    return Markup(_WRAPPED_LINE.sub(" ", re.sub(r"\n{3,}", "\n\n", str(filled).strip())))


def as_html(filled: Any) -> Markup:
    return Markup(_MARKDOWN.render(_source(filled)))


def as_inline_html(filled: Any) -> Markup:
    return Markup(_MARKDOWN.renderInline(_source(filled)))


def _source(filled: Any) -> str:
    """A plain string: a piece of `Markup` would escape the tags that the parser joins to it."""
    return str(as_markdown(filled))


@cache
def environment(kind: str) -> jinja2.Environment:
    """For "text", or for a page that ends in ".md" or ".html".

    Every value is escaped for its format, unless the template marks it as markup.
    """
    made = jinja2.Environment(
        loader=_TEMPLATES,
        autoescape=kind == ".html",
        finalize=None if kind == ".html" else _escaped_for_markdown,
        undefined=jinja2.StrictUndefined,
        extensions=["jinja2.ext.do", _KeepBlankLines],
        line_statement_prefix="%" if kind == "text" else None,
        trim_blocks=kind != "text",
        lstrip_blocks=kind != "text",
        keep_trailing_newline=True,
    )
    made.filters |= {"markdown": as_markdown, "html": as_html, "inline_html": as_inline_html}
    made.filters |= {"symbol": header}
    made.filters |= {name: getattr(wording, name) for name in wording.FILTERS}
    made.tests["numeral"] = _NUMBER.fullmatch
    made.globals |= {"claims": claims, "yardsticks": conclusions, "tolerances": tolerances}
    return made


def _escaped_for_markdown(value: Any) -> Any:
    if hasattr(value, "__html__"):
        return value
    # A value such as " and " keeps the spaces around it.
    return re.sub(
        r"\S(.*\S)?", lambda words: markdown_text(words[0]), str(value).strip("\n"), flags=re.S
    )
