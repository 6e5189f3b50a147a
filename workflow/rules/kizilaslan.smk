"""Kızılaslan (2026): the vignette's tables, replayed, and the evidence for K1 to K6."""

VIGNETTE_TABLES = ["estimates", "aci", *(f"bootstrap_{m}" for m in ("mle", "lse", "wlse", "mps"))]
RECORDED = {name: f"data/recorded/{name}.csv" for name in ("mps_theta", "kept_draws")}
EVIDENCE_OF_BOTH = [
    *("k1_one_step", "k2_weights", "k2_row_order", "k3_spacings", "k3_optima"),
    *("k4_covariances", "ridge"),
]
EVIDENCE_OF_DAMS = ["k5_replaced_draws", "k5_shortfall", "k6_serial_correlation", "k6_share"]


def vignette_tables(example):
    return [f"{example}_{table}" for table in VIGNETTE_TABLES]


def vignette_printed(example):
    return [f"data/published/kizilaslan2026/{name}.csv" for name in vignette_tables(example)]


def vignette_evidence(example, names):
    folder = result(f"kizilaslan/{example}")
    return {name: [f"{folder}/{name}.{ending}" for ending in ("csv", "json")] for name in names}


rule kizilaslan_simulated:
    input:
        **RECORDED,
    output:
        **tables_in("kizilaslan2026", vignette_tables("simulated")),
        cells=result("kizilaslan/simulated/cells.json"),
    params:
        **step("kizilaslan.tables:render"),
    log:
        log_file("kizilaslan_simulated")
    benchmark:
        benchmark_file("kizilaslan_simulated")
    shell:
        STEP


rule kizilaslan_dams:
    input:
        **RECORDED,
        dams=DAMS,
    output:
        **tables_in("kizilaslan2026", vignette_tables("dams")),
        cells=result("kizilaslan/dams/cells.json"),
    params:
        **step("kizilaslan.tables:render"),
    log:
        log_file("kizilaslan_dams")
    benchmark:
        benchmark_file("kizilaslan_dams")
    shell:
        STEP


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
        log_file("kizilaslan_reference_values")
    benchmark:
        benchmark_file("kizilaslan_reference_values")
    shell:
        STEP


EVIDENCE_STEP = step(
    "kizilaslan.findings.evidence:write",
    seed=config["seed"],
    resamples=config["kizilaslan"]["resamples"],
    share_resamples=config["kizilaslan"]["share_resamples"],
)


rule kizilaslan_simulated_findings:
    input:
        **RECORDED,
        printed=vignette_printed("simulated"),
    output:
        **vignette_evidence("simulated", EVIDENCE_OF_BOTH),
    params:
        **EVIDENCE_STEP,
    log:
        log_file("kizilaslan_simulated_findings")
    benchmark:
        benchmark_file("kizilaslan_simulated_findings")
    shell:
        STEP


rule kizilaslan_dams_findings:
    input:
        **RECORDED,
        printed=vignette_printed("dams"),
        dams=DAMS,
    output:
        **vignette_evidence("dams", EVIDENCE_OF_BOTH + EVIDENCE_OF_DAMS),
    params:
        **EVIDENCE_STEP,
    log:
        log_file("kizilaslan_dams_findings")
    benchmark:
        benchmark_file("kizilaslan_dams_findings")
    shell:
        STEP


target([rules.kizilaslan_simulated.output, rules.kizilaslan_simulated_findings.output])
target([rules.kizilaslan_dams.output, rules.kizilaslan_dams_findings.output], dams="needed")
target(rules.kizilaslan_reference_values.output, dams="optional")
