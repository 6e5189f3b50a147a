import re

RECORD = "data/external/AllDams.rda"


def test_a_broken_download_builds_the_rest_until_the_record_is_there(toy_clone, toy_record, serve):
    toy, root = toy_clone, toy_clone.root
    (root / RECORD).unlink()
    committed = {name: content for name, (content, _) in toy.files("tables").items()}
    kept = ["tables/toy/both.csv", "tables/toy/dams.csv"]
    for name in [*kept, "tables/toy/lines.csv"]:
        (root / name).write_text("as committed")

    def differences():
        return sorted(name for name in committed if (root / name).read_bytes() != committed[name])

    toy.configure("default", dams={"url": serve(toy_record, cut_after=5).url})
    cause = "tried 4 times"
    for _ in range(2):  # The second run has nothing to do, and must still say what is missing.
        said = toy.snakemake().stdout
        notice = said.rpartition("were NOT rebuilt")[2]
        assert all(word in notice for word in ["toy/: dams", "toy/: both", cause, f"at {RECORD}"])
    assert "Nothing to be done" in said
    assert not (root / RECORD).exists()
    assert differences() == kept
    assert (root / "results/tables/toy/both.csv").read_text() == "lines\n31\n"

    server = serve(toy_record, status=503, faults=1)
    toy.configure("default", dams={"url": server.url})
    assert "NOT rebuilt" not in toy.snakemake().stdout
    assert ((root / RECORD).read_bytes(), server.requests) == (toy_record, 2)
    assert differences() == []


def test_a_result_on_the_dams_is_refused_without_them_and_another_fetches_nothing(toy, serve):
    (toy.root / RECORD).unlink()
    server = serve(b"", status=404)
    toy.configure("default", dams={"url": server.url})
    toy.snakemake("tables/toy/lines.csv")
    assert server.requests == 0
    before = toy.files("tables")
    for wanted in ["tables/toy/both.csv", "dams_monthly"]:
        run = toy.snakemake(wanted, "--forceall", check=False)
        assert run.returncode != 0
        assert f"Put AllDams.rda at {RECORD}" in run.stdout
        assert "Traceback" not in run.stdout
    assert toy.files("tables") == before


def test_no_result_on_the_dams_is_published_from_the_real_graph_without_them(checkout):
    (checkout.root / RECORD).unlink(missing_ok=True)
    plan = checkout.snakemake("--dry-run", config="default").stdout
    [published] = re.findall(r"rule publish:\n +input: (.*)", plan)
    assert "results/tables/cai2023/table6.csv" in published
    assert not re.search(r"dams_|audit|replication\.md|reference_values", published)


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
    assert "Traceback" not in run.stdout
    assert (checkout.root / RECORD).read_bytes() == content
    assert not checkout.results.exists()
