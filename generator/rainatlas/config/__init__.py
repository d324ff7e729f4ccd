"""atlas.toml as a validated, frozen model."""

from rainatlas.config.atlas import Config
from rainatlas.config.loading import CONFIG_NAME, load_config

__all__ = ["CONFIG_NAME", "Config", "load_config"]
