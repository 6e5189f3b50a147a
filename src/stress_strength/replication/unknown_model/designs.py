"""The worlds of the study, as plain data that the workflow can read without the library."""

from collections.abc import Sequence
from typing import Any

from stress_strength.errors import InputError

Design = dict[str, Any]


def _family(name: str, **parameters: float) -> Design:
    return {"family": name, **parameters}


def _normal(mu: float, sigma: float) -> Design:
    return _family("normal", mu=mu, sigma=sigma)


def _weibull(shape: float, scale: float) -> Design:
    return _family("weibull", shape=shape, scale=scale)


def _lognormal(median: float, sigma: float) -> Design:
    return _family("lognormal", median=median, sigma=sigma)


def _gamma(shape: float, scale: float) -> Design:
    return _family("gamma", shape=shape, scale=scale)


def _mixed(mu: float, sigma: float, share: float, at: float, sd: float) -> Design:
    return _family("two-normals", mu=mu, sigma=sigma, share=share, at=at, sd=sd)


def _modified(a: float, b: float, rate: float) -> Design:
    return _family("modified-weibull", a=a, b=b, **{"lambda": rate})


def _pairs(strength: Design, stress: Design, copula: str, **parameters: float) -> Design:
    parts = {"strength": strength, "stress": stress, "copula": _family(copula, **parameters)}
    return {"layout": "paired", **parts}


def _apart(strength: Design, stress: Design, layout: str = "unpaired") -> Design:
    return _pairs(strength, stress, "independence") | {"layout": layout}


# `limit` censors the strengths above it. A system's `strength` and `second` are its two elements.
CANDIDATES = {
    "normal": _pairs(_normal(500, 20), _normal(440, 30), "independence"),
    "opposed": _pairs(_normal(500, 20), _normal(440, 30), "gaussian", theta=-0.5),
    "lognormal": _pairs(_lognormal(150, 0.3), _lognormal(100, 0.4), "gumbel", theta=2),
    "gamma": _pairs(_gamma(9, 14), _gamma(4, 20), "student", theta=0.6, df=4),
    "extremes": _apart(_weibull(12, 520), _family("largest-extreme-value", location=330, scale=40)),
    "censored": _pairs(_weibull(8, 500), _lognormal(350, 0.15), "clayton", theta=1)
    | {"limit": 510},
    "fixed load": _apart(
        _family("log-logistic", shape=12, scale=500),
        _family("fixed-load", load=380),
        "known-stress",
    ),
    "system": _pairs(_weibull(10, 100), _weibull(3, 65), "clayton", theta=2)
    | {"layout": "system", "second": _weibull(10, 110), "s": 2, "k": 3},
    "rare": _pairs(_normal(500, 20), _normal(385, 30), "gaussian", theta=0.3),
    "rare unpaired": _apart(_weibull(20, 520), _lognormal(300, 0.08)),
    "rare load": _apart(_weibull(20, 520), _family("fixed-load", load=330), "known-stress"),
}
OTHERS = {
    "mixed stress": _pairs(_normal(510, 25), _mixed(400, 25, 0.15, 480, 40), "gaussian", theta=0.3),
    "weak batch": _apart(_mixed(520, 20, 0.08, 420, 30), _normal(410, 25)),
    "modified Weibull": _pairs(
        _modified(0.75, 1.5, 0.6), _modified(1.2, 0.5, 0.9), "clayton", theta=3
    ),
    "Joe": _pairs(_gamma(25, 6), _weibull(4, 115), "joe", theta=2.5),
    "rare flaws": _pairs(_mixed(520, 20, 0.01, 440, 30), _normal(355, 20), "frank", theta=1),
}
WORLDS = CANDIDATES | OTHERS


def designs(sizes: Sequence[int], worlds: Sequence[str] = ()) -> list[Design]:
    """Each of the named worlds, or of all, at each size."""
    if unknown := [name for name in worlds if name not in WORLDS]:
        raise InputError(f"there is no world {unknown[0]!r}; choose from {', '.join(WORLDS)}")
    return [
        {"world": name, "n": n, "candidate": name in CANDIDATES, **WORLDS[name]}
        for name in worlds or WORLDS
        for n in sizes
    ]
