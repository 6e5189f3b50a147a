"""What a reviewer reads: the report, its summary page, and the notebooks with their outputs."""

NOTEBOOKS = ["cai2023", "kizilaslan2026", "tour"]
READS_DAMS = "kizilaslan2026"


def targets_ending(ending, *folders):
    places = tuple(result(f"{folder}/") for folder in folders)
    return [file for file in TARGETS if file.endswith(ending) and file.startswith(places)]


def makers():
    """For each rule and committed folder: the names of its files, and the function it calls."""
    found = []
    for each in workflow.rules:
        by_folder = {}
        for file in (Path(name).relative_to(RESULTS) for name in each.output):
            if file.parts[0] in ("tables", "figures"):
                by_folder.setdefault(file.parent.as_posix(), {})[file.stem] = None
        for folder, names in by_folder.items():
            function = json.loads(each.params.call(None))["function"]
            found.append(
                {"folder": folder, "names": list(names), "rule": each.name, "function": function}
            )
    return sorted(found, key=lambda maker: (maker["folder"].startswith("figures"), maker["folder"]))


rule audit_figure:
    input:
        entries=rules.audit.output.entries,
    output:
        figure=figure_files("audit"),
    params:
        **step("report.picture:draw"),
    log:
        log_file("audit_figure")
    benchmark:
        benchmark_file("audit_figure")
    shell:
        STEP


target(rules.audit_figure.output, dams="optional")


rule report:
    input:
        entries=rules.audit.output.entries,
        simulation=rules.cai_summary.output.summary,
        shasta=rules.cai_shasta.output.analysis,
        checks=rules.audit_paper_checks.output.checks,
        tables=[
            file
            for file in targets_ending(".json", "tables", "kizilaslan")
            if not file.endswith("cells.json")
        ],
        figures=targets_ending(".png", "figures"),
        settings=SETTINGS,
        data=[*PRINTED, *RECORDED.values()],
    output:
        report=result("report.html"),
        page=result("docs/replication.md"),
    params:
        **step("report.pages:write", makers=makers()),
    log:
        log_file("report")
    benchmark:
        benchmark_file("report")
    shell:
        STEP


rule notebook:
    input:
        notebook="notebooks/{name}.ipynb",
        data=[SHASTA, *PRINTED],
        dams=lambda wildcards: if_dams(DAMS) if wildcards.name == READS_DAMS else [],
    output:
        executed=result("notebooks/{name}.ipynb"),
    params:
        **step("report.notebooks:execute"),
    log:
        log_file("notebooks/{name}")
    benchmark:
        benchmark_file("notebooks/{name}")
    shell:
        STEP


target(rules.report.output, dams="optional")
for name in NOTEBOOKS:
    target(result(f"notebooks/{name}.ipynb"), dams="optional" if name == READS_DAMS else None)
