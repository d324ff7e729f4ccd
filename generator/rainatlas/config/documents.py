"""`[documents]`: the page of the PDF and Word files."""

from rainatlas.config.base import Settings


class DocumentSettings(Settings):
    first_chapter: int = 1
