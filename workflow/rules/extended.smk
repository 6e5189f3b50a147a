"""Corrected and further analyses: the library's own methods, other copulas, and simulations."""

from stress_strength.io.study import file as study_file

EXTENDED = config["extended"]
BOOTSTRAPS = {"resamples": EXTENDED["resamples"], "level": EXTENDED["level"], "seed": config["seed"]}
COMPARISONS = BOOTSTRAPS | {"resamples": EXTENDED["test_resamples"], "copulas": EXTENDED["copulas"]}
with refusing_slips():
    # The key `studies` is that of a study file.
    EXTENDED_STUDIES = study_file.read(
        {key: EXTENDED[key] for key in ("studies", "replications", "level")}
        | {"seed": config["seed"]},
        FAMILIES,
        place="extended",
    ).checked()


rule extended_simulated:
    output:
        **tables_in("extended", VIGNETTE_TABLES["simulated"]),
    params:
        **step("reanalysis.corrected:render", **BOOTSTRAPS),
    log:
        log_file("extended_simulated"),
    benchmark:
        benchmark_file("extended_simulated")
    localrule: True
    shell:
        STEP


use rule extended_simulated as extended_dams with:
    input:
        dams=DAMS,
    output:
        **tables_in("extended", VIGNETTE_TABLES["dams"]),
    log:
        log_file("extended_dams"),
    benchmark:
        benchmark_file("extended_dams")


rule extended_dams_diagnostics:
    input:
        dams=DAMS,
    output:
        **tables_in("extended", ["dams_ks", "dams_dependence", "dams_serial_correlation"]),
    params:
        **step(
            "reanalysis.diagnostics:render",
            resamples=EXTENDED["test_resamples"],
            seed=config["seed"],
        ),
    log:
        log_file("extended_dams_diagnostics"),
    benchmark:
        benchmark_file("extended_dams_diagnostics")
    localrule: True
    shell:
        STEP


rule extended_shasta_copulas:
    input:
        shasta=SHASTA,
        families=FAMILIES,
    output:
        **tables_in("extended", ["shasta_copulas"]),
    params:
        **step("reanalysis.comparison:on_shasta", **COMPARISONS),
    log:
        log_file("extended_shasta_copulas"),
    benchmark:
        benchmark_file("extended_shasta_copulas")
    localrule: True
    shell:
        STEP


rule extended_dams_copulas:
    input:
        dams=DAMS,
        families=FAMILIES,
    output:
        **tables_in("extended", ["dams_copulas"]),
    params:
        **step("reanalysis.comparison:on_dams", **COMPARISONS),
    log:
        log_file("extended_dams_copulas"),
    benchmark:
        benchmark_file("extended_dams_copulas")
    localrule: True
    shell:
        STEP


rule extended_shasta_reanalysis:
    input:
        shasta=SHASTA,
    output:
        **tables_in("extended", ["shasta_reanalysis", "shasta_estimates", "shasta_tests"]),
    params:
        **step(
            "reanalysis.intervals:of_shasta",
            test_resamples=EXTENDED["test_resamples"],
            **BOOTSTRAPS,
        ),
    log:
        log_file("extended_shasta_reanalysis"),
    benchmark:
        benchmark_file("extended_shasta_reanalysis")
    localrule: True
    shell:
        STEP


rule extended_dams_reanalysis:
    input:
        dams=DAMS,
    output:
        **tables_in("extended", ["dams_reanalysis"]),
    params:
        **step("reanalysis.intervals:of_dams", **BOOTSTRAPS),
    log:
        log_file("extended_dams_reanalysis"),
    benchmark:
        benchmark_file("extended_dams_reanalysis")
    localrule: True
    shell:
        STEP


rule extended_shasta_analyse:
    input:
        shasta=SHASTA,
    output:
        table=table_files("extended/shasta_analyse"),
    params:
        **step("reanalysis.no_model_named:of_shasta", level=EXTENDED["level"]),
    log:
        log_file("extended_shasta_analyse"),
    benchmark:
        benchmark_file("extended_shasta_analyse")
    localrule: True
    shell:
        STEP


rule extended_dams_analyse:
    input:
        dams=DAMS,
    output:
        table=table_files("extended/dams_analyse"),
    params:
        **step("reanalysis.no_model_named:of_dams", level=EXTENDED["level"]),
    log:
        log_file("extended_dams_analyse"),
    benchmark:
        benchmark_file("extended_dams_analyse")
    localrule: True
    shell:
        STEP


rule extended_shasta_posterior:
    input:
        shasta=SHASTA,
    output:
        table=table_files("extended/shasta_posterior"),
        figure=figure_files("extended/shasta_posterior"),
    params:
        **step("reanalysis.posterior:of_shasta", level=EXTENDED["level"], seed=config["seed"]),
    log:
        log_file("extended_shasta_posterior"),
    benchmark:
        benchmark_file("extended_shasta_posterior")
    localrule: True
    shell:
        STEP


rule extended_dams_posterior:
    input:
        dams=DAMS,
    output:
        table=table_files("extended/dams_posterior"),
    params:
        **step("reanalysis.posterior:of_dams", level=EXTENDED["level"], seed=config["seed"]),
    log:
        log_file("extended_dams_posterior"),
    benchmark:
        benchmark_file("extended_dams_posterior")
    localrule: True
    shell:
        STEP


rule extended_shasta_figures:
    input:
        copulas=rules.extended_shasta_copulas.output.shasta_copulas,
        reanalysis=rules.extended_shasta_reanalysis.output.shasta_reanalysis,
        analysed=rules.extended_shasta_analyse.output.table,
        published=expand(CAI_PRINTED, name="table6"),
    output:
        **figures_in("extended", ["shasta_copulas", "shasta_reanalysis"]),
    params:
        **step("reanalysis.figures:draw_shasta", level=EXTENDED["level"]),
    log:
        log_file("extended_shasta_figures"),
    benchmark:
        benchmark_file("extended_shasta_figures")
    localrule: True
    shell:
        STEP


rule extended_dams_figures:
    input:
        dams=DAMS,
        copulas=rules.extended_dams_copulas.output.dams_copulas,
        reanalysis=rules.extended_dams_reanalysis.output.dams_reanalysis,
        analysed=rules.extended_dams_analyse.output.table,
        published=expand(VIGNETTE_PRINTED, name=VIGNETTE_TABLES["dams"]),
    output:
        **figures_in("extended", ["dams_fit", "dams_copulas", "dams_reanalysis"]),
    params:
        **step("reanalysis.figures:draw_dams", level=EXTENDED["level"]),
    log:
        log_file("extended_dams_figures"),
    benchmark:
        benchmark_file("extended_dams_figures")
    localrule: True
    shell:
        STEP


target(rules.extended_simulated.output)
target([rules.extended_dams.output, rules.extended_dams_diagnostics.output], dams="needed")
for part in ("copulas", "reanalysis", "analyse", "posterior", "figures"):
    target(getattr(rules, f"extended_shasta_{part}").output)
    target(getattr(rules, f"extended_dams_{part}").output, dams="needed")

if EXTENDED_STUDIES.cases:
    STUDY_CHUNKS = study_chunks(
        "extended_studies",
        EXTENDED_STUDIES.cases,
        seconds=0.02,  # a user's family on its numerical defaults; a built-in one takes a tenth
        families=FAMILIES,
    )

    rule extended_studies:
        input:
            simulated=STUDY_CHUNKS,
            families=FAMILIES,
        output:
            studies=table_files("extended/studies"),
        params:
            **step("reanalysis.study_table:render", level=EXTENDED["level"], seed=config["seed"]),
        log:
            log_file("extended_studies"),
        benchmark:
            benchmark_file("extended_studies")
        localrule: True
        shell:
            STEP

    rule extended_studies_figure:
        input:
            table=rules.extended_studies.output.studies,
        output:
            studies=figure_files("extended/studies"),
        params:
            **step("reanalysis.figures:draw_studies", level=EXTENDED["level"]),
        log:
            log_file("extended_studies_figure"),
        benchmark:
            benchmark_file("extended_studies_figure")
        localrule: True
        shell:
            STEP

    target([rules.extended_studies.output, rules.extended_studies_figure.output])
