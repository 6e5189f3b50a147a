import re
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient.exceptions import CellExecutionError

from stress_strength.replication.pipeline.notebook_outputs import NEEDS_DAMS, is_edited
from stress_strength.replication.report.notebooks import execute

FOLDER = Path(__file__).parents[2] / "notebooks"
NAMES = ["cai2023", "kizilaslan2026", "tour"]


def code_cells(path):
    book = nbformat.read(path, as_version=nbformat.NO_CONVERT)
    nbformat.validate(book)
    return [cell for cell in book.cells if cell.cell_type == "code"]


def run(folder, source):
    notebook, executed = folder / "one.ipynb", folder / "executed.ipynb"
    nbformat.write(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source)]), notebook)
    execute(notebook=notebook, data=[], executed=executed)
    return code_cells(executed)[0].outputs


@pytest.mark.parametrize("name", NAMES)
def test_a_committed_notebook_has_its_outputs_and_no_numerics_of_its_own(name):
    cells = code_cells(FOLDER / f"{name}.ipynb")
    for cell in cells:
        assert not is_edited(cell), "hand it to the workflow: see pipeline/notebook_outputs.py"
        assert cell.execution_count, "run the workflow to fill it in"
        assert not re.search(r"scipy|statsmodels|import numpy", cell.source)
        assert (NEEDS_DAMS in cell.metadata.get("tags", ())) == ("if dams is" in cell.source)
    shown = str([cell.outputs for cell in cells])
    assert "image/png" in shown
    assert not re.search(r"are missing|stderr|site-packages|ipykernel_", shown)


@pytest.mark.parametrize(
    ("name", "result"), [("cai2023", "18.3659"), ("kizilaslan2026", "0.94283"), ("tour", "82.1188")]
)
def test_the_workflow_executes_it_and_leaks_no_path(quick_build, name, result):
    cells = code_cells(quick_build.results / f"notebooks/{name}.ipynb")
    assert all(cell.execution_count for cell in cells)
    outputs = str([cell.outputs for cell in cells])
    assert result in outputs
    for place in (quick_build.root.name, sys.prefix, "ipykernel_"):
        assert place not in outputs
    assert "Warning" not in (quick_build.results / f"logs/notebooks/{name}.log").read_text()


@pytest.mark.slow
def test_it_runs_in_this_python_and_its_warnings_go_to_the_log(tmp_path, monkeypatch, capsys):
    other = tmp_path / "kernels/python3"
    other.mkdir(parents=True)
    (other / "kernel.json").write_text('{"argv": ["false"], "display_name": "", "language": ""}')
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path))
    [output] = run(tmp_path, "import sys, warnings; warnings.warn('mind'); print(sys.prefix)")
    assert output.text.strip() == sys.prefix
    assert "UserWarning: mind" in capsys.readouterr().out


@pytest.mark.slow
def test_a_long_temporary_folder_does_not_stop_the_kernel(tmp_path, monkeypatch):
    long = tmp_path / ("long" * 30)
    long.mkdir()
    monkeypatch.setenv("TMPDIR", str(long))
    monkeypatch.setattr("tempfile.tempdir", None)
    [output] = run(tmp_path, "print(6 * 7)")
    assert output.text == "42\n"


@pytest.mark.slow
def test_a_failing_cell_fails_the_step(tmp_path):
    with pytest.raises(CellExecutionError, match="ZeroDivisionError"):
        run(tmp_path, "1 / 0")
    assert not (tmp_path / "executed.ipynb").exists()
