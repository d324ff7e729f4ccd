"""What every table of atlas.toml has in common."""

from pydantic import BaseModel, ConfigDict


class Settings(BaseModel):
    # A misspelt key must be refused, or the user would believe that it took effect.
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)
