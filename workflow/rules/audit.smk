"""A verdict for each printed number, and the evidence for findings C1 to C8."""

from stress_strength.replication.audit.published import published_files

PRINTED = [file.as_posix() for file in published_files(shipped("data/published"))]

REPLAYED = [
    rules.kizilaslan_simulated.output.cells,
    rules.kizilaslan_reference_values.output.cells,
    rules.kizilaslan_dams.output.cells,
]


rule audit_paper_checks:
    input:
        shasta=SHASTA,
        published=expand(CAI_PRINTED, name=["table6", "diagnostics"]),
    output:
        checks=result("audit/paper_checks.json"),
    params:
        **step(
            "audit.paper_checks:compute", seed=config["seed"], samples=config["audit"]["samples"]
        ),
    log:
        log_file("audit_paper_checks"),
    benchmark:
        benchmark_file("audit_paper_checks")
    localrule: True
    shell:
        STEP


rule audit_random_starts:
    output:
        table=table_files("extended/cai_random_starts"),
    params:
        **step(
            "cai.random_starts:render",
            seed=config["seed"],
            samples=min(config["cai"]["search"]["local_samples"], config["cai"]["replications"]),
        ),
    log:
        log_file("audit_random_starts"),
    benchmark:
        benchmark_file("audit_random_starts")
    localrule: True
    shell:
        STEP


rule audit:
    input:
        published=PRINTED,
        simulation=rules.cai_summary.output.summary,
        shasta=rules.cai_shasta.output.analysis,
        replay=lambda wildcards: buildable(REPLAYED),
        checks=rules.audit_paper_checks.output.checks,
        shortfall=if_dams(rules.kizilaslan_dams_findings.output.k5_shortfall),
    output:
        table=reported("tables/audit.csv", "Each printed number, our value, and the verdict."),
        entries=result("audit/entries.json"),
    params:
        **step("audit.table:write", draws=config["kizilaslan"]["monte_carlo_draws"]),
    log:
        log_file("audit"),
    benchmark:
        benchmark_file("audit")
    localrule: True
    shell:
        STEP


target(rules.audit.output, dams="optional")
target(rules.audit_paper_checks.output)
target(rules.audit_random_starts.output)
