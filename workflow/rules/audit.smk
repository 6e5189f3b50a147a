"""A verdict for each printed number, and the evidence for findings C1 to C7."""

from stress_strength.replication.audit.published import published_files

PRINTED = [file.as_posix() for file in published_files()]


rule audit:
    input:
        published=PRINTED,
        simulation=rules.cai_summary.output.summary,
        shasta=rules.cai_shasta.output.analysis,
        replay=[
            rules.kizilaslan_simulated.output.cells,
            rules.kizilaslan_reference_values.output.cells,
            *if_dams([rules.kizilaslan_dams.output.cells]),
        ],
    output:
        table=result("tables/audit.csv"),
        entries=result("audit/entries.json"),
    params:
        **step("audit.table:write", draws=config["kizilaslan"]["monte_carlo_draws"]),
    log:
        log_file("audit")
    benchmark:
        benchmark_file("audit")
    shell:
        STEP


rule audit_paper_checks:
    input:
        shasta=SHASTA,
        published=["data/published/cai2023/table6.csv"],
    output:
        checks=result("audit/paper_checks.json"),
    params:
        **step(
            "audit.paper_checks:compute", seed=config["seed"], samples=config["audit"]["samples"]
        ),
    log:
        log_file("audit_paper_checks")
    benchmark:
        benchmark_file("audit_paper_checks")
    shell:
        STEP


target(rules.audit.output, dams="optional")
target(rules.audit_paper_checks.output)
