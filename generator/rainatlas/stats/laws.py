"""The registry of laws. A new law is one line here, and its words in locales/*/laws.toml."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from rainatlas.stats import families
from rainatlas.stats.arrays import Array, floats, quiet
from rainatlas.stats.families import Family, Parameters
from rainatlas.stats.families.base import off_zero
from rainatlas.stats.frequencies import Paper
from rainatlas.stats.matching import match

Naming = Callable[[float, float, float], dict[str, float]]


@dataclass(frozen=True, eq=False)
class Law:
    """The depths, taken to `scale`, follow the family. The first of `methods` is the default."""

    family: Family
    methods: tuple[str, ...]
    paper: Paper
    naming: Naming  # from location, scale and shape to the parameters that the field quotes
    scale: str = "linear"
    takes_threshold: bool = False
    least_shape: float = -math.inf
    variants: Mapping[str, "Law"] = field(default_factory=dict)  # for a method on another scale

    @property
    def positive(self) -> bool:
        """Whether the law is for values above zero, so that zeros must be counted apart."""
        return self.scale != "linear" or self.family.anchored

    def transform(self, depths: Array) -> Array:
        if self.scale == "linear":
            return depths
        return floats(np.log(depths) if self.scale == "log" else np.sqrt(depths))

    def restore(self, values: Array) -> Array:
        """Back to depths, which are never below zero."""
        if self.scale == "log":
            return floats(np.exp(values))
        return floats(np.maximum(values, 0) ** (2 if self.scale == "sqrt" else 1))

    def log_slope(self, depths: Array) -> Array:
        """The logarithm of the derivative of `transform`."""
        if self.scale == "linear":
            return np.zeros_like(depths)
        return floats(-np.log(depths if self.scale == "log" else 2 * np.sqrt(depths)))

    def named(self, parameters: Parameters) -> dict[str, float]:
        return self.naming(*map(float, parameters))

    def from_lmoments(self, l1: Array, l2: Array, t3: Array) -> Parameters:
        """NaN where the law has no such L-skewness."""
        return match(self.family, [l1, l2, t3])

    @quiet
    def ppf(self, p: Array, parameters: Parameters) -> Array:
        """On the law's own scale, and not held above zero."""
        location, scale, shape = parameters
        return floats(location + scale * self.family.ppf(p, floats(shape)))

    @quiet
    def tau4(self, t3: Array) -> Array:
        """The L-kurtosis that goes with an L-skewness."""
        shape = self.from_lmoments(np.zeros_like(t3), np.ones_like(t3), t3).shape
        return self.family.lmoments(floats(shape), 4)[3]


def _names(*names: str) -> Naming:
    return lambda *values: dict(zip(names, values, strict=False))


def _direct(_: float, median: float, sd: float) -> dict[str, float]:
    return {"mean_log": math.log(median), "sd_log": sd}


def _galton(location: float, scale: float, shape: float) -> dict[str, float]:
    s = float(off_zero(floats(shape)))
    bound = {"lower_bound" if s > 0 else "upper_bound": location - scale / s}
    return bound | {"mean_log": math.log(scale / abs(s)), "sd_log": abs(s)}


def _gamma(_: float, mean: float, cv: float) -> dict[str, float]:
    return {"shape": cv**-2, "scale": mean * cv**2}


def _decimal(mean: float, sd: float, skewness: float) -> dict[str, float]:
    ten = math.log(10)
    return {"mean_log10": mean / ten, "sd_log10": sd / ten, "skewness_log10": skewness}


def _goodrich(location: float, scale: float, shape: float) -> dict[str, float]:
    return {"location": location - scale / shape, "scale": scale / shape, "shape": 1 / shape}


_HENRY, _LOG_HENRY = Paper("normal"), Paper("normal", "log")
_GUMBEL_PAPER, _PEAKS_PAPER = Paper("gumbel"), Paper("exponential")
_MOMENTS_FIRST = ("moments", "lmoments", "likelihood")
_LMOMENTS_FIRST = ("lmoments", "moments", "likelihood")
_GUMBEL_METHODS = (*_MOMENTS_FIRST, "least_squares", "finite_sample")
_USUAL = _names("location", "scale", "shape")

LAWS: Mapping[str, Law] = {
    "normal": Law(families.NORMAL, _MOMENTS_FIRST, _HENRY, _names("mean", "sd")),
    "root_normal": Law(
        families.NORMAL,
        ("moments",),
        Paper("normal", "sqrt"),
        _names("mean_root", "sd_root"),
        "sqrt",
    ),
    "lognormal": Law(
        families.NORMAL,
        ("moments", "direct_moments", "lmoments", "likelihood"),
        _LOG_HENRY,
        _names("mean_log", "sd_log"),
        "log",
        variants={"direct_moments": Law(families.LOGNORMAL, ("moments",), _LOG_HENRY, _direct)},
    ),
    "lognormal3": Law(families.GALTON, ("lmoments", "moments"), _HENRY, _galton),
    "gamma": Law(families.GAMMA, _LMOMENTS_FIRST, Paper("normal", "sqrt"), _gamma),
    "pearson3": Law(families.PEARSON, _LMOMENTS_FIRST, _HENRY, _names("mean", "sd", "skewness")),
    "log_pearson3": Law(families.PEARSON, _LMOMENTS_FIRST, _LOG_HENRY, _decimal, "log"),
    "goodrich": Law(families.WEIBULL, ("lmoments", "moments"), _HENRY, _goodrich, least_shape=1e-4),
    "gumbel": Law(families.GUMBEL, _GUMBEL_METHODS, _GUMBEL_PAPER, _names("location", "scale")),
    "frechet": Law(
        families.GUMBEL,
        _GUMBEL_METHODS,
        Paper("gumbel", "log"),
        _names("location_log", "scale_log"),
        "log",
    ),
    "gev": Law(families.GEV, ("lmoments", "likelihood"), _GUMBEL_PAPER, _USUAL),
    "exponential": Law(
        families.EXPONENTIAL,
        ("likelihood", "moments", "lmoments"),
        _PEAKS_PAPER,
        _names("location", "scale"),
        takes_threshold=True,
    ),
    "pareto": Law(
        families.PARETO, ("lmoments", "likelihood"), _PEAKS_PAPER, _USUAL, takes_threshold=True
    ),
    "logistic": Law(families.LOGISTIC, ("lmoments",), _GUMBEL_PAPER, _USUAL),
}

DEFAULT_LAWS: Mapping[str, tuple[str, ...]] = {
    "totals": ("normal", "root_normal", "lognormal", "gumbel", "pearson3"),
    "maxima": ("gumbel", "gev", "lognormal", "log_pearson3"),
    "peaks": ("exponential", "pareto"),
    "months": ("normal", "root_normal", "lognormal", "gamma"),
}
