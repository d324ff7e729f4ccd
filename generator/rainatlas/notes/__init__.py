"""The author's own words: Markdown under `notes/` in the stations folder."""

from rainatlas.notes.folder import NOTE_PAGES, NOTES, Notes, read_notes

__all__ = ["NOTES", "NOTE_PAGES", "Notes", "read_notes"]
