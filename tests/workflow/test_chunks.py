import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stress_strength.errors import InputError
from stress_strength.replication.pipeline import chunks


def numbered(design, replications, *, scale):
    return {"value": np.outer(replications, [design["n"], scale])}


def run_study(folder, counts, size):
    designs = [{"n": index} for index in range(len(counts))]
    files = []
    for name, pieces in chunks.split(designs, counts, size).items():
        files.append(folder / f"{name}.npz")
        chunks.simulate(
            chunk=files[-1], simulator="", code="", pieces=pieces, settings={"scale": 3}
        )
    return files


@settings(derandomize=True, deadline=None)
@given(st.lists(st.integers(0, 40), min_size=1, max_size=6), st.integers(1, 60))
def test_every_replication_is_in_one_chunk_and_all_but_the_last_are_full(counts, size):
    plan = list(chunks.split([{}] * len(counts), counts, size).values())
    work = [
        [(p["index"], r) for p in pieces for r in range(p["start"], p["stop"])] for pieces in plan
    ]
    assert [item for chunk in work for item in chunk] == [
        (index, replication) for index, count in enumerate(counts) for replication in range(count)
    ]
    assert all(len(chunk) == size for chunk in work[:-1])
    assert all(0 < len(chunk) <= size for chunk in work)


@pytest.mark.parametrize("size", [1, 4, 100])
def test_chunks_join_in_any_order(monkeypatch, tmp_path, size):
    monkeypatch.setattr(chunks, "find", lambda _: numbered)
    counts = [5, 2, *[1] * 9, 7]  # Designs 1, 10 and 11 share the start of their keys.
    joined = chunks.load(reversed(run_study(tmp_path, counts, size)))
    assert [design["n"] for design, _ in joined] == list(range(12))
    for (design, arrays), count in zip(joined, counts, strict=True):
        np.testing.assert_array_equal(arrays["value"], np.outer(range(count), [design["n"], 3]))


def test_a_gap_is_refused(monkeypatch, tmp_path):
    monkeypatch.setattr(chunks, "find", lambda _: numbered)
    first, _, last = run_study(tmp_path, [9], 3)
    with pytest.raises(InputError, match="leave a gap"):
        chunks.load([first, last])


def test_a_simulator_may_not_drop_replications(monkeypatch, tmp_path):
    monkeypatch.setattr(chunks, "find", lambda _: lambda *_, scale: {"value": np.zeros(2)})
    with pytest.raises(ValueError, match="'value' must have one row for each replication"):
        run_study(tmp_path, [3], 3)
