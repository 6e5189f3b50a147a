"""How often each kind of interval holds the true R, on the designs of one study file."""

from stress_strength.inference.estimators.choose import METHODS
from stress_strength.inference.intervals.kinds import kinds_from
from stress_strength.io.study import file as study_file
from stress_strength.replication.validation.outcomes import SMALLEST_N

COVERAGE = config["coverage"]
COVERAGE_COUNTS = COVERAGE["replications"]
COVERAGE_FILE = shipped("config/studies/coverage.yaml")
with refusing_slips(f"{COVERAGE_FILE} is not valid:"):
    COVERAGE_CASES = [
        case | {"seed": config["seed"], "level": CAI["level"]}
        for case in study_file.read(COVERAGE_FILE).cases
    ]
# The replications of the paper's Tables 1–4 serve for its own designs, in all but the profile.
COVERAGE_FURTHER = [case for case in COVERAGE_CASES if not case["study"].startswith("paper:")]

COVERAGE_INSTANT = study_chunks(
    "coverage_instant",
    COVERAGE_FURTHER,
    changes={"replications": COVERAGE_COUNTS["instant"]},
    seconds=0.002,
)
COVERAGE_BLOCK_DIAGONAL = study_chunks(
    "coverage_block_diagonal",
    [case for case in COVERAGE_CASES if case["model"] == "pair"],
    function="validation.block_diagonal:simulate",
    changes={"replications": COVERAGE_COUNTS["block_diagonal"]},
    seconds=0.002,
)
COVERAGE_BOOTSTRAP = study_chunks(
    "coverage_bootstrap",
    [
        case | {"replications": COVERAGE_COUNTS[case["model"] + "_bootstrap"]}
        for case in COVERAGE_FURTHER
    ],
    changes={"intervals": kinds_from("bootstrap"), "resamples": COVERAGE["resamples"]},
    seconds=0.02 + 0.0005 * COVERAGE["resamples"],
)
# A pair's default fit is not a maximum of the likelihood, so its joint fit is profiled.
COVERAGE_PROFILE = study_chunks(
    "coverage_profile",
    COVERAGE_CASES,
    changes={"method": "joint", "intervals": ["profile"], "replications": COVERAGE_COUNTS["profile"]},
    seconds=0.07,
)
COVERAGE_ESTIMATORS = study_chunks(
    "coverage_estimators",
    [
        case | {"method": method}
        for case in COVERAGE_CASES
        if case["study"].startswith("vignette:")
        for method in METHODS
    ],
    changes={"intervals": [], "replications": COVERAGE_COUNTS["estimators"]},
    seconds=0.001,
    # The setting counts a sample once, though every method fits it.
    chunk_size=config["chunk_size"]["coverage_estimators"] * len(METHODS),
)
COVERAGE_CHOICE = study_chunks(
    "coverage_choice",
    [case for case in COVERAGE_CASES if case["n"] >= SMALLEST_N],
    changes=COVERAGE["choice"],
    seconds=0.003,
)


rule coverage_summary:
    input:
        file=COVERAGE_FILE,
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
            "validation.coverage:summarise",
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
    params:
        **step("validation.coverage_tables:render"),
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
        **step("validation.coverage_figure:draw"),
    log:
        log_file("coverage_figure"),
    benchmark:
        benchmark_file("coverage_figure")
    localrule: True
    shell:
        STEP


rule validation_page:
    input:
        summary=rules.coverage_summary.output.summary,
    output:
        page=result("docs/validation.md"),
    params:
        **step("validation.page:write", committed=validation_tables),
        tables=lambda wildcards: [
            checksums.sha256(table)
            for table in sorted(Path(validation_tables(wildcards)).glob("*.csv"))
        ],
    log:
        log_file("validation_page"),
    benchmark:
        benchmark_file("validation_page")
    localrule: True
    shell:
        STEP


# Not part of `all`. Ask for it by name: snakemake --cores all choose_interval
rule choose_interval:
    input:
        file=COVERAGE_FILE,
        simulated=COVERAGE_CHOICE,
    output:
        table=[result("coverage/choice.csv"), result("coverage/choice.md")],
    params:
        **step("validation.choice:render", seed=COVERAGE["choice"]["seed"], level=CAI["level"]),
    log:
        log_file("choose_interval"),
    benchmark:
        benchmark_file("choose_interval")
    localrule: True
    shell:
        STEP


target(rules.coverage_tables.output)
target(rules.coverage_figure.output)
target(rules.validation_page.output)
