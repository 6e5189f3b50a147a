"""Kızılaslan (2026): the vignette's tables, replayed, and the evidence for K1 to K6."""

VIGNETTE_PARTS = ["estimates", "aci", *(f"bootstrap_{m}" for m in ("mle", "lse", "wlse", "mps"))]
VIGNETTE_TABLES = {
    example: [f"{example}_{part}" for part in VIGNETTE_PARTS] for example in ("simulated", "dams")
}
VIGNETTE_PRINTED = shipped("data/published/kizilaslan2026/{name}.csv")
RECORDED = {name: shipped(f"data/recorded/{name}.csv") for name in ("mps_theta", "kept_draws")}
EVIDENCE_OF_BOTH = [
    *("k1_one_step", "k2_weights", "k2_row_order", "k3_spacings", "k3_optima"),
    *("k4_covariances", "ridge"),
]
EVIDENCE_OF_DAMS = ["k5_replaced_draws", "k5_shortfall", "k6_serial_correlation", "k6_share"]


rule kizilaslan_simulated:
    input:
        **RECORDED,
    output:
        **tables_in("kizilaslan2026", VIGNETTE_TABLES["simulated"]),
        cells=result("kizilaslan/simulated/cells.json"),
    params:
        **step("kizilaslan.tables:render"),
    log:
        log_file("kizilaslan_simulated"),
    benchmark:
        benchmark_file("kizilaslan_simulated")
    localrule: True
    shell:
        STEP


use rule kizilaslan_simulated as kizilaslan_dams with:
    input:
        **RECORDED,
        dams=DAMS,
    output:
        **tables_in("kizilaslan2026", VIGNETTE_TABLES["dams"]),
        cells=result("kizilaslan/dams/cells.json"),
    log:
        log_file("kizilaslan_dams"),
    benchmark:
        benchmark_file("kizilaslan_dams")


rule kizilaslan_reference_values:
    input:
        dams=if_dams(DAMS),
    output:
        reference_values=table_files("kizilaslan2026/reference_values"),
        cells=result("kizilaslan/reference_cells.json"),
    params:
        **step(
            "kizilaslan.tables:render_reference_values",
            draws=config["kizilaslan"]["monte_carlo_draws"],
            seed=config["seed"],
        ),
    log:
        log_file("kizilaslan_reference_values"),
    benchmark:
        benchmark_file("kizilaslan_reference_values")
    localrule: True
    shell:
        STEP


rule kizilaslan_simulated_findings:
    input:
        **RECORDED,
        printed=expand(VIGNETTE_PRINTED, name=VIGNETTE_TABLES["simulated"]),
    output:
        **evidence_in("kizilaslan/simulated", EVIDENCE_OF_BOTH),
    params:
        **step(
            "kizilaslan.findings.evidence:write",
            seed=config["seed"],
            resamples=config["kizilaslan"]["resamples"],
            share_resamples=config["kizilaslan"]["share_resamples"],
        ),
    log:
        log_file("kizilaslan_simulated_findings"),
    benchmark:
        benchmark_file("kizilaslan_simulated_findings")
    localrule: True
    shell:
        STEP


use rule kizilaslan_simulated_findings as kizilaslan_dams_findings with:
    input:
        **RECORDED,
        printed=expand(VIGNETTE_PRINTED, name=VIGNETTE_TABLES["dams"]),
        dams=DAMS,
    output:
        **evidence_in("kizilaslan/dams", EVIDENCE_OF_BOTH + EVIDENCE_OF_DAMS),
    log:
        log_file("kizilaslan_dams_findings"),
    benchmark:
        benchmark_file("kizilaslan_dams_findings")


target([rules.kizilaslan_simulated.output, rules.kizilaslan_simulated_findings.output])
target([rules.kizilaslan_dams.output, rules.kizilaslan_dams_findings.output], dams="needed")
target(rules.kizilaslan_reference_values.output, dams="optional")
