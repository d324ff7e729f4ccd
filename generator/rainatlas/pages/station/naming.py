"""Names and headings that the tables and figures of a series share."""

from collections.abc import Callable, Sequence
from typing import Any

from rainatlas.pages.kit import Column
from rainatlas.series import Series
from rainatlas.wording import Translator


def part_id(series: Series, part: str) -> str:
    return f"{series.name}-{part}".replace("_", "-")


def series_name(series: Series, tr: Translator) -> str:
    """Plural, lower case, with no article."""
    return tr(f"common.series.{series.name}")


def columns(
    tr: Translator,
    topic: str = "chain",
    /,
    **content: tuple[Sequence[Any], Callable[[Any], str] | None],
) -> list[Column]:
    """Columns named by their key under `topic`.head: values, then the format of numbers."""
    return [Column(tr(f"{topic}.head.{key}"), *column) for key, column in content.items()]
