"""The study of `analyse`: its worlds, and how it judges a target."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

from stress_strength.replication.pipeline.chunks import Simulated
from stress_strength.replication.unknown_model import designs, simulation, tables, worlds


def test_a_mixed_world_has_the_reliability_of_its_two_normal_parts():
    [design] = designs.designs([30], ["weak batch"])
    expected = 0.92 * norm.cdf(110 / np.hypot(20, 25)) + 0.08 * norm.cdf(10 / np.hypot(30, 25))
    assert worlds.truth_of(design).reliability().value == pytest.approx(expected, abs=1e-8)


def test_a_replication_does_not_depend_on_its_chunk():
    [design] = designs.designs([30], ["fixed load"])
    whole, part = (simulation.run(design, r, seed=1, level=0.95) for r in (range(5), range(3, 5)))
    for name, values in part.items():
        np.testing.assert_allclose(values, whole[name][3:], rtol=1e-6)


def test_a_missing_interval_is_a_miss_and_a_target_can_fail():
    ends = np.array([[0.8, 0.95]] * 80 + [[0.91, 0.99]] * 15 + [[np.nan, np.nan]] * 5)
    arrays = dict.fromkeys(tables.INTERVALS, ends) | {"truth": np.full(100, 0.9)}
    arrays |= dict.fromkeys(["by_data", "conflict"], np.zeros(100, bool))
    design = {"world": "w", "n": 200, "candidate": False}
    rows = list(tables.rows_of(Simulated(design, arrays), 0.95))
    assert [row["met"] for row in rows] == ["no", None, "no", None]
    found = [rows[2][key] for key in ("coverage", "target", "overstates", "no_interval", "longest")]
    assert found == pytest.approx([0.8, 0.9, 0.15, 0.05, 0.15])


def test_the_manual_quotes_the_committed_study():
    root = Path(__file__).parents[2]
    page = (root / "docs/analyse.md").read_text(encoding="utf-8")
    designs_run, pooled = (
        pd.read_csv(root / f"tables/validation/unknown_model{end}.csv") for end in ("", "_summary")
    )
    for _, own in pooled.groupby("truth"):
        cells = (f"{100 * row.coverage:.1f}% ({100 * row.lowest:.1f}%)" for row in own.itertuples())
        assert " | ".join(cells) in page
    others = designs_run.query("candidate == 'no' and interval == 'headline'")
    for _, own in others.groupby("world"):
        assert " | ".join(f"{100 * share:.1f}%" for share in own.coverage) in page
    assert "no" not in {*designs_run.met, *pooled.met}, "the page says that all targets are met"
