"""Every command, flag and JSON key."""

import csv
import subprocess
import sys

import openpyxl
import pytest

WEIBULLS = "pair pair.csv --margin weibull"
LINES = {
    "pair": "pair pair.csv",
    "columns": f"{WEIBULLS} --strength stress --stress strength --level 0.9",
    "margins": "pair pair.csv --strength-margin gamma --stress-margin lognormal --copula joe-180",
    "methods": f"{WEIBULLS} --method all",
    "one step": f"{WEIBULLS} --method lse --one-step",
    "joint": f"{WEIBULLS} --method joint",
    "groups": f"{WEIBULLS} --group batch --bootstrap 20 --cores 1",
    "resampling": f"{WEIBULLS} --bootstrap 30 --bootstrap-interval bca --test-fit 9 --cores 1",
    "system": "system shasta.csv --s 2 --bootstrap 20 --test-fit 9 --cores 1",
    "separate shape": "system shasta.csv --s 2 --k 4 --separate-shape --method mle",
    "system margins": "system shasta.csv --s 3 --margin lognormal --copula frank",
    "margin": "margin pair.csv --column stress --bootstrap 20 --test-fit 9 --cores 1",
    "margin methods": "margin pair.csv --column strength --margin gamma --method all",
    "compare": "compare pair.csv --margin weibull --copula gumbel,frank,independence --by bic",
    "compare systems": "compare shasta.csv --s 2 --copula clayton,gaussian",
    "own copula": "pair pair.csv --family-file amh.py --copula amh",
    "own margin": "pair pair.csv --family-file loglogistic.py --strength-margin log-logistic",
    "own files": "compare pair.csv --family-file amh.py --family-file stated.py --margin "
    "whole-line --copula amh-180,morgenstern,clayton",
}
SLOW = ["separate shape", "system margins", "own files"]
SPECS = {
    "independent": "--strength weibull:a=1,b=2 --stress modified-weibull:a=3,b=2,lambda=0.5",
    "rotated": "--strength gamma:shape=3,scale=1 --stress lognormal:mu=0,sigma=1 "
    "--copula gumbel-90:theta=2",
    "rare": "--strength normal:mu=50,sigma=4 --stress normal:mu=30,sigma=3 "
    "--copula gaussian:theta=0.6",
    "own": "--strength log-logistic:scale=2,shape=4 --stress weibull:a=1,b=2 "
    "--copula amh:theta=0.9 --family-file amh.py --family-file loglogistic.py",
}
EXPORT = """Tensile tests, bay 3

Date;STRESS (MPa);Strength (MPa);
13.01.2024;710,25;1.250,5;
14.01.2024;655;980;
15.01.2024;n/a;1.105;
16.01.2024;802,5;1.190;
"""
FILES = {
    "export": (EXPORT.encode(), "--column strength"),
    "missing": (EXPORT.encode(), "--column 2 --drop-missing"),
    "encoding": (
        "Yük;Ağırlık\n1;2,5\n2;3,5\n4;7\n".encode("cp1254"),
        "--encoding cp1254 --column 2",
    ),
    "utf-16": ("a\tb\n1\t2.5\n2\t3.5\n4\t7\n".encode("utf-16"), "--separator tab --column b"),
    "decimal": (b"a|b\n1|1,250\n2|2,500\n4|7,125\n", "--decimal comma --column b"),
    "header": (b"9,9\nx,y\n1,2\n2,3\n4,7\n", "--header-row 2 --column y"),
    "no header": (b"1\n2\n4\n", "--header-row 0"),
    "labels": (b"id,value\n1,45%\n2,52%\n3,61%\nMean,52.7%\n", ""),
}


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=pytest.mark.slow) if name in SLOW else name for name in LINES]
)
def test_json(held, command, name):
    document = command(LINES[name], "--seed", "1", "--json").json
    for fit in document["fits"]:
        assert all(isinstance(sentence, str) for sentence in fit.pop("warnings"))
    held(json=document, rel_tol=5e-3, abs_tol=1e-4)


@pytest.mark.slow
def test_minima(held, command):
    document = command("system shasta.csv --s 2 --minima-only --json").json
    [fit] = document["fits"]
    intervals = {kind: found["reliability"] for kind, found in fit["intervals"].items()}
    held(fit=[document["minima_only"], fit["reliability"], fit["loglik"], intervals], rel_tol=1e-2)


@pytest.mark.parametrize("name", SPECS)
def test_known_parameters(held, command, name):
    held(json=command(f"reliability {SPECS[name]} --json").json, rel_tol=1e-5, abs_tol=0)


@pytest.mark.parametrize("name", FILES)
def test_reading_a_file(held, command, folder, name):
    content, options = FILES[name]
    (folder / "data.csv").write_bytes(content)
    document = command(f"margin data.csv --margin normal {options} --json").json
    held(read=[document["n"], document["fits"][0]["parameters"]], rel_tol=1e-5)


@pytest.mark.slow
def test_a_workbook(command, folder, pairs):
    book = openpyxl.Workbook()
    for title, rows in {"Trial": pairs[:10], "Results": pairs}.items():
        sheet = book.create_sheet(title)
        for row in [rows.columns, *rows.itertuples(index=False)]:
            sheet.append(list(row))
    book.save(folder / "book.xlsx")
    [fit] = command("pair book.xlsx --sheet Results --margin weibull --json").json["fits"]
    assert fit["reliability"] == command(WEIBULLS, "--json").json["fits"][0]["reliability"]


@pytest.mark.slow
def test_an_example_goes_through_a_pipe(command):
    assert command("example shasta").out.startswith("system,")
    line = [sys.executable, "-m", "stress_strength", "pair", "-"]
    done = subprocess.run(line, input=command("example pair").out, capture_output=True, text=True)
    assert done.returncode == 0
    assert "R = 0.9264, 95% interval" in done.stdout


@pytest.mark.slow
def test_help_and_version(command):
    assert command("--version").out.startswith("stress-strength ")
    for name in ["pair", "system", "margin", "compare", "reliability", "example", "replicate"]:
        assert name in command("--help").out
        assert command(name, "--help").status == 0


@pytest.mark.parametrize(
    "line",
    [
        "pair absent.csv",
        "pair export.csv",
        "pair pair.csv --copula nonesuch",
        "pair pair.csv --level 2",
        "system shasta.csv --s 6",
        "reliability --strength weibull:a=1 --stress weibull:a=1,b=1",
    ],
)
def test_bad_input_exits_with_2(command, folder, line):
    (folder / "export.csv").write_text(EXPORT, encoding="utf-8")
    done = command(line)
    assert (done.status, done.out) == (2, "")
    assert done.err


@pytest.mark.slow
def test_the_tables_of_a_report(held, command, folder):
    line = f"{WEIBULLS} --bootstrap 4 --test-fit 9 --seed 1 --cores 1 --report new"
    assert command(line).status == 0
    assert (folder / "new/index.html").is_file()
    labels = ["method", "copula", "quantity", "interval", "test", "resample"]
    for name in ["estimates", "fits", "tests", "bootstrap"]:
        with (folder / f"new/{name}.csv").open(encoding="utf-8-sig", newline="") as file:
            rows = {
                " ".join(row[label] for label in labels if label in row): {
                    column: number_or_text(cell) for column, cell in row.items()
                }
                for row in csv.DictReader(file)
            }
        held(**{name: rows}, rel_tol=5e-3)


def number_or_text(cell):
    try:
        return float(cell)
    except ValueError:
        return cell
