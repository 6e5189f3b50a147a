"""Corrected and further analyses: the library's own methods, other copulas, and simulations."""

from stress_strength.replication.extended import studies as extended_studies

EXTENDED = config["extended"]
BOOTSTRAPS = {"resamples": EXTENDED["resamples"], "level": EXTENDED["level"], "seed": config["seed"]}
COMPARISONS = BOOTSTRAPS | {"resamples": EXTENDED["test_resamples"], "copulas": EXTENDED["copulas"]}
try:
    STUDY_DESIGNS = extended_studies.designs(EXTENDED["studies"], FAMILIES)
except InputError as error:
    sys.exit(f"{configuration.NOT_VALID}\n  {error}")


rule extended_simulated:
    output:
        **tables_in("extended", VIGNETTE_TABLES["simulated"]),
    params:
        **step("extended.corrected:render", **BOOTSTRAPS),
    shell:
        STEP


use rule extended_simulated as extended_dams with:
    input:
        dams=DAMS,
    output:
        **tables_in("extended", VIGNETTE_TABLES["dams"]),


rule extended_dams_diagnostics:
    input:
        dams=DAMS,
    output:
        **tables_in("extended", ["dams_ks", "dams_dependence", "dams_serial_correlation"]),
    params:
        **step(
            "extended.diagnostics:render",
            resamples=EXTENDED["test_resamples"],
            seed=config["seed"],
        ),
    shell:
        STEP


rule extended_shasta_copulas:
    input:
        shasta=SHASTA,
        families=FAMILIES,
    output:
        **tables_in("extended", ["shasta_copulas"]),
    params:
        **step("extended.comparison:on_shasta", **COMPARISONS),
    shell:
        STEP


rule extended_dams_copulas:
    input:
        dams=DAMS,
        families=FAMILIES,
    output:
        **tables_in("extended", ["dams_copulas"]),
    params:
        **step("extended.comparison:on_dams", **COMPARISONS),
    shell:
        STEP


rule extended_shasta_reanalysis:
    input:
        shasta=SHASTA,
    output:
        **tables_in("extended", ["shasta_reanalysis", "shasta_estimates", "shasta_tests"]),
    params:
        **step(
            "extended.reanalysis:of_shasta",
            test_resamples=EXTENDED["test_resamples"],
            **BOOTSTRAPS,
        ),
    shell:
        STEP


rule extended_dams_reanalysis:
    input:
        dams=DAMS,
    output:
        **tables_in("extended", ["dams_reanalysis"]),
    params:
        **step("extended.reanalysis:of_dams", **BOOTSTRAPS),
    shell:
        STEP


rule extended_shasta_analyse:
    input:
        shasta=SHASTA,
    output:
        table=table_files("extended/shasta_analyse"),
    params:
        **step("extended.no_model_named:of_shasta", level=EXTENDED["level"]),
    shell:
        STEP


rule extended_dams_analyse:
    input:
        dams=DAMS,
    output:
        table=table_files("extended/dams_analyse"),
    params:
        **step("extended.no_model_named:of_dams", level=EXTENDED["level"]),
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
        **step("extended.figures:draw_shasta", level=EXTENDED["level"]),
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
        **step("extended.figures:draw_dams", level=EXTENDED["level"]),
    shell:
        STEP


target(rules.extended_simulated.output)
target([rules.extended_dams.output, rules.extended_dams_diagnostics.output], dams="needed")
for part in ("copulas", "reanalysis", "analyse", "figures"):
    target(getattr(rules, f"extended_shasta_{part}").output)
    target(getattr(rules, f"extended_dams_{part}").output, dams="needed")

if STUDY_DESIGNS:
    STUDY_CHUNKS = simulation(
        "extended_studies",
        "extended.studies:simulate",
        STUDY_DESIGNS,
        EXTENDED["replications"],
        seconds=0.02,  # a user's family on its numerical defaults; a built-in one takes a tenth
        families=FAMILIES,
        seed=config["seed"],
        level=EXTENDED["level"],
    )

    rule extended_studies:
        input:
            simulated=STUDY_CHUNKS,
        output:
            studies=table_files("extended/studies"),
        params:
            **step("extended.study_table:render", level=EXTENDED["level"], seed=config["seed"]),
        shell:
            STEP

    rule extended_studies_figure:
        input:
            table=rules.extended_studies.output.studies,
        output:
            studies=figure_files("extended/studies"),
        params:
            **step("extended.figures:draw_studies", level=EXTENDED["level"]),
        shell:
            STEP

    target([rules.extended_studies.output, rules.extended_studies_figure.output])
