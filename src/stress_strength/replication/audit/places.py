"""What a printed number is, as told by its place in a table."""

from stress_strength.replication.audit.published import CAI, KIZILASLAN, SYSTEM_PARAMETERS, Key

# The captions of Tables 1–4: (λ₁, λ₂, λ₃, α), and θ.
CAPTIONS = {
    "table1": ("7,4,4,3", 1),
    "table2": ("7,4,4,3", 2),
    "table3": ("1,2,4,3", 1),
    "table4": ("1,2,4,3", 2),
}


def is_probability(key: Key) -> bool:
    """Whether the column is about R."""
    return key.column.startswith("R")


def part_of_interval(key: Key) -> str | None:
    """One of "lower", "upper" and "length", or None outside an interval."""
    part = key.row.rpartition("_")[2].lower()
    return part if part in ("lower", "upper", "length") else None


def is_length(key: Key) -> bool:
    return part_of_interval(key) == "length"


def is_asymptotic(key: Key) -> bool:
    return key.row.startswith("ACI") or key.item.endswith("_aci")


def is_about_dams(key: Key) -> bool:
    return key.item.startswith("dams") or key.row == "dams"


def same_interval(key: Key, part: str) -> Key:
    """The "lower", "upper" or "length" of the interval that `key` belongs to."""
    kind = key.row.rpartition("_")[0]
    return key._replace(row=f"{kind}_{part.title()}" if kind else part)


def bounds_of(key: Key) -> tuple[Key, Key]:
    return same_interval(key, "lower"), same_interval(key, "upper")


def likelihood_estimate_of(key: Key) -> Key:
    """The estimate that an asymptotic interval, or a risk, belongs to."""
    if key.document == KIZILASLAN:
        return key._replace(item=key.item.replace("_aci", "_estimates"), row="mle")
    return key._replace(row="MLE")


def true_parameters(table: str) -> dict[str, float]:
    """Those in the caption of one of Tables 1–4."""
    design, theta = CAPTIONS[table]
    return dict(zip(SYSTEM_PARAMETERS, [*map(float, design.split(",")), theta], strict=True))


def true_reliability_of(table: str, column: str) -> Key:
    """Where the text prints the true "R13" or "R24" of one of Tables 1–4."""
    design, theta = CAPTIONS[table]
    return Key(CAI, "true_reliability", design, f"theta={theta}", column)
