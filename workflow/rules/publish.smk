"""Copy finished results to their committed places, and say how the run went.

Snakemake deletes a job's outputs before it runs and when it fails, so no committed file is ever
declared as one.
"""

RECEIPT = result("published.txt")
RECEIPT_OF_PART = result("published/{part}.txt")
TARGETS = lambda wildcards: wanted_for("all", RECEIPT)


rule publish:
    input:
        built=lambda wildcards: to_publish("all", RECEIPT),
        notebooks=lambda wildcards: notebooks_to_publish(RECEIPT),
    output:
        receipt=RECEIPT,
    params:
        **step("pipeline.publication:publish", results=RESULTS),
    log:
        log_file("publish"),
    benchmark:
        benchmark_file("publish")
    localrule: True
    shell:
        STEP


use rule publish as publish_part with:
    input:
        built=lambda wildcards: to_publish(wildcards.part, RECEIPT_OF_PART.format(**wildcards)),
    output:
        receipt=RECEIPT_OF_PART,
    log:
        log_file("publish/{part}"),
    benchmark:
        benchmark_file("publish/{part}")


rule committed_file:
    """One committed file, asked for by its path, such as tables/cai2023/table6.csv."""
    input:
        RECEIPT_OF_PART,
    log:
        "{part}",  # Snakemake finds a rule by its log too, and spares the log if there is no command.
    wildcard_constraints:
        part="|".join(map(re.escape, committed(*GOALS))),
    localrule: True


rule validate:
    """The costly studies of the library itself, for tables/validation/."""
    input:
        lambda wildcards: wanted_for("validate", RECEIPT_OF_PART.format(part="validate")),
    localrule: True


complete_users_rules()
before_planning(check_folder)


onstart:
    touch_no_logs()
    for file in planned_outputs() if is_building() else []:
        if kept := checksums.set_aside(Path(file), Path(RESULTS)):
            logger.warning(f"{file} has changed since it was built, so it is set aside as {kept}.")


onsuccess:
    if is_building():
        for text in [wording.what_was_built(planned_outputs(), RESULTS), *NOTES]:
            logger.info(text, extra={"closing": True})


onerror:
    if shutil.disk_usage(RESULTS).free < 2**20:  # A job's log has then had no room for the cause.
        logger.error(f"No space left on the disk that holds {RESULTS}/.")
