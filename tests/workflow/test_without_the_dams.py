RECORD = "data/external/AllDams.rda"


def test_a_broken_download_builds_the_rest_until_the_record_is_there(
    publishing, quick_build, dam_record, serve
):
    root, record = publishing.root, dam_record.read_bytes()
    (root / RECORD).unlink()
    kept = ["tables/kizilaslan2026/dams_estimates.csv", "tables/audit.csv", "docs/replication.md"]
    for name in [*kept, "tables/cai2023/table6.csv"]:
        (root / name).write_text("as committed")
    publishing.configure("default", dams={"url": serve(record, cut_after=5000).url})

    for _ in range(2):  # The second run has nothing to do, and must still say what is missing.
        said = publishing.snakemake(config="default").stdout
        notice = said.partition("were NOT rebuilt")[2]
        assert all(word in notice for word in ["dams_estimates", "audit", f"at {RECORD}"])
    assert "Nothing to be done" in said
    assert not (root / RECORD).exists()
    assert {(root / name).read_text() for name in kept} == {"as committed"}
    assert quick_build.differences(root) == sorted(kept[:2])
    assert "not-rebuilt" in (publishing.results / "tables/audit.csv").read_text()

    publishing.configure("default", dams={"url": serve(record).url})
    assert "NOT rebuilt" not in publishing.snakemake(config="default").stdout
    assert (root / RECORD).read_bytes() == record
    assert quick_build.differences(root) == []


def test_with_no_network_a_new_checkout_plans_all_but_the_dams(checkout, closed_url):
    (checkout.root / RECORD).unlink(missing_ok=True)
    checkout.configure(dams={"url": closed_url})
    assert f"download from {closed_url} failed" in checkout.snakemake("settings").stdout
    plan = checkout.snakemake("--dry-run").stdout
    assert "tables/kizilaslan2026/simulated_estimates.csv" in plan
    assert "dams_monthly" not in plan


def test_a_wrong_record_stops_the_run_and_is_kept(checkout):
    content = b"not the record"
    (checkout.root / RECORD).parent.mkdir(exist_ok=True)
    (checkout.root / RECORD).write_bytes(content)
    run = checkout.snakemake(check=False)
    assert run.returncode != 0
    assert f"{RECORD} is not the dam record" in run.stdout
    assert (checkout.root / RECORD).read_bytes() == content
    assert not checkout.results.exists()
