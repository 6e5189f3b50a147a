"""How a rule calls its function, and what its files are named."""

STEP = (
    "{params.python:q} -m stress_strength.replication.pipeline.step > {log:q} 2>&1"
    " <<< {params.call:q}$'\\n'{params.files:q}"
)
STUDIES = {}
TABLE_ENDINGS = ("csv", "md", "tex", "json")


def step(function, **settings):
    """The `params` with which STEP calls `function`, as in "cai.tables:render".

    Snakemake reruns a job when `call` changes: it holds the step's own settings and a digest of
    the code that the step can reach. A setting may be a function of the wildcards. Snakemake does
    not watch the other two, because they take `input`.
    """

    def call(wildcards):
        values = {key: each(wildcards) if callable(each) else each for key, each in settings.items()}
        code = digest.of_step(function)
        return json.dumps({"function": function, "settings": values, "code": code})

    def files(wildcards, input, output):
        named = {"input": dict(input.items()), "output": dict(output.items())}
        return json.dumps({"results": RESULTS, **named})

    call.function = function
    return {"call": call, "files": files, "python": lambda wildcards, input: PYTHON}


def simulation(
    name,
    function,
    designs,
    replications,
    *,
    seconds,
    mem_mb=1000,
    families=(),
    chunk_size=None,
    **settings,
):
    """Declare a study and return its chunk files, which `chunks.load` joins again.

    `function(design, replications: range, **settings)` returns named arrays with one row for each
    replication. `replications` is one count, or one for each design. `seconds` is the measured
    cost of one replication, from which a cluster job's time limit follows. `mem_mb` must
    also hold the two Snakemake processes that stand around a SLURM job. `chunk_size` is by default
    the setting of that name.
    """
    chunk_size = chunk_size or config["chunk_size"][name]
    plan = chunks.split(designs, replications, chunk_size)
    STUDIES[name] = {
        "function": function,
        "settings": settings,
        "families": list(map(str, families)),
        "plan": plan,
        "minutes": 2 + math.ceil(3 * seconds * chunk_size / 60),
        "mem_mb": mem_mb,
    }
    return [result(f"chunks/{name}/{span}.npz") for span in plan]


def study_chunks(name, cases, *, function="pipeline.studies:simulate", changes={}, **options):
    """The same for cases of a study file. `changes` take the place of the file's own settings."""
    cases = [case | changes for case in cases]
    return simulation(name, function, cases, [case["replications"] for case in cases], **options)


@contextmanager
def refusing_slips(heading=configuration.NOT_VALID):
    """Stop before any job, with the key that is at fault."""
    try:
        yield
    except InputError as error:
        sys.exit(f"{heading}\n  {error}")


def shipped(name):
    return (HOME / name).as_posix()


def result(name):
    return f"{RESULTS}/{name}"


def log_file(name):
    return result(f"logs/{name}.log")


def benchmark_file(name):
    return result(f"benchmarks/{name}.tsv")


def reported(name, caption=None):
    """A result that `snakemake --report` shows, under its folder and with its caption."""
    path = Path(result(name))

    def labels(wildcards):
        # Snakemake would read braces as wildcards.
        text = (caption or wording.caption(path)).replace("{", "(").replace("}", ")")
        return {"name": path.stem, "caption": text}

    category, _, folder = Path(name).parent.as_posix().partition("/")
    template = f"{workflow.basedir}/workflow/report/caption.rst"
    return report(result(name), template, category.capitalize(), folder or path.stem, labels)


def table_files(name):
    """One table, such as "cai2023/table1". The .json serves later steps and is not published."""
    others = [result(f"tables/{name}.{ending}") for ending in TABLE_ENDINGS[1:]]
    return [reported(f"tables/{name}.csv"), *others]


def figure_files(name):
    return [result(f"figures/{name}.pdf"), reported(f"figures/{name}.png")]


def tables_in(folder, names):
    """Several tables as named outputs."""
    return {name: table_files(f"{folder}/{name}") for name in names}


def figures_in(folder, names):
    return {name: figure_files(f"{folder}/{name}") for name in names}


def evidence_in(folder, names):
    return {name: [result(f"{folder}/{name}.{end}") for end in ("csv", "json")] for name in names}
