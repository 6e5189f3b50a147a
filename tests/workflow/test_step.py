import errno
import os
import threading
from pathlib import Path

import pytest

from stress_strength.errors import InputError
from stress_strength.replication.pipeline import checksums, lock, publication, step
from stress_strength.report.ledger import Ledger

RESULTS = Path("results")


@pytest.fixture
def run(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    Path("results/t").mkdir(parents=True)  # as Snakemake does

    def run(function, inputs=None, **outputs):
        monkeypatch.setattr(step, "find", lambda _: function)
        step.run("a:step", {}, inputs or {}, outputs, RESULTS)

    return run


def files_in(folder):
    return {path.as_posix(): path.read_text() for path in Path(folder).rglob("*") if path.is_file()}


def test_a_step_gets_paths_and_no_empty_input(run):
    def write(*, table, dams="absent"):
        for path in table:
            path.write_text(dams)

    run(write, {"dams": []}, table=["results/t/a.csv", "results/t/a.md"])
    assert files_in("results/t") == {"results/t/a.csv": "absent", "results/t/a.md": "absent"}


def test_what_a_broken_step_wrote_cannot_pass_for_a_result(run):
    def write(*, first, second):
        first.write_text("whole")
        second.write_text("ha")
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with pytest.raises(OSError, match="No space"):
        run(write, first="results/a", second="results/b")
    assert sorted(checksums.damaged_files(RESULTS)) == [RESULTS / "a", RESULTS / "b"]
    assert checksums.set_aside(RESULTS / "b", RESULTS) is None  # It is nobody's work.


def test_a_forgotten_output_is_named(run):
    with pytest.raises(RuntimeError, match="did not write results/b"):
        run(lambda a, b: a.write_text("whole"), a="results/a", b="results/b")


def test_an_input_that_is_damaged_during_a_run_is_refused(run):
    run(lambda out: out.write_text("1\n2\n"), out="results/a.csv")
    assert list(checksums.damaged_files(RESULTS)) == []
    Path("results/a.csv").write_text("1\n")
    with pytest.raises(InputError, match=r"results/a\.csv has changed"):
        run(lambda **_: None, {"source": "results/a.csv"}, out="results/b.csv")


def publish(text):
    built = [RESULTS / "tables" / name for name in ("a.csv", "b.csv")]
    built[0].parent.mkdir(parents=True, exist_ok=True)
    for path in built:
        path.write_text(text)
    publication.publish(receipt=RESULTS / "receipt", built=built, results="results")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="this system has no /dev/full")
def test_a_disk_that_fills_during_publication_replaces_no_table(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    publish("old")
    Path("tables/.b.csv.unfinished").symlink_to("/dev/full")
    with pytest.raises(OSError, match="No space"):
        publish("new")
    assert sorted(os.listdir("tables")) == ["a.csv", "b.csv"]
    assert set(files_in("tables").values()) == {"old"}


def test_outside_a_checkout_publication_keeps_a_table_that_the_user_edited(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    Ledger(tmp_path).announce({})
    publish("old")
    Path("tables/a.csv").write_text("mine")
    publish("new")
    assert files_in("tables") == {"tables/a.csv": "mine", "tables/b.csv": "new"}


def test_a_publication_waits_for_one_that_is_under_way(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    publish("old")
    second = threading.Thread(target=publish, args=["new"])
    with lock.one_at_a_time(RESULTS / ".publishing"):
        second.start()
        second.join(0.2)
        assert set(files_in("tables").values()) == {"old"}
    second.join()
    assert set(files_in("tables").values()) == {"new"}
