"""The home page, the regional chapters and the downloads."""

from rainatlas.pages.region.contents import (
    region_files,
    region_page,
    region_page_names,
    region_page_title,
    region_pages,
    summary,
)

__all__ = [
    "region_files",
    "region_page",
    "region_page_names",
    "region_page_title",
    "region_pages",
    "summary",
]
