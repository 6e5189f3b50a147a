"""What a reviewer reads: the report, its summary page, and the notebooks with their outputs."""

from stress_strength.replication.pipeline import notebook_outputs

NOTEBOOKS = ["cai2023", "kizilaslan2026", "tour"]
READS_DAMS = "kizilaslan2026"


rule audit_figure:
    input:
        entries=rules.audit.output.entries,
    output:
        figure=figure_files("audit"),
    params:
        **step("report.picture:draw"),
    log:
        log_file("audit_figure"),
    benchmark:
        benchmark_file("audit_figure")
    localrule: True
    shell:
        STEP


target(rules.audit_figure.output, dams="optional")


rule report:
    input:
        entries=rules.audit.output.entries,
        simulation=rules.cai_summary.output.summary,
        local=rules.cai_local_search.output.summary,
        shasta=rules.cai_shasta.output.analysis,
        checks=rules.audit_paper_checks.output.checks,
        tables=lambda wildcards: [
            file
            for file in targets_ending(".json", "tables", "kizilaslan")
            if not file.endswith("cells.json")
        ],
        figures=lambda wildcards: targets_ending(".png", "figures"),
        settings=SETTINGS,
        data=[*PRINTED, *RECORDED.values()],
    output:
        report=result("report.html"),
        page=result("docs/replication.md"),
    params:
        **step("report.pages:write", makers=makers, committed=committed_evidence),
    log:
        log_file("report"),
    benchmark:
        benchmark_file("report")
    localrule: True
    shell:
        STEP


rule notebook:
    input:
        # `publish` writes the outputs back into this file, so only its `sources` are watched.
        notebook=ancient(shipped("notebooks/{name}.ipynb")),
        data=[SHASTA, *PRINTED],
        dams=lambda wildcards: DAMS if wildcards.name == READS_DAMS and have_dams() else [],
    output:
        executed=result("notebooks/{name}.ipynb"),
    params:
        **step("report.notebooks:execute"),
        sources=lambda wildcards: notebook_outputs.sources_digest(
            shipped(f"notebooks/{wildcards.name}.ipynb")
        ),
    log:
        log_file("notebooks/{name}")
    benchmark:
        benchmark_file("notebooks/{name}")
    localrule: True
    shell:
        STEP


target(rules.report.output, dams="optional")
target(expand(rules.notebook.output, name=NOTEBOOKS))
