"""The two data sets, and the record of the settings."""

SHASTA = shipped("data/shasta/shasta.csv")
DAMS = result("data/dams_monthly.csv")
SETTINGS = result("settings.json")


rule dams_monthly:
    input:
        record=the_record,
    output:
        monthly=DAMS,
    params:
        **step("dam_record:write_monthly_means"),
    log:
        log_file("dams_monthly"),
    benchmark:
        benchmark_file("dams_monthly")
    localrule: True
    shell:
        STEP


rule settings:
    input:
        data=lambda wildcards: [SHASTA, *FAMILIES, *([str(RECORD)] if have_dams() else [])],
    output:
        settings=SETTINGS,
    params:
        **step("pipeline.provenance:write", config=config, versions=digest.versions()),
    log:
        log_file("settings"),
    benchmark:
        benchmark_file("settings")
    localrule: True
    shell:
        STEP


target(DAMS, dams="needed")
target(SETTINGS)
