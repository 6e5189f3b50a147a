"""Kills, full disks and damaged files, on the toy graph."""

import os
import shlex
import shutil
import signal
import subprocess
import time

import pytest

TABLE = "tables/toy/lines.csv"
# The whole build, and one committed file by its path.
EITHER_WAY = pytest.mark.parametrize("wanted", ["all", TABLE])


def contents(checkout, *folders):
    return {name: content for name, (content, _) in checkout.files(*folders).items()}


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGINT])
def test_a_killed_run_resumes_and_keeps_its_chunks(toy_clone, toy_build, stop):
    toy, committed = toy_clone, toy_clone.files("tables")
    (toy.root / "stall").touch()
    command = toy.command("tables/toy/means.csv", cores=2)
    # A shell's background job ignores SIGINT, and so would a run that it started.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    run = subprocess.Popen(command, cwd=toy.root, stderr=subprocess.PIPE, start_new_session=True)
    signal.signal(signal.SIGINT, before)
    try:
        for line in run.stderr:  # The third chunk stalls.
            if line.startswith(b"2 of "):
                break
        while not (toy.root / "stalled").exists():
            assert run.poll() is None
            time.sleep(0.02)
        # While that run is alive, its lock holds and the message says what to do.
        second = toy.snakemake("tables/toy/means.csv", check=False)
    finally:
        os.killpg(run.pid, stop)
        run.communicate(timeout=300)
    assert second.returncode != 0
    assert "--unlock" in second.stdout
    assert any(toy.root.glob(".snakemake/locks/*")) == (stop == signal.SIGKILL)
    assert toy.files("tables") == committed
    finished = toy.files("results/chunks")
    assert len(finished) == 2

    (toy.root / "stall").unlink()
    (toy.root / "results/chunks/toy/5-6.npz").write_bytes(b"half a chunk")
    toy.snakemake()
    assert finished.items() < toy.files("results/chunks").items()
    assert contents(toy, "results/tables") == contents(toy_build, "results/tables")
    assert not list(toy.root.glob("results/**/*.damaged"))


def test_truncated_files_are_built_again(toy, toy_build):
    committed = toy.files("tables")
    # Half of a CSV file is still a valid one, so only its checksum can tell.
    damaged = [toy.root / "results/chunks/toy/1-2.npz", toy.root / "results" / TABLE]
    for file in damaged:
        os.truncate(file, 7)
    assert toy.snakemake().stdout.count("has changed since it was") == 2
    for file in damaged:
        assert file.stat().st_size > 7
        kept = file.with_name(f"{file.name}.damaged")
        assert kept.stat().st_size == 7
        kept.unlink()
    assert contents(toy, "results/tables") == contents(toy_build, "results/tables")
    assert toy.files("tables") == committed
    assert "Nothing to be done" in toy.snakemake().stdout


@pytest.mark.skipif(
    subprocess.run(
        "unshare --map-root-user --mount true", shell=True, capture_output=True
    ).returncode,
    reason="a small disk of our own needs Linux's mount namespaces",
)
@EITHER_WAY
def test_a_full_disk_costs_no_table(toy, toy_build, tmp_path, wanted):
    shutil.rmtree(toy.root / "results/figures")
    (tmp_path / "disk").mkdir()
    script = f"""
        mount -t tmpfs -o size=50m tmpfs disk
        cp -a {shlex.quote(toy.root.name)} disk/checkout
        cat /dev/zero > disk/filler
        truncate --size=-48K disk/filler
        (cd disk/checkout && {shlex.join(toy.command(wanted, "--forcerun=lines"))})
        echo "exit status $?"
        cp -a disk/checkout afterwards
    """
    command = ["unshare", "--map-root-user", "--mount", "sh", "-c", script]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert run.stdout.endswith("exit status 1\n"), run.stdout + run.stderr
    assert "No space left" in run.stderr.partition("SNAKEMAKE")[2]
    toy.root = tmp_path / "afterwards"
    assert toy.files("tables", "figures") == toy_build.files("tables", "figures")

    toy.snakemake()
    folders = ["tables", "figures", "results/tables", "results/figures"]
    assert contents(toy, *folders) == contents(toy_build, *folders)


@EITHER_WAY
def test_a_failed_step_costs_no_table(toy, wanted):
    committed = toy.files("tables", "figures")
    (toy.root / "fail").touch()
    run = toy.snakemake(wanted, "--forcerun=lines", check=False)
    assert run.returncode != 0
    assert "MemoryError" in run.stdout
    assert toy.files("tables", "figures") == committed
    assert not list(toy.root.glob("results/tables/toy/lines.*"))


def test_a_step_that_forgets_an_output_leaves_nothing(toy):
    (toy.root / "forget").touch()
    run = toy.snakemake("lines", "--force", check=False)
    assert "toy:lines did not write results/figures/cai2023/figure2.pdf" in run.stdout
    assert not list(toy.root.glob("results/tables/toy/lines.*"))


@EITHER_WAY
def test_a_failed_copy_costs_no_table(toy, wanted):
    (toy.root / TABLE).write_text("as committed")
    (toy.root / "tables/toy/.lines.csv.unfinished").mkdir()
    assert toy.snakemake(wanted, check=False).returncode != 0
    assert (toy.root / TABLE).read_text() == "as committed"
