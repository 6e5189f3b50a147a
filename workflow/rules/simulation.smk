"""One rule runs every simulation study, in chunks that can go to any core or node."""

import math

from stress_strength.replication.pipeline import chunks

STUDIES = {}


def simulation(
    name, function, designs, replications, *, seconds, mem_mb=1000, families=(), **settings
):
    """Declare a study and return its chunk files, which `chunks.load` joins again.

    `function(design, replications: range, **settings)` returns named arrays with one row for each
    replication. `replications` is one count, or one for each design. `seconds` is the measured
    cost of one replication, from which a cluster job's time limit follows. `mem_mb` must
    also hold the two Snakemake processes that stand around a SLURM job.
    """
    plan = chunks.split(designs, replications, config["chunk_size"][name])
    STUDIES[name] = {
        "function": function,
        "settings": settings,
        "families": list(families),
        "plan": plan,
        "minutes": 2 + math.ceil(3 * seconds * config["chunk_size"][name] / 60),
        "mem_mb": mem_mb,
    }
    return [result(f"chunks/{name}/{span}.npz") for span in plan]


def study_of(wildcards):
    return STUDIES[wildcards.study]


rule simulate:
    input:
        families=lambda wildcards: study_of(wildcards)["families"],
    output:
        chunk=result("chunks/{study}/{span}.npz"),
    params:
        **step(
            "pipeline.chunks:simulate",
            simulator=lambda wildcards: study_of(wildcards)["function"],
            code=lambda wildcards: digest.of_step(study_of(wildcards)["function"]),
            pieces=lambda wildcards: study_of(wildcards)["plan"][wildcards.span],
            settings=lambda wildcards: study_of(wildcards)["settings"],
        ),
    threads: 1
    resources:
        runtime=lambda wildcards: study_of(wildcards)["minutes"],
        mem_mb=lambda wildcards: study_of(wildcards)["mem_mb"],
    log:
        log_file("simulate/{study}/{span}")
    benchmark:
        benchmark_file("simulate/{study}/{span}")
    shell:
        STEP
