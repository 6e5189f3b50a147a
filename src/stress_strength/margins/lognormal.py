"""The lognormal distribution."""

from stress_strength.margins.normal import Normal


class Lognormal(Normal):
    """log X has mean `mu` and standard deviation `sigma`: the normal, on the coordinate log x."""

    name = "lognormal"
    positive = True
