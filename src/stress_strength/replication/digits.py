"""How many digits of a result are worth printing.

Digits far below a value's Monte Carlo error, or beyond what its search determines, say nothing.
They also differ between processors, so printing them makes a rebuild change the committed tables.
"""

import math

from stress_strength.report.tables import cell_text


def decimals_for(size: float | None, digits: int, most: int) -> int:
    """The decimals that show `digits` significant digits of `size`, but no more than `most`."""
    if not size or not math.isfinite(size):
        return most
    return max(0, min(most, digits - 1 - math.floor(math.log10(abs(size)))))


def to_error(value: float | None, error: float | None, most: int = 4) -> str:
    """`value` down to the second significant digit of its error, as in 10.03 for ± 0.31."""
    return cell_text(value, decimals_for(error, 2, most))


def significant(value: float, digits: int, most: int = 5) -> str:
    """`value` to `digits` significant digits, and to no more than `most` decimals."""
    return cell_text(value, decimals_for(value, digits, most))
