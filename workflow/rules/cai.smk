"""Cai, Yang and Zhang (2023): Tables 1–6, Figures 1–3, and what qualifies their numbers."""

from stress_strength.replication.cai import designs as cai_designs

CAI = config["cai"]
CAI_PRINTED = shipped("data/published/cai2023/{name}.csv")
# The bootstrap rows come from the first replications of the other rows, so there are no more.
CAI_BOOTSTRAPPED = min(CAI["bootstrap"]["replications"], CAI["replications"])

CAI_ESTIMATES = simulation(
    "cai_estimates",
    "cai.simulation:estimate_with_intervals",
    cai_designs.TABLE_DESIGNS,
    CAI["replications"],
    seconds=0.003,
    seed=config["seed"],
    level=CAI["level"],
)
CAI_DEPENDENCE = simulation(
    "cai_dependence",
    "cai.simulation:estimate",
    cai_designs.TABLE5_ONLY,
    CAI["replications"],
    seconds=0.0015,
    seed=config["seed"],
)
CAI_BOOTSTRAP = simulation(
    "cai_bootstrap",
    "cai.simulation:resample",
    cai_designs.TABLE_DESIGNS,
    CAI_BOOTSTRAPPED,
    seconds=0.015 + 0.0004 * CAI["bootstrap"]["resamples"],
    seed=config["seed"],
    level=CAI["level"],
    resamples=CAI["bootstrap"]["resamples"],
)
CAI_BOOTSTRAP_FULL = simulation(
    "cai_bootstrap_full",
    "cai.simulation:resample",
    cai_designs.TABLE_DESIGNS,
    CAI["replications"],
    seconds=0.005 + 0.0004 * CAI["bootstrap"]["resamples"],
    seed=config["seed"],
    level=CAI["level"],
    resamples=CAI["bootstrap"]["resamples"],
    kinds=["bias-corrected"],
)
CAI_LOCAL_SEARCH = simulation(
    "cai_local_search",
    "cai.local_search:estimate",
    [*cai_designs.TABLE_DESIGNS, *cai_designs.TABLE5_ONLY],
    min(CAI["search"]["local_samples"], CAI["replications"]),
    seconds=0.0015,
    seed=config["seed"],
)
CAI_STARTS = simulation(
    "cai_starts",
    "cai.search:against_dense_starts",
    [*cai_designs.TABLE_DESIGNS, *cai_designs.TABLE5_ONLY, cai_designs.SHASTA_DESIGN],
    CAI["search"]["samples"],
    seconds=0.02,
    seed=config["seed"],
)
CAI_WARM_SEARCH = simulation(
    "cai_warm_search",
    "cai.search:against_full_search",
    [*cai_designs.TABLE_DESIGNS, cai_designs.SHASTA_DESIGN],
    CAI["search"]["bootstraps"],
    seconds=0.0025 * CAI["search"]["resamples"],
    seed=config["seed"],
    level=CAI["level"],
    resamples=CAI["search"]["resamples"],
)


rule cai_summary:
    input:
        estimates=CAI_ESTIMATES,
        dependence=CAI_DEPENDENCE,
        bootstrap=CAI_BOOTSTRAP,
    output:
        summary=result("cai/simulation.json"),
    params:
        **step(
            "cai.summary:summarise", level=CAI["level"], resamples=CAI["bootstrap"]["resamples"]
        ),
    log:
        log_file("cai_summary"),
    benchmark:
        benchmark_file("cai_summary")
    localrule: True
    shell:
        STEP


rule cai_shasta:
    input:
        shasta=SHASTA,
    output:
        analysis=result("cai/shasta.json"),
    params:
        **step(
            "cai.shasta:analyse",
            seed=config["seed"],
            level=CAI["level"],
            resamples=CAI["shasta_resamples"],
        ),
    log:
        log_file("cai_shasta"),
    benchmark:
        benchmark_file("cai_shasta")
    localrule: True
    shell:
        STEP


rule cai_simulation_tables:
    input:
        summary=rules.cai_summary.output.summary,
    output:
        **tables_in("cai2023", [*cai_designs.TABLES, "table5", "true_reliability"]),
        **tables_in("extended", ["cai_simulation", "cai_fits", "cai_ignoring_dependence"]),
    params:
        **step("cai.simulation_tables:render"),
    log:
        log_file("cai_simulation_tables"),
    benchmark:
        benchmark_file("cai_simulation_tables")
    localrule: True
    shell:
        STEP


rule cai_shasta_tables:
    input:
        analysis=rules.cai_shasta.output.analysis,
    output:
        **tables_in("cai2023", ["table6", "diagnostics"]),
    params:
        **step("cai.shasta_tables:render"),
    log:
        log_file("cai_shasta_tables"),
    benchmark:
        benchmark_file("cai_shasta_tables")
    localrule: True
    shell:
        STEP


rule cai_bootstrap_full_table:
    input:
        bootstrap=CAI_BOOTSTRAP_FULL,
    output:
        table=table_files("validation/cai_bootstrap_full"),
    params:
        **step(
            "cai.full_bootstrap:render", level=CAI["level"], resamples=CAI["bootstrap"]["resamples"]
        ),
    log:
        log_file("cai_bootstrap_full_table"),
    benchmark:
        benchmark_file("cai_bootstrap_full_table")
    localrule: True
    shell:
        STEP


rule cai_bootstrap_full:
    """The bootstrap rows of Tables 1–4 from every replication. It takes hours of processor time."""
    input:
        lambda wildcards: wanted_for(
            "cai_bootstrap_full", RECEIPT_OF_PART.format(part="cai_bootstrap_full")
        ),
    localrule: True


rule cai_search:
    input:
        starts=CAI_STARTS,
        warm=CAI_WARM_SEARCH,
    output:
        table=table_files("extended/cai_search"),
    params:
        **step("cai.search_table:render", resamples=CAI["search"]["resamples"]),
    log:
        log_file("cai_search"),
    benchmark:
        benchmark_file("cai_search")
    localrule: True
    shell:
        STEP


rule cai_local_search:
    input:
        searches=CAI_LOCAL_SEARCH,
        estimates=CAI_ESTIMATES,
        dependence=CAI_DEPENDENCE,
    output:
        summary=result("cai/local_search.json"),
        table=table_files("extended/cai_local_search"),
    params:
        **step("cai.local_search_table:render"),
    log:
        log_file("cai_local_search"),
    benchmark:
        benchmark_file("cai_local_search")
    localrule: True
    shell:
        STEP


rule cai_figure1:
    input:
        summary=rules.cai_summary.output.summary,
    output:
        figure1=figure_files("cai2023/figure1"),
    params:
        **step("cai.figures:draw_simulation"),
    log:
        log_file("cai_figure1"),
    benchmark:
        benchmark_file("cai_figure1")
    localrule: True
    shell:
        STEP


rule cai_shasta_figures:
    input:
        shasta=SHASTA,
        analysis=rules.cai_shasta.output.analysis,
    output:
        figure2=figure_files("cai2023/figure2"),
        figure3=figure_files("cai2023/figure3"),
    params:
        **step("cai.figures:draw_shasta"),
    log:
        log_file("cai_shasta_figures"),
    benchmark:
        benchmark_file("cai_shasta_figures")
    localrule: True
    shell:
        STEP


target(rules.cai_simulation_tables.output)
target(rules.cai_shasta_tables.output)
target(rules.cai_bootstrap_full_table.output, goal="cai_bootstrap_full")
target(rules.cai_search.output)
target(rules.cai_local_search.output.table)
target(rules.cai_figure1.output)
target(rules.cai_shasta_figures.output)
