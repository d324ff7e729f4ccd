"""Finds the notes, and the page that each belongs to."""

import re
import unicodedata
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import Path

from rainatlas.errors import Problem, ReadError
from rainatlas.pages.kit import Note
from rainatlas.project import decoded, project_file
from rainatlas.wording import Message

NOTES = "notes"
NOTE_PAGES = ("introduction", "study-area")
_OTHER_NAMES = {"zone-d-etude": "study-area"}
_HEAD = re.compile(r"---\n((?:[\w-]+ *:.*\n)+)---(?:\n|$)")


@dataclass(frozen=True)
class Notes:
    pages: Mapping[str, Note]  # in the order of NOTE_PAGES
    stations: Mapping[str, Note]
    problems: tuple[Problem, ...]


def read_notes(folder: Path, station_ids: Collection[str]) -> Notes:
    """A note that cannot be used is reported, and never stops the others."""
    found: dict[tuple[bool, str], Note] = {}
    problems: list[Problem] = []
    for path in sorted((folder / NOTES).rglob("*")):
        if not _is_note(path):
            continue
        name = path.relative_to(folder).as_posix()
        try:
            head, text = _split(decoded(project_file(folder, name), name))
            is_page, owner = target = _owner(head.get("station"), path.stem, station_ids, name)
            if target in found:
                raise ReadError(Problem("warning", Message("notes.twice", {"of": owner}), name))
        except ReadError as error:
            problems.append(error.problem)
            continue
        from rainatlas.notes.rewriting import rewrite  # most atlases need no Markdown parser

        found[target], remarks = rewrite(text, folder, name, is_page, head.get("title"))
        problems += remarks
    return Notes(
        pages={page: found[True, page] for page in NOTE_PAGES if (True, page) in found},
        stations={owner: note for (is_page, owner), note in found.items() if not is_page},
        problems=tuple(problems),
    )


def _is_note(path: Path) -> bool:
    # Notepad adds .txt to the name that was typed.
    is_text = path.suffix.lower() in (".md", ".markdown", ".qmd", ".txt")
    return is_text and path.stem.lower() != "readme" and path.name[0] not in ".~"


def _split(text: str) -> tuple[dict[str, str], str]:
    """`key: value` lines between two `---`. They leave blank lines, so that numbering holds."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if not (head := _HEAD.match(text)):
        return {}, text
    pairs = (line.partition(":") for line in head[1].splitlines())
    keys = {key.strip().lower(): value.strip().strip("\"'") for key, _, value in pairs}
    return keys, "\n" * head[0].count("\n") + text[head.end() :]


def _folded(name: str) -> str:
    letters = unicodedata.normalize("NFKD", name).casefold()
    letters = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return "-".join(re.findall(r"[^\W_]+", letters))


def _owner(stated: str | None, stem: str, ids: Collection[str], file: str) -> tuple[bool, str]:
    """Whether the note is a page of its own, and the name of that page or the station's id."""
    name = stated or stem.removesuffix(".md")
    folded = _folded(name)
    if not stated and (page := _OTHER_NAMES.get(folded, folded)) in NOTE_PAGES:
        return True, page
    matches = [name] if name in ids else [id_ for id_ in ids if _folded(id_) == folded]
    if len(matches) != 1:
        raise ReadError(Problem("warning", Message("notes.no_owner", {"name": name}), file))
    return False, matches[0]
