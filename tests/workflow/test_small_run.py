"""The one run of the real workflow that is among the quick tests."""

import re

import pandas as pd

BUILT = ["tables/cai2023/table1.csv", "figures/cai2023/figure1.png", "settings.json"]


def test_the_whole_graph_is_planned_and_the_papers_simulation_is_built(new_checkout):
    checkout = new_checkout()
    committed = checkout.files("tables", "figures")
    wanted = [f"results/quick/{name}" for name in BUILT]
    said = checkout.snakemake("--logger=stress-strength", *wanted).stdout
    assert re.search(r"Built in results/quick/: \d+ tables, 1 figure, 3 simulation chunks", said)
    assert checkout.files("tables", "figures") == committed

    # The true reliabilities are the one table here that does not depend on the replications.
    table = "tables/cai2023/true_reliability.csv"
    built, expected = (pd.read_csv(folder / table) for folder in (checkout.results, checkout.root))
    pd.testing.assert_frame_equal(built, expected, atol=2e-4)

    # Planning finds the module of every step, so a rule that names a moved one fails here.
    plan = checkout.snakemake("all", "validate", "--dry-run", "--printshellcmds").stdout
    planned = set(re.findall(r"^(?:local)?rule (\w+):", plan, re.MULTILINE))
    assert {"report", "notebook", "validation_data_forms"} <= planned
    assert planned.isdisjoint({"cai_summary", "cai_simulation_tables", "cai_figure1"})
