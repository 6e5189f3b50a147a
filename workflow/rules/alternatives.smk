"""The target `alternatives`: both works under other copulas, by the replication's own steps."""

from stress_strength.replication.alternatives import choice


include: "common/alternatives.smk"


ALTERNATIVES = config["alternatives"]
# The shipped list means the built-in families, even if a user's file has one of their names.
IS_SHIPPED_LIST = (
    ALTERNATIVES["copulas"]
    == configuration.read(project_folder() / "config/default.yaml")["alternatives"]["copulas"]
)
with refusing_slips():
    # Clayton's is always rebuilt too, so that it is compared at the same sizes.
    COPULAS = choice.alternatives(ALTERNATIVES["copulas"], [] if IS_SHIPPED_LIST else FAMILIES)
COMPARED = {
    "overview": "alternatives_summary",
    "conclusions": "alternatives_conclusions",
    "real_data": "alternatives_real_data",
    "by_design": "alternatives",
}
ALTERNATIVE_CHUNKS = {folder: alternative_chunks(folder) for folder in COPULAS}


wildcard_constraints:
    alternative="|".join(map(re.escape, COPULAS)),


use rule cai_summary as alternative_summary with:
    input:
        unpack(lambda wildcards: ALTERNATIVE_CHUNKS[wildcards.alternative]),
        families=its_families,
    output:
        summary=its_file("cai/simulation.json"),
    params:
        **step(
            "cai.summary:summarise",
            level=CAI["level"],
            resamples=ALTERNATIVES["bootstrap"]["resamples"],
            copula=its_copula,
        ),
    log:
        log_file("alternatives/{alternative}/summary"),
    benchmark:
        benchmark_file("alternatives/{alternative}/summary")


use rule cai_shasta as alternative_shasta with:
    input:
        shasta=SHASTA,
        families=its_families,
    output:
        analysis=its_file("cai/shasta.json"),
    params:
        **step(
            "cai.shasta:analyse",
            seed=config["seed"],
            level=CAI["level"],
            resamples=CAI["shasta_resamples"],
            copula=its_copula,
        ),
    log:
        log_file("alternatives/{alternative}/shasta"),
    benchmark:
        benchmark_file("alternatives/{alternative}/shasta")


use rule cai_simulation_tables as alternative_simulation_tables with:
    input:
        summary=rules.alternative_summary.output.summary,
    output:
        **its_tables("cai2023", [*cai_designs.TABLES, "table5", "true_reliability"]),
        **its_tables("extended", ["cai_simulation", "cai_fits", "cai_ignoring_dependence"]),
    log:
        log_file("alternatives/{alternative}/simulation_tables"),
    benchmark:
        benchmark_file("alternatives/{alternative}/simulation_tables")


use rule cai_shasta_tables as alternative_shasta_tables with:
    input:
        analysis=rules.alternative_shasta.output.analysis,
    output:
        **its_tables("cai2023", ["table6", "diagnostics"]),
    log:
        log_file("alternatives/{alternative}/shasta_tables"),
    benchmark:
        benchmark_file("alternatives/{alternative}/shasta_tables")


use rule cai_figure1 as alternative_figure1 with:
    input:
        summary=rules.alternative_summary.output.summary,
    output:
        figure1=its_file("figures/cai2023/figure1", ["pdf", "png"]),
    log:
        log_file("alternatives/{alternative}/figure1"),
    benchmark:
        benchmark_file("alternatives/{alternative}/figure1")


use rule extended_simulated as alternative_simulated with:
    input:
        families=its_families,
    output:
        **its_tables("kizilaslan2026", VIGNETTE_TABLES["simulated"]),
    params:
        **step("reanalysis.corrected:render", **BOOTSTRAPS, copula=its_copula),
    log:
        log_file("alternatives/{alternative}/simulated"),
    benchmark:
        benchmark_file("alternatives/{alternative}/simulated")


use rule extended_simulated as alternative_dams with:
    input:
        dams=DAMS,
        families=its_families,
    output:
        **its_tables("kizilaslan2026", VIGNETTE_TABLES["dams"]),
    params:
        **step("reanalysis.corrected:render", **BOOTSTRAPS, copula=its_copula),
    log:
        log_file("alternatives/{alternative}/dams"),
    benchmark:
        benchmark_file("alternatives/{alternative}/dams")


rule alternative_dams_fit:
    input:
        dams=DAMS,
        families=its_families,
    output:
        fitted=its_file("kizilaslan/dams_fit.json"),
    params:
        **step("alternatives.dams:fit", level=EXTENDED["level"], copula=its_copula),
    log:
        log_file("alternatives/{alternative}/dams_fit"),
    benchmark:
        benchmark_file("alternatives/{alternative}/dams_fit")
    localrule: True
    shell:
        STEP


rule alternatives_compared:
    input:
        summaries=of_each_copula(rules.alternative_summary.output),
        shasta=of_each_copula(rules.alternative_shasta.output),
        dams=if_dams(of_each_copula(rules.alternative_dams_fit.output)),
    output:
        **{
            key: [result(f"alternatives/{name}.{ending}") for ending in TABLE_ENDINGS]
            for key, name in COMPARED.items()
        },
    params:
        **step("alternatives.comparison:render"),
    log:
        log_file("alternatives_compared"),
    benchmark:
        benchmark_file("alternatives_compared")
    localrule: True
    shell:
        STEP


use rule alternatives_compared as validation_alternatives with:
    output:
        **{key: table_files(f"validation/{name}") for key, name in COMPARED.items()},
    log:
        log_file("validation_alternatives"),
    benchmark:
        benchmark_file("validation_alternatives")


rule alternatives_page:
    input:
        **dict(rules.alternatives_compared.output.items()),
        rebuilt=lambda wildcards: of_each_copula(
            rules.alternative_simulation_tables.output,
            rules.alternative_shasta_tables.output,
            rules.alternative_figure1.output,
            rules.alternative_simulated.output,
            rules.alternative_dams.output if have_dams() else [],
        ),
    output:
        page=result("alternatives/index.html"),
    params:
        **step("alternatives.page:write"),
    log:
        log_file("alternatives_page"),
    benchmark:
        benchmark_file("alternatives_page")
    localrule: True
    shell:
        STEP


rule alternatives:
    """Both works under each of `alternatives.copulas`, and a page that compares them."""
    input:
        alternatives_page,
    localrule: True


for key, files in rules.validation_alternatives.output.items():
    target(files, dams="optional" if key == "real_data" else None, goal="validate")
