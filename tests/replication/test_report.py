"""The audit, the report and the summary page of the quick build."""

import copy
import csv
import re
from dataclasses import replace
from pathlib import Path

import pytest

from stress_strength.replication.audit.published import published_files
from stress_strength.replication.audit.verdicts import VERDICTS
from stress_strength.replication.pipeline.checksums import sha256
from stress_strength.replication.pipeline.step import find
from stress_strength.replication.report import further, summary
from stress_strength.replication.report.materials import Materials

LABELS = [*(f"C{number}" for number in range(1, 8)), *(f"K{number}" for number in range(1, 7))]


def audit_of(results):
    with (results / "tables/audit.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def text_of(checkout, name):
    return (checkout.results / name).read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def materials(quick_build):
    results = quick_build.results
    tables = [*results.glob("tables/*/*.json"), *results.glob("kizilaslan/*/[kr]*.json")]
    inputs = ("audit/entries", "cai/simulation", "cai/shasta", "audit/paper_checks")
    return Materials.read(*(results / f"{name}.json" for name in inputs), tables)


@pytest.fixture
def changed(materials):
    """A copy of the evidence that a test may turn the other way."""
    return replace(copy.deepcopy(materials))


def words(materials, label):
    [finding] = [each for each in summary.findings(materials) if each.label == label]
    return " ".join([finding.gist, *finding.found, finding.cause, finding.effect])


def test_the_audit_has_one_row_for_each_printed_number(quick_build):
    rows = audit_of(quick_build.results)
    assert ",".join(rows[0]) == (
        "document,item,design,row,column,published,reproduced,tolerance,verdict,finding"
    )
    assert len({tuple(row.values())[:5] for row in rows}) == len(rows) == 1274
    for row in rows:
        assert row["verdict"] in VERDICTS
        assert row["finding"] in LABELS or (not row["finding"] and row["verdict"] != "differs")
        assert row["finding"] or row["verdict"] != "impossible"


def test_a_reader_can_check_each_verdict_from_its_row(quick_build):
    for row in audit_of(quick_build.results):
        if row["verdict"] in ("matches", "consistent", "differs") and row["tolerance"]:
            gap = abs(float(row["published"]) - float(row["reproduced"]))
            if gap != pytest.approx(float(row["tolerance"]), rel=2e-3, abs=2e-5):
                assert (gap > float(row["tolerance"])) == (row["verdict"] == "differs"), row


def test_the_audit_holds_the_numbers_of_the_tables(materials):
    for item, labels in (("table2", {"n": "50", "row": "BCI_Upper"}), ("table6", {"row": "MLE"})):
        row = materials.row(f"cai2023/{item}", **labels)
        design = f"n={labels['n']}" if "n" in labels else ""
        for entry in materials.where(item=item, design=design, row=labels["row"]):
            assert entry.rebuilt.value == pytest.approx(row[entry.key.column], abs=5.1e-5)


def test_the_known_verdicts(materials):
    diagnostics = materials.where(item="diagnostics")
    assert [entry.key[3:] for entry in diagnostics if not entry.agrees] == [("T", "alpha")]
    assert sum(entry.agrees for entry in materials.where(item="true_reliability")) == 3
    replayed = materials.where(document="kizilaslan2026")
    assert {entry.finding for entry in replayed if entry.verdict == "differs"} <= {"K3", "K5"}
    assert all(entry.agrees for entry in materials.where(item="simulated_bootstrap_lse"))


def test_the_headline_has_the_audits_counts_and_no_link(quick_build):
    page, rows = text_of(quick_build, "docs/replication.md"), audit_of(quick_build.results)
    [headline] = re.findall(r"<!-- headline -->\n(.*)<!-- /headline -->", page, flags=re.DOTALL)
    agreeing = sum(row["verdict"] in ("matches", "consistent") for row in rows)
    assert f"{agreeing:,} agree with ours" in headline
    assert "This is a quick run" in headline
    assert "](" not in headline


def test_the_map_leads_from_every_table_and_figure_to_its_function(quick_build):
    page = text_of(quick_build, "docs/replication.md")
    rows = re.findall(r"\| \[(\S+)/\]\S+ \| (.*) \| `\w+` \| \[`(\S+)`\]\(\.\./(\S+)\)", page)
    mapped = {f"{folder}/{name}" for folder, names, *_ in rows for name in names.split(", ")}
    built = [
        *quick_build.results.glob("tables/**/*.csv"),
        *quick_build.results.glob("figures/**/*.png"),
    ]
    assert mapped == {
        file.relative_to(quick_build.results).with_suffix("").as_posix() for file in built
    }
    for *_, function, source in rows:
        assert callable(find(function))
        assert (quick_build.root / source).is_file()


def test_the_report_records_its_inputs_and_no_path_of_this_machine(quick_build):
    report = text_of(quick_build, "report.html")
    for file in [*published_files(), Path("data/shasta/shasta.csv")]:
        assert f"{sha256(quick_build.root / file)}  {file.as_posix()}" in report
    prose = re.sub(r"data:image[^\"]*", "", report) + text_of(quick_build, "docs/replication.md")
    assert quick_build.root.name not in prose
    assert not re.search(r"\bnan\b|\binf\b|\{\{|>None<", prose)


def test_a_full_run_does_not_call_itself_quick(changed):
    changed.simulation["settings"]["replications"] = 5000
    assert "This is a quick run." not in [notice.lead for notice in summary.notices(changed)]


def test_c2_would_say_so_if_table6_were_the_maximum(materials, changed):
    changed.checks["table6"]["printed"]["loglik"] = changed.checks["table6"]["maximum"]["loglik"]
    assert "fall 2.80 short" in words(materials, "C2")
    assert "reach the highest" in words(changed, "C2")
    assert "Unknown" not in words(changed, "C2")


def test_c3_would_name_the_reading_that_fitted(materials, changed):
    changed.checks["table6"]["independent"]["reliability"] = 0.5707
    assert "fits neither reading" in words(materials, "C3")
    assert "fits the second reading" in words(changed, "C3")


@pytest.mark.parametrize(
    ("p_value", "outcome", "says"),
    [(0.5, "holds", "not overturned"), (0.001, "does not hold", "against the Weibull")],
)
def test_c6_and_its_conclusion_follow_the_p_values(changed, p_value, outcome, says):
    changed.shasta["settings"]["resamples"] = 999
    for fit in changed.shasta["margins"].values():
        fit["bootstrap_p_value"] = p_value
    assert changed.conclusions["weibull"].outcome == outcome
    assert says in words(changed, "C6")


@pytest.mark.parametrize(("sign", "outcome"), [(1, "holds"), (-1, "does not hold")])
def test_the_simulated_conclusions_follow_the_simulation(changed, sign, outcome):
    for cell in changed.simulation["cells"]:
        cell |= {"se": 1e-9, "root_se": 1e-9, "replications": 5000}
        if cell["item"] == "figure1":
            cell["value"] = cell["truth"] = sign * float(cell["column"].removeprefix("theta_"))
        elif cell["item"] == "table5":
            cell["root"] = cell["truth"] * (0.5 - 0.1 * sign)
        elif cell["row"].endswith("Coverage"):
            cell["value"] = 0.925 + 0.025 * sign
        elif cell["row"] == "MLE":
            cell["value"] = cell["truth"] * (1.1 - 0.05 * sign)
        elif cell["row"].endswith(("Lower", "Upper")):
            cell["value"] = cell["truth"] + (sign if cell["row"].endswith("Upper") else -sign)
        else:
            longer = cell["row"].startswith("ACI") + cell["column"].endswith("ignored")
            cell["value"] = 10 + sign * (longer + 1 / cell["n"])
    for row in changed.simulation["ignoring"]:
        row |= {"excess_risk": sign, "excess_risk_se": 1e-9}
    outcomes = {name: each.outcome for name, each in changed.conclusions.items()}
    del outcomes["weibull"]
    assert outcomes == dict.fromkeys(outcomes, outcome)


def test_the_printed_intervals_stand_beside_ours(materials):
    table = further.sections(materials)["shasta"].tables[0]
    assert table.cells[0] == ["Printed: ACI", "0.523", "0.424", "0.621", "0.197"]
    assert sum("(recommended)" in row[0] for row in table.cells) == 1


def test_without_the_dams_their_rows_are_not_rebuilt(built_checkout):
    (built_checkout.root / "data/external/AllDams.rda").unlink(missing_ok=True)
    built_checkout.snakemake("report", "results/quick/notebooks/kizilaslan2026.ipynb")
    missing = [row for row in audit_of(built_checkout.results) if row["verdict"] == "not-rebuilt"]
    assert len(missing) == 153
    assert all("dams" in row["item"] + row["row"] and not row["reproduced"] for row in missing)
    report = text_of(built_checkout, "report.html")
    assert "The dams were not rebuilt." in report
    assert report.count('data-verdict="not-rebuilt"') == 153
    assert "For the dams" not in report
    notebook = text_of(built_checkout, "notebooks/kizilaslan2026.ipynb")
    assert notebook.count("monthly means are missing") == 2  # in the source, and in its output


def test_k1_claims_no_cause_where_the_replay_fails(materials, changed):
    position = changed.entries.index(changed.entry("simulated_estimates", "lse", "theta"))
    changed.entries[position] = changed.entries[position]._replace(verdict="differs")
    assert "Unknown" not in words(materials, "K1")
    assert "Unknown" in words(replace(changed), "K1")
