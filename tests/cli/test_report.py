import base64
import csv
import re
from pathlib import Path

import pytest

QUICK = "margin pair.csv --column strength --margin weibull --report out"


def rows(name):
    with Path("out", name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def contents():
    return {path: path.read_bytes() for path in Path("out").rglob("*") if path.is_file()}


def captions():
    return re.findall("<figcaption>(.*?)</figcaption>", Path("out/index.html").read_text("utf-8"))


@pytest.mark.slow
def test_the_page_has_every_plot_and_the_tables_have_every_digit(run):
    fit = run("pair pair.csv --bootstrap 50 --test-fit 19 --seed 1 --json --report out").fit
    assert [caption.split()[0] for caption in captions()] == [
        *["Interference", "Each", "Probability", "Probability"],
        *["Histogram", "Empirical"] * 2,
        *["Dependence", "Bootstrap"],
    ]
    addresses = re.findall('(?:src|href)="([^"]*)"', Path("out/index.html").read_text("utf-8"))
    assert all(link.startswith("data:") or Path("out", link).is_file() for link in addresses)
    for row in rows("estimates.csv"):
        ends = fit["intervals"][row["interval"]][row["quantity"]]
        assert [float(row["lower"]), float(row["upper"])] == ends
    assert float(rows("estimates.csv")[0]["estimate"]) == fit["reliability"]
    assert len(rows("bootstrap.csv")) == 50
    assert [row["test"] for row in rows("tests.csv")] == ["ks.strength", "ks.stress", "copula"]


@pytest.mark.parametrize(
    ("line", "plots", "fits"),
    [
        ("system shasta.csv --s 2 --minima-only", 8, 1),
        ("compare shasta.csv --s 2 --copula frank,independence --bootstrap 9", 13, 2),
    ],
)
@pytest.mark.slow
def test_reports_on_systems(run, line, plots, fits):
    assert run(line, "--report=out").status == 0
    assert (len(captions()), len(rows("fits.csv"))) == (plots, fits)


@pytest.mark.slow
def test_a_columns_name_stays_text_everywhere(run, save, recwarn):
    name = "=1+1<script>[red]$\\x{$\x1b[2J強度"
    save(**{name: [3, 5, 4, 9, 6]})
    found = run("margin data.csv --margin weibull --report out")
    shown = name.replace("\x1b", "\\x1b")
    assert shown in found.out
    assert "\x1b" not in found.out + found.err
    page = Path("out/index.html").read_text("utf-8")
    assert "=1+1&lt;script&gt;" in page
    assert "<script" not in page
    picture = base64.b64decode(re.search('base64,([^"]*)', page)[1]).decode()
    assert "=1+1&lt;script&gt;[red]$\\x{$" in picture
    assert rows("fits.csv")[0]["column"] == "'" + name
    assert not recwarn.list


@pytest.mark.slow
def test_a_new_report_replaces_the_last_and_leaves_other_files(run):
    run(QUICK, "--bootstrap=9")
    Path("out/notes.txt").write_text("mine")
    assert run(QUICK).status == 0
    visible = sorted(path.name for path in Path("out").glob("[!.]*"))
    assert visible == ["estimates.csv", "figures", "fits.csv", "index.html", "notes.txt", "tables"]
    assert len(captions()) == 3


@pytest.mark.parametrize("earlier_report", [False, True])
@pytest.mark.parametrize("name", ["index.html", "estimates.csv"])
@pytest.mark.slow
def test_a_users_file_is_never_replaced(run, name, earlier_report):
    Path("out").mkdir()
    if earlier_report:
        run(QUICK)
    Path("out", name).write_text("mine")
    before = contents()
    found = run(QUICK)
    assert (found.status, found.out) == (2, "")
    assert name in found.err
    assert contents() == before


@pytest.mark.parametrize("folder", ["pair.csv", "pair.csv/out"])
def test_a_file_is_not_a_folder(run, folder):
    found = run(f"pair pair.csv --report {folder}")
    assert (found.status, found.out) == (2, "")
    assert "needs a folder" in found.err


@pytest.mark.slow
def test_elements_that_censor_each_other_are_plotted_as_their_minimum(run):
    assert run("system outlasted.csv --s 2 --report out").status == 0
    papers = [caption for caption in captions() if caption.startswith("Probability plot")]
    assert [caption.partition(",")[0] for caption in papers] == [
        "Probability plot of the weaker element",
        "Probability plot of stress",
    ]
