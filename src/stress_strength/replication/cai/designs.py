"""The paper's simulation designs (its section 6.1), as JSON values that the workflow can read."""

from collections.abc import Sequence
from typing import Any

Design = dict[str, Any]

# (λ₁, λ₂, λ₃, α) and θ. The text's "(1,2,3,4)" is (1,2,4,3), as in the captions (C1).
TABLES = {
    "table1": ((7, 4, 4, 3), 1),
    "table2": ((7, 4, 4, 3), 2),
    "table3": ((1, 2, 4, 3), 1),
    "table4": ((1, 2, 4, 3), 2),
}
SIZES = (20, 50, 80)
SYSTEMS = ((1, 3), (2, 4))
# One set of parameter columns serves both systems, and Table 5 and Figure 1 name neither (C7).
PRINTED_SYSTEM = (2, 4)

TABLE5_MARGINS = ((2, 3, 4, 3), (1, 2, 4, 3), (7, 4, 4, 3))
TABLE5_THETAS = (1, 2, 4, 6, 8)
TABLE5_SIZE = 50

PARAMETERS = ("lambda1", "lambda2", "lambda3", "alpha", "theta")
# The names of a fit's estimates, in the order of `quantity_names`.
QUANTITIES = (*PARAMETERS, "reliability", "reliability_ignored")


def system_design(margins: Sequence[float], theta: float, n: int, s: int, k: int) -> Design:
    """n systems of k components, of which s must hold. `margins` is (λ₁, λ₂, λ₃, α)."""
    return {"margins": list(margins), "theta": theta, "n": n, "s": s, "k": k}


TABLE_DESIGNS = [
    system_design(margins, theta, n, *system)
    for margins, theta in TABLES.values()
    for n in SIZES
    for system in SYSTEMS
]
TABLE5_DESIGNS = [
    system_design(margins, theta, TABLE5_SIZE, *PRINTED_SYSTEM)
    for margins in TABLE5_MARGINS
    for theta in TABLE5_THETAS
]
TABLE5_ONLY = [design for design in TABLE5_DESIGNS if design not in TABLE_DESIGNS]

# Shasta's size, at the maximum of the likelihood of its minima (Table 6) to two decimals.
SHASTA_DESIGN = system_design((8.07, 10.04, 6.95, 4.81), 3.53, 6, 2, 5)


def listed(values: Sequence[float]) -> str:
    """Parameters as a label, such as 7,4,4,3."""
    return ",".join(f"{value:g}" for value in values)


def labels(design: Design) -> dict[str, Any]:
    """The columns that name a design in a table. `parameters` is λ₁,λ₂,λ₃,α,θ."""
    parameters = listed([*design["margins"], design["theta"]])
    return {"parameters": parameters, "n": design["n"], "s": design["s"], "k": design["k"]}


def table_of(design: Design) -> str:
    """The one of Tables 1–4 that holds a design."""
    names = {truth: name for name, truth in TABLES.items()}
    return names[tuple(design["margins"]), design["theta"]]


def quantity_names(s: int, k: int) -> tuple[str, ...]:
    """The columns for a system's estimates: its parameters, R and R̃."""
    return (*PARAMETERS, f"R{s}{k}", f"R{s}{k}_ignored")
