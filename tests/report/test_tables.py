import csv
import math
import re
import shutil
import subprocess

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from stress_strength.report.tables import Table, cell_text, header
from stress_strength.text.escaping import markdown_text
from stress_strength.text.latex import latex_text

HOSTILE = r"\input{x} 50% & $a_1$ #1 ~^ <b>*x*</b> | [y](z) `q` 中"


@pytest.fixture(scope="session")
def pdflatex():
    """Skip the test unless LaTeX is installed, with the packages that the tables ask for."""
    if not (shutil.which("pdflatex") and shutil.which("kpsewhich")):
        pytest.skip("pdflatex is not installed")
    for package in ["booktabs", "graphicx"]:
        if subprocess.run(["kpsewhich", f"{package}.sty"], capture_output=True).returncode != 0:
            pytest.skip(f"LaTeX lacks {package}; Debian has it in texlive-latex-recommended")


def compile_latex(fragments, folder):
    """The log of a document that holds `fragments`, in the default `article` class."""
    (folder / "all.tex").write_text(
        r"\documentclass{article}\usepackage{booktabs,graphicx}\begin{document}"
        + "\\clearpage\n".join(fragments)
        + r"\end{document}",
        encoding="ascii",
    )
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "all.tex"]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert run.returncode == 0, run.stdout[-2000:]
    return run.stdout


def overflows(log):
    return re.findall(r"\S*\s*(?:Overfull|LaTeX Warning: Float too large).*", log)


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0.52992149, "0.5299"),
        (-1e-9, "0.0000"),
        (np.float32(2), "2.0000"),
        (np.int64(20), "20"),
        (np.True_, "true"),
        (math.nan, ""),
        (None, ""),
        (-math.inf, "-inf"),
        (123456789.123, "1.235e+08"),
        ("7,4,4,3", "7,4,4,3"),
    ],
)
def test_cells(value, text):
    assert cell_text(value) == text


def test_headers():
    columns = ["lambda1", "a2", "theta", "theta_8", "R13", "R25_ignored", "coverage_se", "row"]
    expected = ["λ₁", "a₂", "θ", "θ = 8", "R(1,3)", "R̃(2,5)", "coverage SE", ""]
    assert list(map(header, columns)) == expected


def test_the_formats_hold_the_same_digits(tmp_path):
    rows = [{"design": "7,4", "R": 0.123456, "theta": -2.5}, {"design": "=1+1", "R": None}]
    table = Table.of(rows, caption="R̂", note="θ ≤ 100", digits={"R": 6})
    files = [tmp_path / f"t.{ending}" for ending in ("csv", "md", "tex", "json")]
    table.write(files)
    as_csv, markdown, latex, _ = (file.read_text(encoding="utf-8") for file in files)
    assert list(csv.reader(as_csv.splitlines())) == [
        ["design", "R", "theta"],
        ["7,4", "0.123456", "-2.5000"],
        ["'=1+1", "", ""],
    ]
    assert "| 7,4 | 0.123456 | -2.5000 |" in markdown
    assert r"7,4 & 0.123456 & $-$2.5000 \\" in latex
    assert Table.read(files) == table


@settings(derandomize=True, deadline=None)
@given(st.text(alphabet="ab1_*`[]()<>&#!\\|~$ ;", min_size=1))
def test_markdown_shows_text_as_it_is(text):
    [line] = MarkdownIt("commonmark").enable("strikethrough").parseInline(markdown_text(text))
    assert {token.type for token in line.children} <= {"text"}
    assert "".join(token.content for token in line.children) == " ".join(text.split())


@pytest.mark.parametrize("length", [1, 48, 49, 97, 500])
def test_a_long_table_keeps_every_row_and_one_caption(length):
    latex = Table.of([{"n": n} for n in range(length)], caption="Long", note="Last").latex()
    assert re.findall(r"(?m)^(\d+) ", latex) == [str(n) for n in range(length)]
    assert latex.count(r"\caption{Long}") == latex.count(r"\label") == latex.count("Last") == 1


def test_latex_of_statistical_prose():
    assert latex_text("θ̂ ≤ λ₁, R̃, Kızılaslan's Ömerli, 10⁻⁵") == (
        r"$\hat{\theta}$ $\le$ $\lambda_{1}$, \~{R}, K{\i}z{\i}laslan's \"{O}merli, 10$^{-5}$"
    )


@pytest.mark.slow
@pytest.mark.parametrize("length", [2, 120])
def test_any_text_compiles(pdflatex, tmp_path, length):
    every_kind = "".join(map(chr, [*range(0x250), *range(0x300, 0x400), *range(0x2010, 0x2300)]))
    rows = [{"row": label, HOSTILE: -1.0} for label in ["[1]", "*"] * (length // 2)]
    compile_latex([Table.of(rows, caption=HOSTILE, note=every_kind).latex()], tmp_path)
    assert (tmp_path / "all.pdf").exists()


def test_the_built_tables_compile_and_fit_the_page(pdflatex, quick_build, tmp_path):
    files = sorted(quick_build.results.glob("tables/**/*.tex"))
    fragments = [f"\\typeout{{{file.stem}}}\n{file.read_text(encoding='utf-8')}" for file in files]
    assert len(files) > 10
    assert [file.name for file, text in zip(files, fragments, strict=True) if "U+" in text] == []
    assert overflows(compile_latex(fragments, tmp_path)) == []
    labels = re.findall(r"\\label\{(.*)\}", "".join(fragments))
    assert len(labels) == len(set(labels)) == len(files)
    assert re.findall(r"\\caption\{Table \d.*", "".join(fragments)) == []


@pytest.mark.slow
def test_tables_of_any_shape_fit_the_page(pdflatex, tmp_path):
    words = ["Wm%W", "a long name of a design, in words", "θ̂ ≤ λ₁ 中", -1234.5, 1e-7]
    tables = [
        Table.of(
            [{f"heading number {column}": word for column in range(columns)}] * rows,
            caption="A caption of some length. " * 6,
            note="A note of some length. " * 50,
        )
        for word in words
        for columns, rows in [(2, 130), (5, 45), (7, 1), (9, 70), (25, 3)]
    ]
    assert overflows(compile_latex([table.latex() for table in tables], tmp_path)) == []
    too_wide = r"\begin{tabular}{l}" + "m" * 60 + r"\end{tabular}"
    assert overflows(compile_latex([too_wide], tmp_path))


@pytest.mark.parametrize(
    ("file", "label", "expected"),
    [
        ("tables/cai2023/table1.tex", "", "tab:cai2023-table1"),
        ("tables/true_values.tex", "", "tab:true_values"),
        ("fits.tex", "tab:mine", "tab:mine"),
        ("fits.tex", r"a}\input{x} 50% 中", "a-input-x-50-U4E2D"),
    ],
)
def test_a_label_is_the_given_one_or_the_files_name(tmp_path, file, label, expected):
    path = tmp_path / file
    path.parent.mkdir(parents=True, exist_ok=True)
    Table.of([{"n": 1}], caption="Fits", label=label).write([path])
    assert rf"\label{{{expected}}}" in path.read_text(encoding="utf-8").splitlines()


def test_a_findings_label_links_to_its_explanation_in_markdown_alone():
    table = Table.of([{"n": "C1"}], caption="Fits (C5)", note="See K2, but not AC1 or C10.")
    page = table.markdown()
    assert re.findall(r"\[(\w+)\]\(\.\./\.\./docs/replication\.md#\1\)", page) == ["C5", "K2"]
    assert "replication.md" not in table.latex() + table.json()
