"""The designs of the coverage study, as JSON values that the workflow can read.

A system is one of `cai.designs`, with `both_elements` if more than its minima is recorded. A pair
has two modified Weibull margins, each as (a, b, λ), and Clayton's θ.
"""

from typing import Any

from stress_strength.replication.cai import designs as cai
from stress_strength.replication.cai.designs import Design

# The recommended interval is held to its level within TOLERANCE, from this sample size on.
SMALLEST_N, TOLERANCE = 20, 0.025

_PAIRS = {
    # The truth of the vignette's simulated example, and its printed MLE for the dams.
    "simulated": ((0.75, 1.5, 0.6), (1.2, 0.5, 0.9), 3),
    "dams": ((0.98542, 2.66095, 2.11322), (0.02428, 0.45908, 6.33059), 0.50551),
    # The simulated example with λ₁ = λ₂ = θ = 0, and with a₁ lowered until R is about 0.999.
    "boundary": ((0.75, 1.5, 0), (1.2, 0.5, 0), 0),
    "rare failure": ((0.14, 1.5, 0.6), (1.2, 0.5, 0.9), 3),
}


def _pair(name: str, n: int) -> Design:
    strength, stress, theta = _PAIRS[name]
    return {"name": name, "strength": [*strength], "stress": [*stress], "theta": theta, "n": n}


PAPER = cai.TABLE_DESIGNS
BOTH_ELEMENTS = [
    cai.system_design(margins, theta, SMALLEST_N, *cai.PRINTED_SYSTEM) | {"both_elements": True}
    for margins, theta in cai.TABLES.values()
]
VIGNETTE = [_pair(name, n) for name in ("simulated", "dams") for n in (20, 50, 100)]
# Independent elements with equal rates put a system on two boundaries at once.
HARD_SYSTEMS = [cai.system_design((4, 4, 4, 3), 0, SMALLEST_N, *cai.PRINTED_SYSTEM)]
HARD_PAIRS = [_pair(name, n) for name in ("boundary", "rare failure") for n in (20, 100)]

PAIRS = [*VIGNETTE, *HARD_PAIRS]
# The paper's own designs are left out: the replications of its Tables 1–4 serve for them.
FURTHER = [*BOTH_ELEMENTS, cai.SHASTA_DESIGN, *HARD_SYSTEMS, *PAIRS]
ALL = [*PAPER, *FURTHER]

_SETS = {
    "paper": PAPER,
    "both elements": BOTH_ELEMENTS,
    "Shasta": [cai.SHASTA_DESIGN],
    "vignette": VIGNETTE,
    "hard": [*HARD_SYSTEMS, *HARD_PAIRS],
}
# The sets that stand for the two documents.
STANDARD_SETS = ("paper", "both elements", "vignette")
# Where the target applies, and what the rule of choice looks at.
HELD_TO_TARGET = [design for design in ALL if design["n"] >= SMALLEST_N]


def model_of(design: Design) -> str:
    return "pair" if "strength" in design else "system"


def labels(design: Design) -> dict[str, Any]:
    """The columns that name a design in a table."""
    [part] = [name for name, members in _SETS.items() if design in members]
    if model_of(design) == "pair":
        name = design["name"]
    elif part == "Shasta":
        name = part
    else:
        name = "{parameters}; {s} of {k}".format(**cai.labels(design))
        name += "; both" if design.get("both_elements") else ""
    return {"model": model_of(design), "set": part, "design": name, "n": design["n"]}
