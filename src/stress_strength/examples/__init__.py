"""Small files to try the package on.

"pair" is simulated: 100 rows from modified Weibull margins with (a, b, λ) = (0.75, 1.5, 0.6) and
(1.2, 0.5, 0.9) under a Clayton copula with θ = 2, whose true R is 0.92095. Its batches are labels
only. "shasta" is six systems of five components, from Cai, Yang and Zhang (2023), CC BY 4.0.
"""

from pathlib import Path

from stress_strength.errors import InputError

__all__ = ["example_path"]


def example_path(name: str) -> Path:
    """Where the example "pair" or "shasta" is, as a CSV file."""
    here = Path(__file__).resolve().parent
    if name == "pair":
        return here / "pair.csv"
    if name == "shasta":
        # The workflow's own input: a wheel holds it inside the package, a checkout at its top.
        packaged = here.parent / "replication" / "project"
        return (packaged if packaged.is_dir() else here.parents[2]) / "data/shasta/shasta.csv"
    raise InputError(f"unknown example {name!r}; choose pair or shasta")
