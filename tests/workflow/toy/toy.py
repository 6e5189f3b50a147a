"""The steps of toy.smk. A file in the working directory makes one of them stall or fail."""

import os
import signal
import time
from pathlib import Path

from stress_strength.replication.pipeline import chunks
from stress_strength.report.tables import Table


def draw(design, replications, *, seed):
    while design["n"] == 2 and replications.stop > 1 and Path("stall").exists():
        Path("stalled").touch()
        time.sleep(0.05)
    return {"value": [seed + design["n"] * number for number in replications]}


def means(*, draws, table):
    rows = [design | {"mean": arrays["value"].mean()} for design, arrays in chunks.load(draws)]
    Table.of(rows, caption=f"Means of <b> & *{len(draws)}* chunks {{of draws}}").write(table)


def lines(*, data, table, figure=(), dams=None):
    count = sum(len(file.read_text().splitlines()) for file in filter(None, [data, dams]))
    Table.of([{"lines": count}], caption=f"Lines of {table[0].stem}").write(table)
    if Path("fail once").exists():
        Path("fail once").unlink()
        raise MemoryError("for once")
    if Path("die").exists():
        os.kill(os.getpid(), signal.SIGKILL)
    if Path("fail").exists():
        raise MemoryError("on request")
    for file in [] if Path("forget").exists() else figure:
        file.write_bytes(b"a picture" * 5000)
