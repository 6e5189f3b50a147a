"""Random numbers that depend on a seed, a name and a replication's number, and on nothing else."""

import hashlib
from dataclasses import dataclass

import numpy as np

from stress_strength.errors import InputError
from stress_strength.numerics.arrays import Array

Seed = int | np.random.Generator | None


def whole_number(argument: str, value: object, least: int, most: float = np.inf) -> int:
    """`value` as an int, or an error that names `argument` and its range."""
    if (
        isinstance(value, int | np.integer)
        and not isinstance(value, bool)
        and least <= value <= most
    ):
        return int(value)
    valid = f"from {least} to {most}" if most < np.inf else f"of at least {least}"
    raise InputError(f"{argument} must be a whole number {valid}; got {value!r}")


@dataclass(frozen=True)
class Stream:
    """One long sequence of uniforms, in which each replication owns a stretch."""

    seed: int
    name: str = ""

    @classmethod
    def seeded(cls, seed: Seed) -> "Stream":
        """A stream from a user's seed. A generator, or fresh entropy for None, draws that seed."""
        if seed is None or isinstance(seed, np.random.Generator):
            return cls(int(np.random.default_rng(seed).integers(2**32)))
        return cls(whole_number("seed", seed, 0))

    def child(self, name: object) -> "Stream":
        return Stream(self.seed, f"{self.name}/{name}")

    def generator(self, skipped: int = 0) -> np.random.Generator:
        """For work that cannot say beforehand how many numbers it needs."""
        key = int.from_bytes(hashlib.sha256(self.name.encode()).digest()[:16])
        bits = np.random.PCG64(np.random.SeedSequence(self.seed, spawn_key=(key,)))
        return np.random.Generator(bits.advance(skipped))

    def uniforms(self, first: int, last: int, each: int) -> Array:
        """`each` uniforms in (0, 1) for each replication in range(first, last)."""
        generator = self.generator(int(first) * int(each))
        return np.maximum(generator.random((last - first, each)), 2.0**-54)
