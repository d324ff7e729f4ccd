"""The website: its shared files, and each page's HTML, by Quarto or by Pandoc alone.

Both renderers fill the same page template through the same filter, so one stylesheet and one
script serve both.
"""

from rainatlas.render.web.assets import asset_files
from rainatlas.render.web.builtin import page_html
from rainatlas.render.web.libraries import library_files
from rainatlas.render.web.project import project_files
from rainatlas.render.web.quarto import Quarto, find_quarto, quarto_html
from rainatlas.render.web.site import Entry, Site

__all__ = [
    "Entry",
    "Quarto",
    "Site",
    "asset_files",
    "find_quarto",
    "library_files",
    "page_html",
    "project_files",
    "quarto_html",
]
