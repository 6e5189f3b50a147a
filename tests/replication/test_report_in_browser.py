"""results/report.html in headless Chromium, opened as a file with the network off."""

import csv

import pytest

SHOWN = ".cell:not(.out):visible"


@pytest.fixture
def open_report(browser, quick_build):
    """Opens the report. Afterwards, it must have raised no error and asked for no other file."""
    address, trouble, pages = (quick_build.results / "report.html").as_uri(), [], []

    def opened(width=1366, **options):
        page = browser.new_page(viewport={"width": width, "height": 800}, offline=True, **options)
        page.on("pageerror", trouble.append)
        page.on("request", lambda sent: sent.url == address or trouble.append(sent.url))
        page.goto(address)
        pages.append(page)
        return page

    yield opened
    for page in pages:
        page.close()
    assert trouble == []


@pytest.fixture(scope="module")
def audit(quick_build):
    with (quick_build.results / "tables/audit.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def test_it_opens_with_the_outcome_and_one_picture(open_report):
    page = open_report()
    for part in (".lead", ".notice", "#summary img"):
        assert page.locator(part).first.bounding_box()["y"] < 400
    assert page.evaluate("[...document.images].every(image => image.naturalWidth && image.alt)")
    targets = page.eval_on_selector_all(
        "a[href^='#']", "links => links.map(a => a.getAttribute('href'))"
    )
    assert all(page.locator(target).count() == 1 for target in set(targets))


@pytest.mark.parametrize("width", [320, 390, 768, 1366])
def test_the_page_never_scrolls_sideways(open_report, width):
    page = open_report(width)
    page.eval_on_selector_all("details", "all => all.forEach(each => each.open = true)")
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_each_number_is_shown_with_a_symbol_for_its_verdict(open_report, audit):
    cells = open_report().eval_on_selector_all(
        ".cell",
        "cells => cells.map(cell => [cell.dataset.verdict, "
        "...['b', '.mark'].map(part => cell.querySelector(part).textContent)])",
    )
    expected = [[row["verdict"], row["published"]] for row in audit]
    assert sorted(cell[:2] for cell in cells) == sorted(expected)
    marks = {(verdict, symbol) for verdict, _, symbol in cells}
    assert len(marks) == len(dict(marks)) == len(set(dict(marks).values()))


@pytest.mark.parametrize("width", [390, 1366])
def test_the_filters_combine_and_reset(open_report, audit, width):
    page = open_report(width)
    for verdict in {row["verdict"] for row in audit} - {"impossible"}:
        page.uncheck(f"input[value={verdict}]")
    assert page.locator(SHOWN).count() == sum(row["verdict"] == "impossible" for row in audit)
    page.select_option("[name=sheet]", "table3")
    assert page.locator(f"{SHOWN} b").all_inner_texts() == ["3.4105", "3.5467"]
    assert page.locator(".sheet:visible").count() == page.locator(".head:visible").count() == 1
    page.select_option("[name=finding]", "K1")
    assert page.is_visible("#nothing")
    page.click("button[type=reset]")
    page.get_by_text("1,274 of 1,274 numbers").wait_for()
    assert page.locator(SHOWN).count() == len(audit)


def test_a_finding_leads_to_its_numbers_and_back(open_report):
    page = open_report()
    page.click("#C6 [data-show]")
    assert page.locator(f"{SHOWN} b").all_inner_texts() == ["0.3037", "0.3417", "7.5439", "0.9212"]
    assert 0 < page.locator("#diagnostics").bounding_box()["y"] < 800
    page.locator(f"{SHOWN} a").first.click()
    assert 0 < page.locator("#C6").bounding_box()["y"] < 100


def test_without_scripts_every_number_is_there(open_report, audit):
    page = open_report(java_script_enabled=False)
    assert page.locator(SHOWN).count() == len(audit)
    assert not page.is_visible("#filter")
