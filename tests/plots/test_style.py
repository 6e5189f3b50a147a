import base64
import subprocess
import sys

import matplotlib
import pytest
from matplotlib.text import Text

from stress_strength.errors import InputError
from stress_strength.plots import style

DRAW = """
import sys
from stress_strength.plots.style import new_figure, save_figure, series
figure, [axes] = new_figure()
axes.plot([1, 2, 3], [2, 1, 3], **series(1))
axes.set_xlabel("$\\\\theta$")
for kind in "pdf", "png", "svg":
    save_figure(figure, f"{sys.argv[1]}.{kind}")
assert "matplotlib.pyplot" not in sys.modules
"""


@pytest.mark.slow
def test_two_processes_write_the_same_bytes_without_stamps(tmp_path, monkeypatch):
    for name, epoch in ("first", "0"), ("second", "1000000000"):
        monkeypatch.setenv("SOURCE_DATE_EPOCH", epoch)
        subprocess.run([sys.executable, "-c", DRAW, tmp_path / name], check=True)
    for kind in "pdf", "png", "svg":
        content = (tmp_path / f"first.{kind}").read_bytes()
        assert content == (tmp_path / f"second.{kind}").read_bytes()
        assert b"Matplotlib" not in content


def test_the_users_settings_are_neither_used_nor_changed():
    with matplotlib.rc_context({"font.size": 30, "axes.facecolor": "red"}):
        _, [axes] = style.new_figure()
        assert matplotlib.rcParams["font.size"] == 30
    assert axes.xaxis.label.get_fontsize() == 9
    assert axes.get_facecolor() == (1, 1, 1, 1)


def test_series_differ_without_their_colours():
    looks = [style.series(index) for index in range(len(style.COLOURS))]
    assert len({look["linestyle"] for look in looks}) == len(looks)
    assert len({look["marker"] for look in looks}) == len(looks)


def test_a_label_that_is_a_broken_formula_is_drawn_as_text():
    figure, [axes] = style.new_figure()
    axes.set_xlabel(style.literal("cost $\\frac{$ \x1b"))
    assert figure._repr_png_().startswith(b"\x89PNG")


def test_a_data_uri_holds_the_picture():
    head, content = style.data_uri(style.new_figure()[0]).split(",")
    assert head == "data:image/svg+xml;base64"
    assert b"<svg" in base64.b64decode(content)


def test_an_unknown_format_is_refused(tmp_path):
    with pytest.raises(InputError, match="pdf, png, svg"):
        style.save_figure(style.new_figure()[0], tmp_path / "figure.doc")


@pytest.mark.slow
def test_panels_are_lettered_and_a_letter_clears_a_legend_on_top():
    figure, (titled, crowned) = style.new_figure(1, 2)
    titled.set_title("August", loc="left")
    crowned.plot([0, 1], label="A long name\non two lines")
    key = crowned.legend(loc="lower left", bbox_to_anchor=(0, 1))
    style.letter_panels(figure.axes)
    figure.draw_without_rendering()
    assert [axes.get_title("left") for axes in figure.axes] == ["(a) August", "(b)"]
    [letter] = crowned.findobj(lambda part: isinstance(part, Text) and part.get_text() == "(b)")
    assert letter.get_window_extent().y0 >= key.get_window_extent().y1
