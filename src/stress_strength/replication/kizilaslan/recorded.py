"""Read the two inputs that the replay cannot compute, from data/recorded/."""

import csv
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple, TypeVar

from stress_strength.errors import InputError
from stress_strength.families import POSITIVE

DRAWS = 10

T = TypeVar("T")


class Recorded(NamedTuple):
    """For one example: the θ of the MPS bootstrap's samples (K3), and the draws kept (K5)."""

    mps_theta: float
    kept_draws: dict[str, list[int]]

    def kept(self, method: str) -> list[int]:
        """Counting from 1. Where nothing is recorded, no draw was replaced."""
        return self.kept_draws.get(method, list(range(1, DRAWS + 1)))


def read_recorded(example: str, mps_theta: Path, kept_draws: Path) -> Recorded:
    thetas = _by_method(mps_theta, example, "theta", _theta)
    if "mps" not in thetas:
        raise InputError(f"{mps_theta} has no row for {example},mps")
    return Recorded(thetas["mps"], _by_method(kept_draws, example, "draws", _draw_numbers))


def _by_method(path: Path, example: str, column: str, parse: Callable[[str], T]) -> dict[str, T]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = csv.DictReader(file, restval="")
        if rows.fieldnames != ["example", "method", column]:
            raise InputError(f"{path} must have the columns example, method, {column}")
        try:
            return {row["method"]: parse(row[column]) for row in rows if row["example"] == example}
        except ValueError as error:
            raise InputError(f"{path}, line {rows.line_num}: {error}") from None


def _theta(text: str) -> float:
    return float(POSITIVE.check("theta", text))


def _draw_numbers(text: str) -> list[int]:
    numbers = list(map(int, text.split()))
    if len(numbers) != DRAWS or numbers != sorted(set(numbers)) or numbers[0] < 1:
        raise InputError(f"draws must be {DRAWS} rising numbers from 1 up; got {text!r}")
    return numbers
