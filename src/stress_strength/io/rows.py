"""Name rows in a message, by the numbers that a spreadsheet shows."""

from collections.abc import Sequence

import numpy as np

from stress_strength.numerics.arrays import Array


def listed_rows(numbers: Sequence[int] | Array, most: int = 20) -> str:
    """Row numbers for a message, such as "rows 2, 5-9 and 14"."""
    runs = np.split(numbers, np.flatnonzero(np.diff(numbers) != 1)[:most] + 1)
    parts = [
        part
        for run in runs[:most]
        for part in ([f"{run[0]}-{run[-1]}"] if len(run) > 2 else map(str, run))
    ]
    if len(runs) > most:
        parts.append(f"{len(runs[most]):,} more")
    if len(parts) == 1:
        return f"row{'s' if len(numbers) > 1 else ''} {parts[0]}"
    return f"rows {', '.join(parts[:-1])} and {parts[-1]}"
