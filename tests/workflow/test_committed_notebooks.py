"""A default run writes the notebooks' outputs back, without starting itself again."""

import nbformat

NOTEBOOK = "notebooks/cai2023.ipynb"


def test_lost_outputs_return_and_an_edited_cell_stays(publishing):
    path = publishing.root / NOTEBOOK
    whole, book = path.read_bytes(), nbformat.read(path, as_version=4)
    cell = next(cell for cell in book.cells if cell.get("outputs"))
    cell.outputs = []
    nbformat.write(book, path)
    assert "rule notebook" not in publishing.snakemake(config="default").stdout
    assert path.read_bytes() == whole
    assert "Nothing to be done" in publishing.snakemake(config="default").stdout

    cell.source += "\nprint(12345 * 6789)"
    nbformat.write(book, path)
    edited = path.read_bytes()
    publishing.snakemake(config="default")
    assert path.read_bytes() == edited
    assert str(12345 * 6789) in (publishing.results / NOTEBOOK).read_text(encoding="utf-8")
