"""The designs: a truth and a test's plan. Each is fitted with the truth's own families."""

from typing import NamedTuple

import numpy as np

from stress_strength.copulas import BB1, Clayton, Frank, Gaussian, Gumbel, Joe, Student
from stress_strength.margins import (
    Gamma,
    LargestExtremeValue,
    LogLogistic,
    Lognormal,
    ModifiedWeibull,
    Normal,
    Weibull,
)
from stress_strength.models.pair import FixedLoad, Pair
from stress_strength.models.plan import Gauge, Plan
from stress_strength.models.system import System, system_plan
from stress_strength.replication.data_forms.plans import (
    apart,
    binned,
    in_groups,
    paired,
    stopped,
    undetected,
    with_gauges,
)


class Design(NamedTuple):
    form: str
    truth: Pair | System
    plan: Plan
    common_shape: bool = False


_WEIBULL = Weibull(shape=10, scale=520), Weibull(shape=6, scale=390)
_NORMAL = Normal(500, 20), Normal(440, 30)
_LOGNORMAL = Lognormal(np.log(150), 0.3), Lognormal(np.log(100), 0.4)
_GAMMA = Gamma(9, 14), Gamma(4, 20)
_STEEL = Lognormal(np.log(480), 0.08), LargestExtremeValue(330, 40)
# The margins of the vignette's simulated example, and of the paper's Table 1.
_MODIFIED = ModifiedWeibull(0.75, 1.5, 0.6), ModifiedWeibull(1.2, 0.5, 0.9)
_ELEMENTS = Weibull(7, 3), Weibull(4, 3), Weibull(4, 3)
_SYSTEM = System(*_ELEMENTS, Clayton(2), 2, 4)
_MINIMA, _BOTH = (system_plan(20, 4, parts) for parts in (("z",), ("x1", "x2")))


def _minima_stopped(share: float) -> Plan:
    z = np.linspace(0, 2, 2001)
    limit = np.interp(1 - share, _SYSTEM.component_cdf(z), z)
    return with_gauges(_MINIMA, z=Gauge(highest=limit))


_UNPAIRED = {
    "Weibull, 10 and 30": (Pair(*_WEIBULL), apart(10, 30)),
    "Weibull, 30 and 10": (Pair(*_WEIBULL), apart(30, 10)),
    "normal, 10 and 30": (Pair(*_NORMAL), apart(10, 30)),
    "normal, 30 and 10": (Pair(*_NORMAL), apart(30, 10)),
    "lognormal and extreme value, 20 and 20": (Pair(*_STEEL), apart(20, 20)),
    "modified Weibull, 30 and 50": (Pair(*_MODIFIED), apart(30, 50)),
    "normal, rare failures, 100 and 100": (Pair(_NORMAL[0], Normal(370, 30)), apart(100, 100)),
    "Weibull of one shape, 10 and 30": (
        Pair(_WEIBULL[0], Weibull(shape=10, scale=420)),
        apart(10, 30),
        True,
    ),
}
_KNOWN_STRESS = {
    "normal, fixed load": (Pair(_NORMAL[0], FixedLoad(467)), apart(20)),
    "Weibull, fixed load": (Pair(_WEIBULL[0], FixedLoad(330)), apart(30)),
    "lognormal, known extreme value": (Pair(*_STEEL), apart(10)),
    "Weibull, known normal, 50% censored": (
        Pair(_WEIBULL[0], Normal(380, 30)),
        apart(30, strength=stopped(_WEIBULL[0], 0.5)),
    ),
}
_CENSORED = {
    "unpaired Weibull, 20% of strengths": (
        Pair(*_WEIBULL),
        apart(30, 30, strength=stopped(_WEIBULL[0], 0.2)),
    ),
    "unpaired Weibull, 70% of strengths": (
        Pair(*_WEIBULL),
        apart(35, 30, strength=stopped(_WEIBULL[0], 0.7)),
    ),
    "unpaired lognormal, 40% of stresses, on the left": (
        Pair(*_LOGNORMAL),
        apart(30, 30, stress=undetected(_LOGNORMAL[1], 0.4)),
    ),
    "Weibull and Clayton, 20% of strengths": (
        Pair(*_WEIBULL, Clayton(1)),
        paired(30, strength=stopped(_WEIBULL[0], 0.2)),
    ),
    "modified Weibull and Clayton, 30% of strengths": (
        Pair(*_MODIFIED, Clayton(3)),
        paired(50, strength=stopped(_MODIFIED[0], 0.3)),
    ),
    "lognormal and Frank, 50% of both": (
        Pair(*_LOGNORMAL, Frank(3)),
        paired(50, strength=stopped(_LOGNORMAL[0], 0.5), stress=stopped(_LOGNORMAL[1], 0.5)),
    ),
    "lognormal and Gumbel, 70% of strengths": (
        Pair(*_LOGNORMAL, Gumbel(2)),
        paired(40, strength=stopped(_LOGNORMAL[0], 0.7)),
    ),
    "normal and Gaussian, 40% of strengths, at limits that vary": (
        Pair(_NORMAL[0], Normal(460, 30), Gaussian(0.5)),
        paired(40, strength=stopped(_NORMAL[0], np.linspace(0.05, 0.75, 40))),
    ),
    "systems, 30% of minima": (_SYSTEM, _minima_stopped(0.3)),
    "systems, 70% of minima": (_SYSTEM, _minima_stopped(0.7)),
    "systems, 40% of both elements": (
        _SYSTEM,
        with_gauges(_BOTH, x1=stopped(_ELEMENTS[0], 0.4), x2=stopped(_ELEMENTS[1], 0.4)),
    ),
}
_BINNED = {
    "unpaired Weibull, both in 6 bins": (
        Pair(*_WEIBULL),
        apart(50, 50, strength=binned(_WEIBULL[0], 6), stress=binned(_WEIBULL[1], 6)),
    ),
    "log-logistic in 5 bins, fixed load": (
        Pair(LogLogistic(8, 500), FixedLoad(380)),
        apart(40, strength=binned(LogLogistic(8, 500), 5)),
    ),
    "lognormal and Clayton, both in 6 bins": (
        Pair(*_LOGNORMAL, Clayton(2)),
        paired(60, strength=binned(_LOGNORMAL[0], 6), stress=binned(_LOGNORMAL[1], 6)),
    ),
}
_PROGRESSIVE = {
    "Weibull, 10 of 20 and 15 of 30, withdrawn evenly": (
        Pair(*_WEIBULL),
        apart([1] * 10, [1] * 15),
    ),
    "lognormal, 15 of 50, withdrawn first, and 30": (
        Pair(*_LOGNORMAL),
        apart([35] + [0] * 14, 30),
    ),
    "Weibull, 12 of 40, withdrawn last, fixed load": (
        Pair(_WEIBULL[0], FixedLoad(400)),
        apart([0] * 11 + [28]),
    ),
}
_GROUPED = {
    "Weibull and Clayton, 10 groups": (Pair(*_WEIBULL, Clayton(1)), in_groups(paired(50), 5)),
    "modified Weibull and Clayton, 30 groups": (
        Pair(*_MODIFIED, Clayton(3)),
        in_groups(paired(120), 4),
    ),
    "unpaired normal, 10 groups of each": (Pair(*_NORMAL), in_groups(apart(40, 40), 4)),
    "systems, 15 groups": (_SYSTEM, in_groups(system_plan(30, 4, ("z",)), 2)),
}
_COPULAS = {
    "lognormal and Gumbel": (Pair(*_LOGNORMAL, Gumbel(2)), paired(30)),
    "Weibull and Frank, negative": (Pair(*_WEIBULL, Frank(-4)), paired(30)),
    "normal and Gaussian": (Pair(_NORMAL[0], Normal(465, 30), Gaussian(0.7)), paired(20)),
    "gamma and Joe": (Pair(*_GAMMA, Joe(2)), paired(30)),
    "lognormal and t": (Pair(*_LOGNORMAL, Student(0.6, 4)), paired(50)),
    "lognormal and BB1": (Pair(*_LOGNORMAL, BB1(0.5, 1.5)), paired(50)),
    "systems under Gumbel": (System(*_ELEMENTS, Gumbel(2), 2, 4), _MINIMA),
    "systems under Frank, both elements": (System(*_ELEMENTS, Frank(5), 2, 4), _BOTH),
}

_FORMS: dict[str, dict[str, tuple]] = {
    "unpaired": _UNPAIRED,
    "known stress": _KNOWN_STRESS,
    "censored": _CENSORED,
    "interval-censored": _BINNED,
    "progressive": _PROGRESSIVE,
    "grouped": _GROUPED,
    "other copulas": _COPULAS,
}
DESIGNS = {
    f"{form}: {name}": Design(form, *parts)
    for form, members in _FORMS.items()
    for name, parts in members.items()
}
