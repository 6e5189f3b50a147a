"""Copy finished results to their committed places, and give all rules what they share.

Snakemake deletes a job's outputs before it runs and when it fails, so no committed file is ever
declared as one.
"""

RECEIPT = result("published.txt")
RECEIPT_OF_PART = result("published/{part}.txt")
TARGETS = lambda wildcards: wanted_for("all", RECEIPT)
workflow.register_resource("ledger", 1)


rule publish:
    input:
        built=lambda wildcards: to_publish("all", RECEIPT),
        notebooks=lambda wildcards: notebooks_to_publish(RECEIPT),
    output:
        receipt=RECEIPT,
    params:
        **step("pipeline.publication:publish", results=RESULTS),
    resources:
        ledger=1,  # Two such jobs at once would overwrite each other's entries.
    shell:
        STEP


use rule publish as publish_part with:
    input:
        built=lambda wildcards: to_publish(wildcards.part, RECEIPT_OF_PART.format(**wildcards)),
    output:
        receipt=RECEIPT_OF_PART,
    log:
        log_file("publish/{part}"),


rule committed_file:
    """One committed file, asked for by its path, such as tables/cai2023/table6.csv."""
    input:
        RECEIPT_OF_PART,
    log:
        "{part}",  # Snakemake finds a rule by its log too, and spares the log if there is no command.
    wildcard_constraints:
        part="|".join(map(re.escape, committed(*GOALS))),


rule validate:
    """The costly studies of the library itself, for tables/validation/."""
    input:
        lambda wildcards: wanted_for("validate", RECEIPT_OF_PART.format(part="validate")),


for each in workflow.rules:
    each.set_input(lambda wildcards: check_folder())
    if each.shellcmd == STEP and not each.has_wildcards():
        each.log_modifier = each.benchmark_modifier = each.output_modifier
        each.set_log(*([] if each.log else [log_file(each.name)]))
        each.benchmark = each.benchmark or benchmark_file(each.name)
    # Only a run time that the rule itself states, not a default one, earns a place in a queue.
    if not (each.ruleinfo.resources and "runtime" in each.ruleinfo.resources[1]):
        workflow.localrules(each.name)


onstart:
    for job in workflow.dag.jobs if workflow.touch else []:
        job.log.clear()  # Snakemake would create each missing log, and so an empty committed file.
    for file in flatten(job.output for job in workflow.dag.needrun_jobs() if is_building()):
        if kept := checksums.set_aside(Path(file), Path(RESULTS)):
            logger.warning(f"{file} has changed since it was built, so it is set aside as {kept}.")


onsuccess:
    if is_building():
        built = flatten(job.output for job in workflow.dag.finished_jobs)
        for text in [wording.what_was_built(built, RESULTS), *NOTES]:
            logger.info(text, extra={"closing": True})


onerror:
    if shutil.disk_usage(RESULTS).free < 2**20:  # A job's log has then had no room for the cause.
        logger.error(f"No space left on the disk that holds {RESULTS}/.")
