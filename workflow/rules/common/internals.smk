"""Every use of Snakemake's internals. No other file may have one (tests/workflow/test_rules.py).

Each function keeps a promise of docs/workflow.md for which Snakemake has no directive. Any release
of Snakemake may change what is used here, so pyproject.toml allows only the tested series.
"""


def command_line_settings():
    """What --config gave. `config` has these too, but mixed with the values from files."""
    return dict(workflow.config_settings.config)


def is_dry_run():
    return workflow.dryrun


def is_building():
    """False in a listing, graph, summary, report, dry run or touch, and inside a cluster job.

    Snakemake knows this only once it plans, and not yet while it reads the rules.
    """
    is_run = workflow.is_main_process and workflow.executor_plugin is not None
    return is_run and not (workflow.dryrun or workflow.touch)


def force(files):
    """Have the jobs that write `files` run again, if this run needs them.

    Snakemake watches a job's inputs, settings and code, but not the content of what it wrote.
    """
    if workflow.is_main_process and not workflow.touch:
        workflow.dag.forcefiles.update(map(str, files))


def planned_outputs():
    """The files that this run has written, or has yet to write."""
    jobs = [*workflow.dag.finished_jobs, *workflow.dag.needrun_jobs()]
    return [str(file) for job in jobs for file in job.output]


def steps():
    """The name, the function and the outputs of each rule that calls a step."""
    calling = (each for each in workflow.rules if each.shellcmd == STEP)
    return [(each.name, each.params.call.function, each.output) for each in calling]


def before_planning(check):
    """Call `check` once, whatever the target is. The hook `onstart` comes after the plan."""
    once = cache(check)

    def no_files(wildcards):
        once()
        return []

    for each in workflow.rules:
        each.set_input(no_files)


def clear_abandoned_lock():
    lock.clear_if_abandoned(Path(".snakemake/locks"))


def touch_no_logs():
    """--touch creates each missing log, and the log of `committed_file` is a committed file."""
    if workflow.touch:
        for job in workflow.dag.jobs:
            job.log.clear()


def complete_users_rules():
    """Supply the `log`, `benchmark` and `localrule` that a user's rule may leave out.

    The workflow's own rules state all three, so this changes none of them.
    """
    for each in workflow.rules:
        if each.shellcmd == STEP and not each.has_wildcards():
            if not each.log:
                each.log_modifier = each.output_modifier
                each.set_log(log_file(each.name))
            if not each.benchmark:
                each.benchmark_modifier = each.output_modifier
                each.benchmark = benchmark_file(each.name)
        # Only a run time that the rule itself states, not a default one, earns a place in a queue.
        if not (each.ruleinfo.resources and "runtime" in each.ruleinfo.resources[1]):
            workflow.localrules(each.name)
