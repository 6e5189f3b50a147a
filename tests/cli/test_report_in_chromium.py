"""The page of `--report` in headless Chromium, opened as a file with the network off."""

import pytest

from stress_strength.cli.main import main
from stress_strength.examples import example_path

COMMANDS = {
    "rare": "analyse strengths --known-stress 420 --require 0.999",
    "censored": "analyse censored --margin weibull,normal --copula clayton,gaussian",
    "wide": "compare shasta --s 2 --copula clayton,student --bootstrap 9 --seed 1",
}
# The numbers that lie on two lines, or reach beyond the window.
BROKEN_NUMBERS = """() => {
  const broken = [], walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  for (let node; node = walker.nextNode();) {
    if (node.parentElement.closest("thead, .record")) continue;  // A checksum may wrap.
    for (const found of node.data.matchAll(/\\d[\\d.,]*\\d(e[-+]\\d+)?/g)) {
      const range = new Range();
      range.setStart(node, found.index);
      range.setEnd(node, found.index + found[0].length);
      const boxes = [...range.getClientRects()].filter(box => box.width);
      if (boxes.length > 1 || boxes[0].right > innerWidth) broken.push(found[0]);
    }
  }
  return broken;
}"""


@pytest.fixture(scope="module", params=COMMANDS)
def page(request, browser, tmp_path_factory):
    """Afterwards, the page must have asked for no other file."""
    command, example, *options = COMMANDS[request.param].split()
    folder = tmp_path_factory.mktemp("report")
    with pytest.raises(SystemExit, match=r"[03]"):
        main([command, str(example_path(example)), *options, "--report", str(folder)])
    address, asked = (folder / "index.html").as_uri(), []
    opened = browser.new_page(offline=True)
    opened.on("request", lambda sent: asked.append(sent.url))
    opened.goto(address)
    yield opened
    opened.close()
    assert [url for url in asked if not url.startswith("data:")] == [address]


@pytest.mark.parametrize("width", [320, 360, 375, 390, 768, 1000, 1366])
def test_no_number_is_cut_and_nothing_scrolls_sideways(page, width):
    page.set_viewport_size({"width": width, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert page.evaluate(BROKEN_NUMBERS) == []


@pytest.mark.parametrize("width", [375, 1366])
def test_the_first_screen_has_the_answer_and_the_interference(page, width):
    page.set_viewport_size({"width": width, "height": 700})
    picture = page.locator("img").first
    assert "With 95% confidence, R is at least 0." in page.inner_text(".leading")
    assert picture.get_attribute("alt").startswith("Interference")
    assert picture.bounding_box()["y"] + picture.bounding_box()["height"] < 700


def test_all_that_is_signed_fits_the_first_printed_page(page):
    """Within the margins, A4 is the narrower paper and Letter the shorter."""
    page.set_viewport_size({"width": round(182 / 25.4 * 96), "height": 700})
    page.emulate_media(media="print")
    sheet = page.locator(".to-sign")
    height, text = sheet.bounding_box()["height"], sheet.inner_text()
    page.emulate_media(media="screen")
    assert height < 251 / 25.4 * 96
    assert all(word in text for word in ("at least", "arnings", "SHA-256", "Command", "Signature"))


def test_every_picture_loads_and_no_folder_is_given_away(page):
    assert page.evaluate("[...document.images].every(image => image.naturalWidth && image.alt)")
    settings = page.inner_text("dl")
    assert "stress-strength" in settings
    assert ".csv" in settings
    assert "/" not in settings
