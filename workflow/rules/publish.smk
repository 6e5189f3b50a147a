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
    if IS_REAL_RUN and publication.changed(PUBLISHED)[0]:
        Path(RECEIPT).unlink(missing_ok=True)

# On a cluster, only a rule that states its run time is worth a place in the queue.
workflow.localrules(*(each.name for each in workflow.rules if "runtime" not in each.resources))


def say_what_was_left():
    if not IS_DEFAULT:
        print(
            f"These are not the settings of config/default.yaml, so the run writes under {RESULTS}/"
            " alone and leaves tables/ and figures/ as they are.",
            file=sys.stderr,
        )
    else:
        for place in publication.changed(PUBLISHED)[1]:
            print(f"Kept your own {place}; the run's is under {RESULTS}/.", file=sys.stderr)
    if not HAVE_DAMS:
        notice = publication.missing_dams_notice(WHY_NO_DAMS, NOT_REBUILT, INCOMPLETE, RESULTS)
        print(notice, file=sys.stderr)


# Snakemake's `onsuccess` is silent when there is nothing to do, and this must be said every time.
if IS_REAL_RUN:
    atexit.register(say_what_was_left)
