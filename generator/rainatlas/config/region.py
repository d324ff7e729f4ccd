"""`[region]`: maps and the regional analysis."""

from rainatlas.config.base import Settings


class RegionSettings(Settings):
    pass
