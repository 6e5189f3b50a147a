"""The intervals for R that the two documents print for their real data."""

from typing import NamedTuple

from stress_strength.replication.audit.published import METHODS, Published, printed_row


class PrintedInterval(NamedTuple):
    name: str
    estimate: float
    lower: float
    upper: float

    @property
    def length(self) -> float:
        return self.upper - self.lower


def for_shasta(published: Published) -> list[PrintedInterval]:
    """Those of Table 6. The asymptotic one is first."""
    return [
        PrintedInterval(
            name,
            *(
                printed_row(published, "table6", row)["R25"]
                for row in ("MLE", f"{kind}_Lower", f"{kind}_Upper")
            ),
        )
        for kind, name in (("ACI", "asymptotic"), ("BCI", "bootstrap"))
    ]


def for_dams(published: Published) -> list[PrintedInterval]:
    """Those of the vignette. The asymptotic one is first."""
    tables = [("mle", "aci", "asymptotic")]
    tables += [(method, f"bootstrap_{method}", "bootstrap") for method in METHODS]
    return [
        PrintedInterval(
            f"{method.upper()}, {kind}",
            printed_row(published, "dams_estimates", method)["R"],
            *(printed_row(published, f"dams_{table}", end)["R"] for end in ("lower", "upper")),
        )
        for method, table, kind in tables
    ]
