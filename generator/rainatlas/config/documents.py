"""`[documents]`: the page of the PDF and Word files."""

from typing import Annotated, Literal

from pydantic import Field, field_validator

from rainatlas.config.base import Settings

POINTS = 72 / 25.4  # in a millimetre
_PAPERS = {"A4": (210.0, 297.0), "letter": (215.9, 279.4), "B5": (176.0, 250.0)}

Margin = Annotated[float, Field(ge=12, le=45)]


class Margins(Settings):
    """In millimetres. The running head and the page number stand inside them."""

    top: Margin = 25
    bottom: Margin = 25
    left: Margin = 25
    right: Margin = 25


class DocumentSettings(Settings):
    paper: Literal["A4", "letter", "B5"] = "A4"
    margins: Margins = Margins()
    font_size: float = Field(11, ge=9, le=14)  # points
    line_spacing: float = Field(1.1, ge=1, le=2)  # as a word processor counts it
    first_chapter: int = Field(1, ge=1)
    first_page: int = Field(1, ge=1)
    # Up to this many stations, the volume's lists detail their sections, figures and tables.
    listed_stations: int = Field(20, ge=0)
    reference_docx: str | None = None  # a Word file whose styles and page are taken over

    @field_validator("paper", mode="before")
    @classmethod
    def _in_any_case(cls, value: object) -> object:
        return {name.lower(): name for name in _PAPERS}.get(str(value).lower(), value)

    @field_validator("margins", mode="before")
    @classmethod
    def _one_for_all(cls, value: object) -> object:
        if isinstance(value, int | float):
            return dict.fromkeys(Margins.model_fields, value)
        return value

    @property
    def page_size(self) -> tuple[float, float]:
        """Width and height in millimetres."""
        return _PAPERS[self.paper]

    @property
    def text_size(self) -> tuple[float, float]:
        """The page less its margins."""
        (width, height), margins = self.page_size, self.margins
        return width - margins.left - margins.right, height - margins.top - margins.bottom
