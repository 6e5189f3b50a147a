"""Kills, full disks and damaged files, on the quick configuration."""

import os
import shlex
import shutil
import signal
import subprocess
import time

import pytest

RULE = "cai_simulation_tables"
TABLE = "tables/cai2023/table1.csv"


def chunks_of(checkout):
    return sorted(checkout.results.glob("chunks/cai_estimates/*.npz"))


def stamps(files):
    return {file: file.stat().st_mtime_ns for file in files}


def start_and_wait_for_chunks(checkout, count):
    run = subprocess.Popen(
        checkout.command(RULE, cores=1),
        cwd=checkout.root,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )
    while len(chunks_of(checkout)) < count:
        assert run.poll() is None
        time.sleep(0.02)
    return run


def test_a_killed_run_resumes_and_keeps_its_chunks(built_checkout, quick_build):
    checkout = built_checkout
    shutil.rmtree(checkout.results / "chunks/cai_estimates")
    shutil.rmtree(checkout.results / "tables/cai2023")
    checkout.configure(chunk_size={"cai_estimates": 97})
    run = start_and_wait_for_chunks(checkout, 3)
    try:
        # While that run is alive, its lock holds and the message says what to do.
        os.killpg(run.pid, signal.SIGSTOP)
        second = checkout.snakemake(RULE, check=False)
    finally:
        os.killpg(run.pid, signal.SIGKILL)
        run.wait()
    assert second.returncode != 0
    assert "--unlock" in second.stdout
    assert list(checkout.root.glob(".snakemake/locks/*"))
    assert not (checkout.results / TABLE).exists()
    # Snakemake may not have heard of the newest chunk yet.
    finished = stamps(sorted(chunks_of(checkout), key=os.path.getmtime)[:-1])

    checkout.snakemake()
    assert stamps(finished) == finished
    assert len(chunks_of(checkout)) == 5
    assert quick_build.differences(checkout.results) == []


def test_one_core_and_other_chunks_give_identical_results(built_checkout, quick_build):
    totals = {
        study.name: max(int(chunk.stem.partition("-")[2]) for chunk in study.iterdir())
        for study in (quick_build.results / "chunks").iterdir()
    }
    built_checkout.configure(chunk_size={name: total // 2 + 1 for name, total in totals.items()})
    shutil.rmtree(built_checkout.results / "chunks")
    built_checkout.snakemake(cores=1)
    assert len(chunks_of(built_checkout)) == 2
    assert quick_build.differences(built_checkout.results) == []


def test_truncated_files_are_built_again(publishing, quick_build):
    before = stamps(publishing.root.glob("tables/cai2023/*"))
    [chunk] = chunks_of(publishing)
    # Half of a CSV file is still a valid one, so only its checksum can tell.
    for file in [chunk, publishing.results / TABLE]:
        os.truncate(file, file.stat().st_size // 2)
    assert publishing.snakemake(config="default").stdout.count("has changed since it was") == 2
    assert quick_build.differences(publishing.results) == []
    assert stamps(before) == before


@pytest.mark.skipif(
    subprocess.run(
        "unshare --map-root-user --mount true", shell=True, capture_output=True
    ).returncode,
    reason="a small disk of our own needs Linux's mount namespaces",
)
def test_a_full_disk_costs_no_table(publishing, quick_build, tmp_path):
    shutil.rmtree(publishing.results / "tables/cai2023")
    (tmp_path / "disk").mkdir()
    script = f"""
        mount -t tmpfs -o size=200m tmpfs disk
        cp -a {shlex.quote(publishing.root.name)} disk/checkout
        cat /dev/zero > disk/filler
        truncate --size=-64K disk/filler
        (cd disk/checkout && {shlex.join(publishing.command(config="default"))})
        echo "exit status $?"
        cp -a disk/checkout afterwards
    """
    command = ["unshare", "--map-root-user", "--mount", "sh", "-c", script]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert run.stdout.endswith("exit status 1\n"), run.stdout + run.stderr
    assert "No space left" in run.stderr.partition("SNAKEMAKE")[2]
    publishing.root = tmp_path / "afterwards"
    assert quick_build.differences(publishing.root) == []

    publishing.snakemake(config="default")
    assert quick_build.differences(publishing.results) == []
    assert quick_build.differences(publishing.root) == []


def test_a_failed_step_costs_no_table(publishing, quick_build):
    module = publishing.root / "src/stress_strength/replication/cai/simulation_tables.py"
    module.write_text(
        module.read_text(encoding="utf-8") + "\nraise MemoryError\n", encoding="utf-8"
    )
    run = publishing.snakemake(config="default", check=False)
    assert run.returncode != 0
    assert "MemoryError" in run.stdout
    assert quick_build.differences(publishing.root) == []
