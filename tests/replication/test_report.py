"""The audit, the report and the summary page of the quick build."""

import copy
import csv
import re
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import pytest

from stress_strength.replication.audit.published import published_files
from stress_strength.replication.audit.verdicts import AGREEING, VERDICTS
from stress_strength.replication.cai.records import select
from stress_strength.replication.pipeline.checksums import sha256
from stress_strength.replication.pipeline.step import find
from stress_strength.replication.report import further, pages, prose
from stress_strength.replication.report.materials import Materials
from stress_strength.report.tables import Table

LABELS = [*(f"C{number}" for number in range(1, 9)), *(f"K{number}" for number in range(1, 7))]


def audit_of(results):
    with (results / "tables/audit.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def last_digit(text):
    return 10.0 ** Decimal(text).as_tuple().exponent


def text_of(checkout, name):
    return (checkout.results / name).read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def materials(quick_build):
    results = quick_build.results
    tables = [*results.glob("tables/*/*.json"), *results.glob("kizilaslan/*/[kr]*.json")]
    inputs = [
        "audit/entries",
        "cai/simulation",
        "cai/local_search",
        "cai/shasta",
        "audit/paper_checks",
    ]
    return Materials.read(*(results / f"{name}.json" for name in inputs), tables, 0.95)


@pytest.fixture
def changed(materials):
    """A copy of the evidence that a test may turn the other way."""
    return replace(copy.deepcopy(materials))


def words(materials, label):
    [text] = [text for each, text in pages.words(materials)["findings"] if each.label == label]
    return f"{prose.as_markdown(text.gist)} {prose.as_markdown(text)}"


def headline(materials):
    return prose.as_markdown(pages.words(materials)["headline"])


def test_the_audit_has_one_row_for_each_printed_number(quick_build):
    rows = audit_of(quick_build.results)
    assert ",".join(rows[0]) == (
        "document,item,design,row,column,published,reproduced,tolerance,verdict,finding"
    )
    assert len({tuple(row.values())[:5] for row in rows}) == len(rows) == 1274
    for row in rows:
        assert row["verdict"] in VERDICTS
        assert row["finding"] in (*LABELS, "unexplained" if row["verdict"] == "differs" else "")
        assert row["finding"] or row["verdict"] != "impossible"


def test_no_finding_is_charged_with_the_papers_bootstrap(materials):
    bootstrap = [e for e in materials.entries if "BCI" in e.key.row and e.verdict == "differs"]
    assert {entry.finding for entry in bootstrap} == {"C3", "unexplained"}
    assert {e.key.row[:3] for e in materials.entries if e.finding == "C4"} == {"ACI"}


def test_a_reader_can_check_each_verdict_from_its_row(quick_build):
    for row in audit_of(quick_build.results):
        if row["verdict"] in ("matches", "consistent", "differs") and row["tolerance"]:
            gap = abs(float(row["published"]) - float(row["reproduced"]))
            if gap != pytest.approx(float(row["tolerance"]), abs=last_digit(row["tolerance"])):
                assert (gap > float(row["tolerance"])) == (row["verdict"] == "differs"), row


def test_the_audit_holds_the_numbers_of_the_tables(materials):
    for item, labels in (("table2", {"n": "50", "row": "BCI_Upper"}), ("table6", {"row": "MLE"})):
        [row] = select(materials.tables[f"cai2023/{item}"].rows(), **labels)
        design = f"n={labels['n']}" if "n" in labels else ""
        for entry in materials.where(item=item, design=design, row=labels["row"]):
            cell = row[entry.key.column]
            assert entry.ours == pytest.approx(float(cell), abs=0.51 * last_digit(cell))


def test_the_known_verdicts(materials):
    diagnostics = materials.where(item="diagnostics")
    assert [entry.key[3:] for entry in diagnostics if not entry.agrees] == [("T", "alpha")]
    assert sum(entry.agrees for entry in materials.where(item="true_reliability")) == 3
    replayed = materials.where(document="kizilaslan2026")
    assert {entry.finding for entry in replayed if entry.verdict == "differs"} <= {"K3", "K5"}
    assert all(entry.agrees for entry in materials.where(item="simulated_bootstrap_lse"))


def test_the_headline_leads_with_sizes_and_the_counts_follow(quick_build):
    page, rows = text_of(quick_build, "docs/replication.md"), audit_of(quick_build.results)
    [opening] = re.findall(r"<!-- headline -->\n(.*)<!-- /headline -->", page, flags=re.DOTALL)
    assert "This is a quick run" in opening
    assert "at 0.514, against the printed 0.523" in opening
    assert "0.41 to 0.54" in opening
    assert "](" not in opening  # The README repeats it from another folder.
    agreeing = sum(row["verdict"] in ("matches", "consistent") for row in rows)
    assert f"{agreeing:,} agree with ours" in page.partition("## The counts")[2]


@pytest.mark.parametrize("name", ["docs/replication.md", "report.html"])
def test_no_label_appears_before_it_is_explained(quick_build, name):
    text = re.sub(r"data:image[^\"]*", "", text_of(quick_build, name))
    before, explanation, _ = text.partition("Each finding has a label")
    assert explanation
    assert not re.search(r"\b[CK]\d\b", before)


def test_the_committed_checks_are_those_of_the_templates(quick_build):
    """So test_reviewers_checks.py, which runs the committed ones, covers the templates."""
    built, committed = (
        set(re.findall(r"```python\n(.*?)# We get", page.read_text(encoding="utf-8"), re.DOTALL))
        for page in (
            root / "docs/replication.md" for root in (quick_build.results, quick_build.root)
        )
    )
    assert built
    assert built <= committed


def test_each_finding_links_to_functions_that_exist(quick_build):
    page = text_of(quick_build, "docs/replication.md")
    for label in LABELS:
        section = page.partition(f"### {label}. ")[2].partition("\n#")[0]
        links = re.findall(r"\[`[\w.]+\.(\w+)`\]\(\.\./(\S+\.py)\)", section)
        assert links, label
        for function, file in links:
            assert f"def {function}(" in (quick_build.root / file).read_text(encoding="utf-8")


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
    text = re.sub(r"data:image[^\"]*", "", report) + text_of(quick_build, "docs/replication.md")
    assert quick_build.root.name not in text
    without_code = re.sub(r"<pre.*?</pre>|```.*?```", "", text, flags=re.DOTALL)
    assert not re.search(r"\bnan\b|\binf\b|\{\{|>None<|&lt;/?code|&amp;\w+;", without_code)


def test_a_full_run_does_not_call_itself_quick(changed):
    changed.simulation["settings"]["replications"] = 5000
    assert "This is a quick run." not in pages.words(changed)["headline"].notices


def test_c2_would_say_so_if_table6_were_the_maximum(materials, changed):
    changed.checks["table6"]["printed"]["loglik"] = changed.checks["table6"]["maximum"]["loglik"]
    assert "2.80 higher at ours" in words(materials, "C2")
    assert "do not maximise" in headline(materials)
    assert "reach the highest" in words(changed, "C2")
    assert "do not maximise" not in headline(changed)


def test_c3_would_name_the_reading_that_fitted(materials, changed):
    changed.checks["table6"]["independent"]["reliability"] = 0.5707
    assert "fits neither of" in words(materials, "C3")
    assert "fits the second of" in words(changed, "C3")


@pytest.mark.parametrize(
    ("p_value", "outcome", "says"),
    [(0.5, "holds", "in no month"), (0.001, "does not hold", "in August and")],
)
def test_c6_and_its_conclusion_follow_the_p_values(changed, p_value, outcome, says):
    changed.shasta["settings"]["resamples"] = 999
    for fit in changed.shasta["margins"].values():
        fit["bootstrap_p_value"] = p_value
    assert changed.conclusions["weibull"].outcome == outcome
    assert says in words(changed, "C6")
    assert ("rejects the Weibull" in headline(changed)) == (outcome == "does not hold")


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
    del outcomes["weibull"], outcomes["stable"]
    assert outcomes == dict.fromkeys(outcomes, outcome)
    assert ("θ is well estimated" in headline(changed)) == (outcome == "holds")


@pytest.mark.parametrize(
    ("error", "outcome", "says"),
    [
        (2.0, "undecided", "no single gap is beyond"),
        (0.5, "holds in part", "but not for their average"),
        (0.01, "holds in part", "For 12 of them"),
    ],
)
def test_mean_intervals_that_miss_the_truth_never_count_as_holding(changed, error, outcome, says):
    for cell in changed.simulation["cells"]:
        if cell["row"].endswith(("Lower", "Upper")):
            misses = (cell["row"], cell["column"]) == ("BCI_Lower", "theta")
            side = 1 if misses or cell["row"].endswith("Upper") else -1
            cell |= {"value": cell["truth"] + side, "se": error if misses else 1e-9}
    [found] = select(pages.words(changed)["conclusions"].entries, name="mean_covers")
    assert found["tested"].outcome == outcome
    text = prose.as_markdown(found["text"])
    assert "all 12 mean bootstrap intervals for θ exclude the truth" in text
    assert says in text


@pytest.mark.parametrize(
    ("of_theta", "of_the_rest", "outcome"),
    [
        (1000, 1000, "holds"),
        (800, 1000, "holds in part"),
        (800, 800, "does not hold"),
        (950, 1000, "undecided"),
    ],
)
def test_the_verdict_on_random_starts_follows_the_stable_samples(
    changed, of_theta, of_the_rest, outcome
):
    rows = [
        row | {"samples": 1000, "stable": of_theta if row["quantity"] == "theta" else of_the_rest}
        for row in changed.rows("extended/cai_random_starts")
    ]
    changed.tables["extended/cai_random_starts"] = Table.of(rows, caption="Starts")
    [found] = select(pages.words(changed)["conclusions"].entries, name="stable")
    assert found["tested"].outcome == outcome
    assert ("clearly too low" in prose.as_markdown(found["text"])) == (of_theta == 800)


def test_the_headline_counts_what_rests_on_recorded_inputs_and_both_works(quick_build, materials):
    recorded = ["simulated_bootstrap_mps", *(f"dams_bootstrap_{m}" for m in ("lse", "wlse", "mps"))]
    agreeing = [row for row in audit_of(quick_build.results) if row["verdict"] in AGREEING]
    count = sum(row["item"] in recorded for row in agreeing)
    has_dams = (quick_build.root / "data/external/AllDams.rda").exists()
    tables = "4 tables" if has_dams else "1 table"
    assert f"Of those, {count} are in {tables} with" in headline(materials)
    count = sum(row["document"] == "cai2023" for row in agreeing)
    assert f"We get {count} of the 965 numbers" in headline(materials)


def test_grouping_the_dams_is_judged_with_one_method(dam_record, materials):
    assert "from 0.146 to 0.288" in headline(materials)


@pytest.mark.parametrize("name", ["docs/replication.md", "report.html"])
def test_a_page_states_its_scope_and_cites_its_sources(quick_build, name):
    text = text_of(quick_build, name)
    assert re.search("arXiv:2604.12130, [^.]* is not replicated. We have not contacted", text)
    assert "https://doi.org/10.3934/mbe.2023416" in text.rpartition("References")[2]
    assert all(f"Figure {number}, redrawn" in text for number in (1, 2, 3))


def test_markup_in_a_table_is_rendered_and_html_stays_text():
    html = prose.as_html("| Verdict |\n|:--|\n| `matches` <b> |")
    assert "<code>matches</code> &lt;b&gt;" in html


def test_c5_counts_the_verdicts_that_a_search_would_change(changed):
    for cell in changed.local["cells"]:
        if cell["printed"]:
            printed = changed.entry(
                cell["item"], cell["row"], cell["column"], cell["design"]
            ).printed
            agrees = cell["search"] == "free" or (cell["search"], cell["item"]) == (
                "highest",
                "table5",
            )
            cell |= {"value": printed.value + (0 if agrees else 1), "se": 1e-9}
    # Of the 246 means and risks, 30 are in Table 5 and one is impossible.
    assert "| 245 | 215 | 215 |" in words(changed, "C5")
    assert "| 0 | 30 | 0 |" in words(changed, "C5")


def test_the_printed_intervals_stand_beside_ours(materials):
    table = further.sections(materials)["shasta"].tables[0]
    assert table.cells[0] == ["Printed: asymptotic", "0.523", "0.424", "0.621", "0.197"]
    assert ["Ours: minima", "0.514"] in [row[:2] for row in table.cells]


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
    assert re.match("We rebuild (all 4|both) ", words(materials, "K1"))
    assert re.match("We rebuild (3 of the 4|1 of the 2) ", words(replace(changed), "K1"))


def test_the_full_bootstrap_is_reported_only_if_its_table_is_there(changed):
    assert "full_bootstrap" not in further.sections(changed)
    own = changed.tables["extended/cai_simulation"].rows()
    # Exactly the printed numbers, so that every verdict of "differs" changes.
    rows = [
        row
        | {
            "value": changed.entry(
                row["item"], row["row"], row["column"], row["design"]
            ).printed.value
        }
        for row in own
        if row["row"].startswith("BCI") and row["printed"] == "true"
    ]
    changed.tables["validation/cai_bootstrap_full"] = Table.of(rows, caption="", digits=8)
    verdicts = [e.verdict for e in changed.entries if "BCI" in e.key.row and e.key.design]
    text = prose.as_markdown(pages.words(changed)["sections"]["full_bootstrap"][1])
    assert f"changes {verdicts.count('differs')} of the 324 verdicts" in text
    assert "from “differs” to “consistent”" in text
