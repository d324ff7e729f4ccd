"""The order of the volume, and the pages that it alone has."""

import datetime
from collections.abc import Sequence

from rainatlas.config import Config
from rainatlas.pages.kit import Page, PageContext
from rainatlas.pages.kit.draft import yaml_text
from rainatlas.version import __version__
from rainatlas.wording import Markdown

_OPENING = ("introduction", "study-area", "index")
_ANNEXES = ("data",)
_UNNUMBERED = ("introduction", "conclusion")


def chapter_numbers(
    general: Sequence[str], stations: Sequence[str], config: Config
) -> dict[str, str]:
    """Every chapter in the volume's order, with its number, its letter or nothing."""
    regional = [name for name in general if name not in (*_OPENING, "methods", *_ANNEXES)]
    before = [name for name in (*_OPENING, *regional, "methods") if name in general]
    numbers, following = {}, config.documents.first_chapter
    for name in (*before, *stations, "conclusion"):
        numbers[name] = "" if name in _UNNUMBERED else str(following)
        following += name not in _UNNUMBERED
    annexes = [name for name in _ANNEXES if name in general]
    return numbers | {name: chr(ord("A") + rank) for rank, name in enumerate(annexes)}


def conclusion_page(text: Markdown, context: PageContext) -> Page:
    title = context.tr("volume.conclusion")
    template = context.tr.pages.get_template("pages/volume/conclusion.qmd.j2")
    return Page("conclusion", title, template.render(title=yaml_text(title), text=Markdown(text)))


def cover_text(
    summary: Markdown, logo: str | None, today: datetime.date, context: PageContext
) -> str:
    """The title page and the summary."""
    config, tr = context.config, context.tr
    try:
        date = tr.formats.date(datetime.date.fromisoformat(config.date or ""))
    except ValueError:
        date = config.date or tr.formats.date(today, "MMMM y")
    return tr.pages.get_template("pages/volume/cover.qmd.j2").render(
        config=config,
        title=config.title or tr("common.default_title"),
        date=date,
        logo=logo and Markdown(logo),
        summary=Markdown(summary),
        version=__version__,
    )


def lists_text(context: PageContext) -> str:
    """Empty places for the contents and the lists, then the notation."""
    return context.tr.pages.get_template("pages/volume/lists.qmd.j2").render(config=context.config)
