"""The flags, layouts of files and JSON keys that the release added to the named models."""

import io

import openpyxl
import pandas as pd
import pytest

RESAMPLED = "--bootstrap 12 --bootstrap-interval percentile --cores 1"
LINES = {
    "unpaired": f"pair unpaired.csv --unpaired --margin normal {RESAMPLED}",
    "stress file": "pair strengths.csv --stress-file loads.csv --margin lognormal",
    "long": "pair long.csv --margin weibull --column value",
    "fixed load": "pair strengths.csv --known-stress 480 --margin normal",
    "known stress": "pair strengths.csv --known-stress normal:mu=440,sigma=30 --margin weibull",
    "scipy stress": "pair strengths.csv --known-stress scipy:gumbel_r:loc=430,scale=20 "
    "--margin normal --level 0.9",
    "censored": "pair censored.csv --margin weibull",
    "life test": f"margin life-test.csv --margin weibull {RESAMPLED}",
    "binned": f"margin binned.csv --margin weibull {RESAMPLED}",
    "progressive": f"margin progressive.csv --margin weibull {RESAMPLED}",
    "fixed shape": "margin life-test.csv --fix shape=2",
    "fixed twice": "pair pair.csv --margin normal --copula student --fix df=4 "
    "--fix strength.sigma=0.4",
    "common shape": "pair unpaired.csv --unpaired --common-shape",
    "fixed system": "system shasta.csv --s 2 --fix theta=2",
    "bb1": "pair pair.csv --strength-margin log-logistic --stress-margin exponential "
    "--copula bb1-180",
    "scipy margin": "margin strengths.csv --margin scipy:logistic",
    "threshold": "margin life-test.csv --margin weibull3 --fix threshold=0",
    "compare margins": "compare pair.csv --margin weibull,gamma --copula frank",
    "compare each": "compare unpaired.csv --unpaired --strength-margin normal,weibull "
    "--stress-margin largest-extreme-value,lognormal",
    "own copula": "pair pair.csv --margin weibull --family-file bb10.py --copula bb10",
    "own margin": "pair pair.csv --family-file genexp.py --strength-margin genexp "
    "--stress-margin weibull",
}
SPECS = {
    "shape and scale": "--strength weibull:shape=12,scale=520 "
    "--stress largest-extreme-value:location=380,scale=20",
    "student": "--strength weibull3:shape=2,scale=3,threshold=1 --stress exponential:scale=1 "
    "--copula student:theta=0.5,df=4",
    "bb1": "--strength log-logistic:shape=4,scale=6 --stress scipy:burr12:c=2,d=3,scale=5 "
    "--copula bb1-90:theta=0.5,delta=1.5",
    "own": "--strength genexp:alpha=12,rate=1.5 --stress weibull:a=1,b=2 --family-file genexp.py "
    "--copula bb10:theta=2,delta=0.7 --family-file bb10.py",
}
# Each is a file with its rows parted by semicolons, and the options that it needs.
FILES = {
    "signs": ("hours;12;>50;≥45;60+;<8;≤9;20..30;25-35;30 to 40;41", ""),
    "ends": ("lower,upper;12,12;50,;,8;20,30;41,41", ""),
    "named ends": ("from,until;12,12;50,;,8;20,30;41,41", "--column from..until"),
    "words": ("hours,state;12,F;20,failure;31,observed;35,exact;50,S;55,runout;9,left;60,C", ""),
    "own status": ("hours,hours_status;12,failed;20,failed;31,failed;50,survived", ""),
    "only censored marked": ("hours,status;12,;20,;31,;50,censored", ""),
    "censored flag": ("hours,censored;12,0;20,0;31,0;50,1", ""),
    "event flag": ("hours,event;12,true;20,true;31,true;50,false", ""),
    "censored value": ("hours,status;12,1;20,1;31,1;50,0", "--censored-value 0"),
    "status": ("hours,end;12,ok;20,ok;31,ok;50,cut", "--status end --censored-value cut"),
    "no status": ("hours,status;12,F;20,F;31,F;50,S", "--status none"),
    "qty": ("hours,qty;12,3;20,5;31,1000000", ""),
    "count": ("hours,n;12,3;20,5;31,2", "--column hours --count n"),
    "no count": ("hours,count;12,3;20,5;31,2", "--column hours --count none"),
    "removed": ("hours,out;12,3;20,0;31,2", "--column hours --removed out"),
    "no removed": ("hours,removed;12,3;20,0;31,2", "--column hours --removed none"),
    "units": ("strength;508 MPa;512 MPa;497 MPa", ""),
}
TWO_VARIABLES = {
    "statuses": (
        "strength,a,stress,b;9,F,4,F;8,F,6,S;12,S,5,F;7,F,3,F;10,F,8,F",
        "--strength-status a --stress-status b --copula independence",
    ),
    "synonyms": ("load,capacity;4,9;6,8;5,12;3,7;9,8.5", "--copula independence"),
    "long samples": (
        "kind,value;strength,9;strength,8;strength,12;stress,4;stress,6;stress,8.5;stress,5",
        "",
    ),
    "two binned samples": (
        "bin,strength,stress;0..4,1,9;4..8,4,14;8..12,15,5;12..16,8,1",
        "--column bin",
    ),
}


def cases(names, slow):
    assert set(slow) <= set(names)
    return [pytest.param(name, marks=pytest.mark.slow) if name in slow else name for name in names]


@pytest.fixture
def loads(folder, example):
    loads = example("unpaired")[["stress"]]
    loads.to_csv(folder / "loads.csv", index=False)
    return loads


@pytest.mark.usefixtures("loads")
@pytest.mark.parametrize(
    "name",
    cases(LINES, slow=["censored", "fixed system", "scipy margin", "compare each", "own copula"]),
)
def test_json(held, command, lasting, name):
    document = command(LINES[name], "--seed", "1", "--json").json
    held(json=lasting(document), rel_tol=5e-3, abs_tol=1e-4)


@pytest.mark.parametrize("name", ["censored-minima", "outlasted"])
@pytest.mark.slow
def test_censored_systems(held, command, lasting, name):
    """These data hardly determine the separate parameters, so only R and log L are held."""
    document = lasting(command(f"system {name}.csv --s 2 --json").json)
    [fit] = document.pop("fits")
    held(json=document, fit=[fit["reliability"], fit["loglik"]], rel_tol=5e-3)


@pytest.mark.parametrize("name", SPECS)
def test_known_parameters(held, command, name):
    held(json=command(f"reliability {SPECS[name]} --json").json, rel_tol=1e-5, abs_tol=0)


def as_read(command, folder, line, rows, options):
    (folder / "data.csv").write_text(rows.replace(";", "\n") + "\n", encoding="utf-8")
    document = command(f"{line} data.csv --margin normal {options} --json").json
    read = {key: document[key] for key in ["n", "sizes", "censored", "layout", "columns"]}
    return read | {"parameters": document["fits"][0]["parameters"]}


@pytest.mark.parametrize("name", cases(FILES, slow=["ends", "named ends", "words"]))
def test_reading_one_variable(held, command, folder, name):
    held(read=as_read(command, folder, "margin", *FILES[name]), rel_tol=1e-4)


@pytest.mark.parametrize("name", cases(TWO_VARIABLES, slow=["statuses"]))
def test_reading_two_variables(held, command, folder, name):
    held(read=as_read(command, folder, "pair", *TWO_VARIABLES[name]), rel_tol=1e-4)


def test_the_stresses_in_a_sheet_of_their_own(held, command, folder, example, loads):
    book = openpyxl.Workbook()
    for title, rows in {"Tests": example("strengths"), "Loads": loads}.items():
        sheet = book.create_sheet(title)
        for row in [rows.columns, *rows.itertuples(index=False)]:
            sheet.append(list(row))
    book.save(folder / "book.xlsx")
    found = command("pair book.xlsx --sheet Tests --stress-sheet Loads --margin normal --json").json
    held(read=[found["layout"], found["sizes"], found["fits"][0]["reliability"]])


def test_the_examples(command, example):
    names = (
        "unpaired long strengths censored life-test binned progressive censored-minima outlasted"
    )
    for name in names.split():
        written = pd.read_csv(io.StringIO(command("example", name).out))
        pd.testing.assert_frame_equal(written[example(name).columns], example(name))


@pytest.mark.parametrize(
    "line",
    [
        "margin ambiguous.csv",
        "margin life-test.csv --method lse",
        "margin life-test.csv --margin weibull --fix nonesuch=1",
        "pair strengths.csv --known-stress nonesuch:a=1",
        "analyse absent.csv",
    ],
)
def test_bad_input_exits_with_2(command, folder, line):
    (folder / "ambiguous.csv").write_text("hours,status\n12,1\n20,1\n31,0\n50,0\n")
    done = command(line)
    assert (done.status, done.out) == (2, "")
    assert done.err
