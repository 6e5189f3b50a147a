"""How often each kind of interval holds the true R (docs/intervals.md)."""

from stress_strength.replication.coverage import designs as coverage_designs

COVERAGE = config["coverage"]
COVERAGE_COUNTS = COVERAGE["replications"]
COVERAGE_SETTINGS = {"seed": config["seed"], "level": CAI["level"]}

COVERAGE_INSTANT = simulation(
    "coverage_instant",
    "coverage.simulation:instant",
    coverage_designs.FURTHER,
    COVERAGE_COUNTS["instant"],
    seconds=0.002,
    **COVERAGE_SETTINGS,
)
COVERAGE_BLOCK_DIAGONAL = simulation(
    "coverage_block_diagonal",
    "coverage.simulation:block_diagonal",
    coverage_designs.PAIRS,
    COVERAGE_COUNTS["block_diagonal"],
    seconds=0.002,
    **COVERAGE_SETTINGS,
)
COVERAGE_BOOTSTRAP = simulation(
    "coverage_bootstrap",
    "coverage.simulation:resampled",
    coverage_designs.FURTHER,
    [
        COVERAGE_COUNTS[f"{coverage_designs.model_of(design)}_bootstrap"]
        for design in coverage_designs.FURTHER
    ],
    seconds=0.02 + 0.0005 * COVERAGE["resamples"],
    resamples=COVERAGE["resamples"],
    **COVERAGE_SETTINGS,
)
COVERAGE_PROFILE = simulation(
    "coverage_profile",
    "coverage.simulation:profile",
    coverage_designs.ALL,
    COVERAGE_COUNTS["profile"],
    seconds=0.05,
    **COVERAGE_SETTINGS,
)
COVERAGE_ESTIMATORS = simulation(
    "coverage_estimators",
    "coverage.simulation:estimators",
    coverage_designs.VIGNETTE,
    COVERAGE_COUNTS["estimators"],
    seconds=0.004,
    seed=config["seed"],
)
COVERAGE_CHOICE = simulation(
    "coverage_choice",
    "coverage.simulation:instant",
    coverage_designs.HELD_TO_TARGET,
    COVERAGE["choice"]["replications"],
    seconds=0.003,
    seed=COVERAGE["choice"]["seed"],
    level=CAI["level"],
)


rule coverage_summary:
    input:
        paper=CAI_ESTIMATES,
        paper_bootstrap=CAI_BOOTSTRAP,
        instant=COVERAGE_INSTANT,
        block_diagonal=COVERAGE_BLOCK_DIAGONAL,
        bootstrap=COVERAGE_BOOTSTRAP,
        profile=COVERAGE_PROFILE,
        estimators=COVERAGE_ESTIMATORS,
    output:
        summary=result("coverage/summary.json"),
    params:
        **step(
            "coverage.summary:summarise",
            level=CAI["level"],
            resamples={"paper": CAI["bootstrap"]["resamples"], "further": COVERAGE["resamples"]},
        ),
    log:
        log_file("coverage_summary"),
    benchmark:
        benchmark_file("coverage_summary")
    localrule: True
    shell:
        STEP


rule coverage_tables:
    input:
        summary=rules.coverage_summary.output.summary,
    output:
        **tables_in("extended", ["coverage", "coverage_summary", "pair_estimators"]),
        page=result("docs/coverage.md"),
    params:
        **step("coverage.tables:render"),
    log:
        log_file("coverage_tables"),
    benchmark:
        benchmark_file("coverage_tables")
    localrule: True
    shell:
        STEP


rule coverage_figure:
    input:
        summary=rules.coverage_summary.output.summary,
    output:
        figure=figure_files("extended/coverage"),
    params:
        **step("coverage.figure:draw"),
    log:
        log_file("coverage_figure"),
    benchmark:
        benchmark_file("coverage_figure")
    localrule: True
    shell:
        STEP


# Not part of `all`. Ask for it by name: snakemake --cores all choose_interval
rule choose_interval:
    input:
        simulated=COVERAGE_CHOICE,
    output:
        table=[result("coverage/choice.csv"), result("coverage/choice.md")],
    params:
        **step("coverage.choice:render", seed=COVERAGE["choice"]["seed"], level=CAI["level"]),
    log:
        log_file("choose_interval"),
    benchmark:
        benchmark_file("choose_interval")
    localrule: True
    shell:
        STEP


target(rules.coverage_tables.output)
target(rules.coverage_figure.output)
