"""One rule runs every simulation study, in chunks that can go to any core or node."""


rule simulate:
    input:
        families=lambda wildcards: STUDIES[wildcards.study]["families"],
    output:
        chunk=result("chunks/{study}/{span}.npz"),
    params:
        **step(
            "pipeline.chunks:simulate",
            simulator=lambda wildcards: STUDIES[wildcards.study]["function"],
            code=lambda wildcards: digest.of_step(STUDIES[wildcards.study]["function"]),
            pieces=lambda wildcards: STUDIES[wildcards.study]["plan"][wildcards.span],
            settings=lambda wildcards: STUDIES[wildcards.study]["settings"],
        ),
    threads: 1
    resources:
        runtime=lambda wildcards: STUDIES[wildcards.study]["minutes"],
        mem_mb=lambda wildcards: STUDIES[wildcards.study]["mem_mb"],
    log:
        log_file("simulate/{study}/{span}")
    benchmark:
        benchmark_file("simulate/{study}/{span}")
    shell:
        STEP
