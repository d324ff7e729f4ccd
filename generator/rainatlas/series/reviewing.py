"""A station's series, checked against its neighbours and completed from them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from rainatlas.config import Config
from rainatlas.series.deriving import derive
from rainatlas.series.double_mass import DoubleMass, double_mass
from rainatlas.series.filling import Filling, reconstruct, with_estimates
from rainatlas.series.flags import (
    Flag,
    dry_months,
    isolated_days,
    repeated_values,
    watched_share,
    witnesses,
)
from rainatlas.series.model import StationSeries
from rainatlas.series.neighbours import Neighbour, distance
from rainatlas.station import Station


@dataclass(frozen=True, eq=False)
class Review:
    derived: StationSeries  # holds reconstructed values only with `fill_gaps = true`
    neighbours: tuple[Neighbour, ...]
    witnesses: tuple[Neighbour, ...]  # those close enough to vouch for a day or a month
    watched: float  # share of the months with a reading that enough of those also measured
    flags: tuple[Flag, ...]
    double_mass: DoubleMass | None
    fillings: Mapping[str, Filling]


def review(station: Station, neighbours: Sequence[Station], config: Config) -> Review:
    """Neighbours are taken as observed, less their own exclusions: no estimate fills another."""
    own = derive(station, config)
    others = tuple(Neighbour(derive(n, config), distance(station, n)) for n in neighbours)
    close = witnesses(own.months, others)
    annual = own.series.get("annual")
    flags: list[Flag] = []
    if own.days is not None:
        flags += isolated_days(own.days, own.series["annual_maxima"], close)
    if own.months is not None:
        flags += dry_months(own.months, close)
    flags += repeated_values(own.days, own.months, annual)
    fillings = reconstruct(own, others, config.series)
    return Review(
        derived=with_estimates(own, fillings) if config.fill_gaps else own,
        neighbours=others,
        witnesses=tuple(close),
        watched=watched_share(own.months, close),
        flags=tuple(flags),
        double_mass=None if annual is None else double_mass(annual, others, config.seed),
        fillings=fillings,
    )
