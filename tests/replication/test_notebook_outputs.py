"""What a rebuild may change in a committed notebook."""

import base64
import io

import nbformat
import numpy as np
import pytest
from matplotlib.image import imsave
from nbformat import v4

from stress_strength.replication.pipeline import notebook_outputs
from stress_strength.replication.pipeline.notebook_outputs import refreshed, sources_digest


def read(path):
    return nbformat.read(path, as_version=4)


def edit(path, index, **changes):
    book = read(path)
    book.cells[index].update(changes)
    nbformat.write(book, path)


def output(shown):
    if isinstance(shown, str):
        return v4.new_output("stream", text=shown)
    imsave(png := io.BytesIO(), shown, vmin=0, vmax=1, cmap="gray")
    return v4.new_output("display_data", {"image/png": base64.b64encode(png.getvalue()).decode()})


def executed(path, *shown, without_dams=False):
    """A copy in which the code cells show these."""
    book = read(path)
    book.metadata[notebook_outputs.WITHOUT_DAMS] = without_dams
    for count, (cell, each) in enumerate(zip(book.cells[1:], shown, strict=True), start=1):
        cell.update(outputs=[output(each)], execution_count=count)
    nbformat.write(book, copy := path.with_name("executed.ipynb"))
    return copy


def rebuild(path, *shown, **options):
    path.write_bytes(refreshed(path, executed(path, *shown, **options)))
    return [cell.outputs[0].get("text") if cell.outputs else None for cell in read(path).cells[1:]]


@pytest.fixture
def notebook(tmp_path):
    cells = [
        v4.new_markdown_cell("θ"),
        v4.new_code_cell("first()"),
        v4.new_code_cell("dams()", metadata={"tags": [notebook_outputs.NEEDS_DAMS]}),
    ]
    nbformat.write(v4.new_notebook(cells=cells), path := tmp_path / "one.ipynb")
    notebook_outputs.adopt(path)
    assert rebuild(path, "R = 0.5141", "0.76") == ["R = 0.5141", "0.76"]
    return path


def test_the_same_numbers_leave_every_byte(notebook):
    notebook.write_bytes(before := notebook.read_bytes().replace(b"\n", b"\r\n"))
    rebuild(notebook, "R = 0.5142", "0.76")
    assert notebook.read_bytes() == before


@pytest.mark.parametrize("new", ["R = 0.5143", "P = 0.5141", "R = 0.5141 0.2"])
def test_a_changed_output_is_refreshed_and_reruns_nothing(notebook, new):
    before = sources_digest(notebook)
    assert rebuild(notebook, new, "0.76") == [new, "0.76"]
    assert sources_digest(notebook) == before
    nbformat.validate(read(notebook))


def test_an_edited_cell_is_left_alone_until_it_is_adopted(notebook):
    before = sources_digest(notebook)
    edit(notebook, 0, source="My notes")
    edit(notebook, 1, source="mine()")
    mine = read(notebook).cells[:2]
    assert sources_digest(notebook) != before
    assert rebuild(notebook, "R = 0.9", "0.11") == ["R = 0.5141", "0.11"]
    assert read(notebook).cells[:2] == mine
    notebook_outputs.adopt(notebook)
    assert rebuild(notebook, "R = 0.9", "0.11") == ["R = 0.9", "0.11"]


def test_a_cell_that_is_added_or_edited_during_the_run_is_kept(notebook):
    run, book = executed(notebook, "R = 0.9", "0.11"), read(notebook)
    book.cells[1].source = "mine()"
    book.cells.insert(0, v4.new_code_cell("new()"))
    nbformat.write(book, notebook)
    notebook.write_bytes(refreshed(notebook, run))
    assert read(notebook).cells[:3] == book.cells[:3]
    assert read(notebook).cells[3].outputs[0].text == "0.11"


def test_without_the_dams_their_outputs_stay(notebook):
    assert rebuild(notebook, "R = 0.9", "missing", without_dams=True) == ["R = 0.9", "0.76"]


@pytest.mark.parametrize(("pixels", "is_refreshed"), [(3, False), (30, True)])
def test_a_picture_is_refreshed_only_if_it_looks_different(notebook, pixels, is_refreshed):
    picture = np.ones((40, 40))
    rebuild(notebook, picture, "0.76")
    before = notebook.read_bytes()
    picture[0, :pixels] = 0
    rebuild(notebook, picture, "0.76")
    assert (notebook.read_bytes() != before) == is_refreshed
