"""The inputs and outputs of the rules in alternatives.smk, for each of its `COPULAS`."""


def alternative_chunks(folder):
    """The three simulations of cai.smk. The seconds are those of a slow family, Student's."""
    replications, bootstrap = ALTERNATIVES["replications"], ALTERNATIVES["bootstrap"]
    common = {"seed": config["seed"], **COPULAS[folder]._asdict()}
    fits = common | {"seconds": 0.03, "chunk_size": config["chunk_size"]["alternatives_estimates"]}
    return {
        "estimates": simulation(
            f"alternatives/{folder}/estimates",
            "cai.simulation:estimate_with_intervals",
            cai_designs.TABLE_DESIGNS,
            replications,
            level=CAI["level"],
            **fits,
        ),
        "dependence": simulation(
            f"alternatives/{folder}/dependence",
            "cai.simulation:estimate",
            cai_designs.TABLE5_ONLY,
            replications,
            **fits,
        ),
        "bootstrap": simulation(
            f"alternatives/{folder}/bootstrap",
            "cai.simulation:resample",
            cai_designs.TABLE_DESIGNS,
            min(bootstrap["replications"], replications),
            seconds=0.03 + 0.015 * bootstrap["resamples"],
            chunk_size=config["chunk_size"]["alternatives_bootstrap"],
            level=CAI["level"],
            resamples=bootstrap["resamples"],
            kinds=["bias-corrected"],
            **common,
        ),
    }


def its_copula(wildcards):
    return COPULAS[wildcards.alternative].copula


def its_families(wildcards):
    return COPULAS[wildcards.alternative].families


def its_file(name, endings=None):
    """A file in a copula's folder, or a list with one for each ending."""
    path = result(f"alternatives/{{alternative}}/{name}")
    return [f"{path}.{ending}" for ending in endings] if endings else path


def its_tables(folder, names):
    return {name: its_file(f"tables/{folder}/{name}", TABLE_ENDINGS) for name in names}


def of_each_copula(*files):
    return [
        str(file).replace("{alternative}", folder) for folder in COPULAS for file in flatten(files)
    ]


def alternatives_page(wildcards):
    note(f"Comparison: {Path(rules.alternatives_page.output.page).absolute()}")
    return rules.alternatives_page.output.page
