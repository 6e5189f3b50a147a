"""What margins and copulas share: named parameters with ranges, and discovery by name."""

from stress_strength.families.family import Family
from stress_strength.families.ranges import POSITIVE, PROBABILITY, REAL, Range

__all__ = ["POSITIVE", "PROBABILITY", "REAL", "Family", "Range"]
