"""Copy finished tables, figures and pages from results/ to their committed places.

Snakemake deletes a job's outputs before it runs and when it fails, so no committed file is ever
declared as one.
"""

import atexit

from stress_strength.replication.pipeline import publication

IS_DEFAULT = configuration.gives_default_results(config, Path("config/default.yaml"))
RECEIPT = result("published.txt")
PUBLISHED = publication.committed_places(
    [file for file in TARGETS if file not in INCOMPLETE], RESULTS
)

if IS_DEFAULT:

    rule publish:
        input:
            built=list(PUBLISHED),
        output:
            receipt=RECEIPT,
        params:
            **step("pipeline.publication:publish", places=list(PUBLISHED.values())),
        log:
            log_file("publish")
        benchmark:
            benchmark_file("publish")
        shell:
            STEP

    target(RECEIPT)
    if IS_REAL_RUN and publication.any_differs(PUBLISHED):
        Path(RECEIPT).unlink(missing_ok=True)

# On a cluster, only a rule that states its run time is worth a place in the queue.
workflow.localrules(*(each.name for each in workflow.rules if "runtime" not in each.resources))

# Snakemake's `onsuccess` is silent when there is nothing to do, and these must be said every time.
if IS_REAL_RUN and not HAVE_DAMS:
    atexit.register(
        print,
        publication.missing_dams_notice(WHY_NO_DAMS, NOT_REBUILT, INCOMPLETE, RESULTS),
        file=sys.stderr,
    )
if IS_REAL_RUN and not IS_DEFAULT:
    atexit.register(
        print,
        f"These are not the settings of config/default.yaml, so the run writes under {RESULTS}/"
        " alone and leaves tables/ and figures/ as they are.",
        file=sys.stderr,
    )
