"""Rebuild every table and figure: `snakemake --cores all`. docs/workflow.md explains the graph."""


configfile: f"{workflow.basedir}/config/default.yaml"


include: "workflow/rules/common.smk"
include: "workflow/rules/data.smk"
include: "workflow/rules/simulation.smk"
# One file for each document or analysis. A file may use the rules of those above it.
include: "workflow/rules/cai.smk"
include: "workflow/rules/kizilaslan.smk"
include: "workflow/rules/extended.smk"
include: "workflow/rules/coverage.smk"
include: "workflow/rules/audit.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/validation.smk"
include: "workflow/rules/studies.smk"
include: "workflow/rules/alternatives.smk"
include: "workflow/rules/publish.smk"


rule all:
    """Every table and figure, the report and the notebooks."""
    default_target: True
    input:
        TARGETS,
    localrule: True
