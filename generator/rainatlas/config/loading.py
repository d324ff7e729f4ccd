"""Finds and reads atlas.toml."""

import tomllib
from pathlib import Path

from rainatlas.config.atlas import Config

CONFIG_NAME = "atlas.toml"


def load_config(path: Path, config: Config | str | Path | None = None) -> Config:
    """The settings for a stations folder, or for one file in it."""
    if isinstance(config, Config):
        return config
    file = Path(config) if config else (path if path.is_dir() else path.parent) / CONFIG_NAME
    return (
        Config.model_validate(tomllib.loads(file.read_text("utf-8"))) if file.exists() else Config()
    )
