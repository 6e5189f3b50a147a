"""The manual says what the code does."""

import doctest
import pkgutil
import re
from pathlib import Path

import pytest

import stress_strength

ROOT = Path(__file__).parents[1]
PAGES = [
    ROOT / "README.md",
    *sorted(ROOT.glob("docs/*.md")),
    *sorted(ROOT.glob("data/**/README.md")),
]


def text(page):
    return (ROOT / page).read_text(encoding="utf-8")


@pytest.mark.parametrize("page", ["docs/api.md", "docs/bayes.md", "docs/families.md"])
def test_a_references_examples_run(page):
    failed, tried = doctest.testfile(str(ROOT / page), module_relative=False, encoding="utf-8")
    assert (failed, tried > 0) == (0, True)


@pytest.mark.parametrize("name", stress_strength.__all__)
def test_the_api_reference_has_every_public_name(name):
    assert re.search(rf"`{name}\b", text("docs/api.md"))


def test_the_api_reference_has_every_member_of_a_result(shasta):
    fit = stress_strength.SystemModel(2).fit(x1=shasta.x1, x2=shasta.x2, stress=shasta.stress)
    members = {
        name for result in (fit, fit.bootstrap(5, 1)) for name in dir(result) if name[0] != "_"
    }
    assert members - set(re.findall(r"`(\w+)", text("docs/api.md"))) == set()


GUIDES_TO_THE_CODE = (
    text("docs/methods.md") + text("docs/development.md").partition("## Adding a step")[0]
)


@pytest.mark.parametrize("name", sorted(set(re.findall(r"`([a-z]+\.[\w.]+)`", GUIDES_TO_THE_CODE))))
def test_each_function_that_the_guides_to_the_code_name_exists(name):
    assert pkgutil.resolve_name(f"stress_strength.{name}")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", text(page))
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_lead_to_a_heading(page):
    def anchors(target):
        headings = re.findall(r"^#+ (.+)", text(target), re.MULTILINE)
        named = re.findall(r'<a (?:id|name)="([^"]+)"', text(target))
        return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings} | {
            *named
        }

    links = re.findall(r"\]\((?!https?:)([^)#]*)#([^)]+)\)", text(page))
    assert [
        (to, name) for to, name in links if name not in anchors(page.parent / (to or page.name))
    ] == []


def test_the_readme_repeats_the_generated_headline():
    block = re.compile(r"<!-- headline -->.+<!-- /headline -->", re.DOTALL)
    assert block.search(text("README.md"))[0] == block.search(text("docs/replication.md"))[0]


def test_the_readme_lists_every_page():
    pages = [f"docs/{page.name}" for page in ROOT.glob("docs/*.md")]
    assert [page for page in pages if page not in text("README.md")] == []
