"""The parts that every page is made of: tables, figures, links and the page itself."""

from rainatlas.pages.kit.draft import Draft
from rainatlas.pages.kit.page import Drawing, Figure, Link, Note, Page, PageContext, Place
from rainatlas.pages.kit.table import Cell, Column, Table

__all__ = [
    "Cell",
    "Column",
    "Draft",
    "Drawing",
    "Figure",
    "Link",
    "Note",
    "Page",
    "PageContext",
    "Place",
    "Table",
]
