"""`[series]`: how days become months, years, maxima and peaks."""

from rainatlas.config.base import Settings


class SeriesSettings(Settings):
    pass
