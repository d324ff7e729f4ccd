"""Which station a table belongs to, when only its file, its sheet or its title tells."""

import re
import unicodedata
from dataclasses import replace
from itertools import combinations
from pathlib import PurePosixPath

import numpy as np

from rainatlas.reading.cells import words
from rainatlas.reading.cells.roles import role_of
from rainatlas.reading.context import Context, choice
from rainatlas.reading.found import Entries, Place

_SUFFIX = re.compile(r"(\.(csv|tsv|txt|dat|prn|tab|xls[xmb]?|ods|dly|hts|gz|bz2|xz|zip))+$", re.I)
_YEARS = re.compile(
    r"(?<![^\W_])(?<!\d[.,/])((?:1[789]|20)\d\d)(?: ?[-/_–] ?(\d{4}|\d\d))?(?![^\W_]|[.,/]\d)"
)
_CODE = r"[A-Za-z]{0,5}\d{3}[A-Za-z\d]*"
_BLANK_SHEET = re.compile(r"(sheet|feuil|feuille|hoja|tabelle|foglio|planilha|table|tableau) ?\d*")


def years_in(text: str) -> list[tuple[int, bool]]:
    """Each year that a text names, and whether it is written 1970/71. A period gives two."""
    found = []
    for first, second in _YEARS.findall(text):
        split = bool(second) and (int(first) + 1) % 100 == int(second) % 100
        found += [(int(first), split)] + ([(int(second), False)] if second and not split else [])
    return found


def own_words(text: str, years: bool = True) -> str:
    """The text without the words, at either end, that describe a series and not a station."""
    text = re.sub(
        r"(?i)[(\[][^)\]]*\b(mm|in|inch\w*)\b[^)\]]*[)\]]|(1/10|0[.,]1) ?mm", " ", text[:300]
    )
    text = _YEARS.sub(" ", text) if years else text
    tokens = list(re.finditer(r"[^\W_]+", text))

    def filler(token: re.Match[str]) -> bool:
        word = words.fold(token[0])
        return words.is_generic(word) or word in words.VALUE - {"h", "x"} or role_of(word) == "year"

    for end in (0, -1):
        stripped = False
        while tokens and (filler(tokens[end]) or (stripped and _link(tokens, end))):
            stripped = bool(tokens.pop(end))
    if not tokens:
        return ""
    own = text[tokens[0].start() : tokens[-1].end()]
    return own + ")" * (own.count("(") > own.count(")"))


def _link(tokens: list[re.Match[str]], end: int) -> bool:
    """`de` in `pluies de Ghrib`, but not the article of `El Kala`."""
    word = words.fold(tokens[end][0])
    return word in words.LINKS - {"el", "la", "le", "les", "l"} and (
        len(word) > 1 or len(tokens) > 1 > end + 1 or tokens[end][0] == "à"
    )


def code_and_name(text: str) -> tuple[str | None, str | None]:
    """`011405 Ghrib`, `Ghrib (011405)`, `011405` or `Ghrib`."""
    if re.fullmatch(rf"\d+|{_CODE}", text):
        return text, None
    if (found := re.fullmatch(rf"({_CODE})[-_ ]+([^\W\d_].+)", text)) and len(found[1]) > 3:
        return found[1], found[2]
    if found := re.fullmatch(rf"(.+?) *\(({_CODE})\)", text) or re.fullmatch(
        r"(\D{3,}?)[-_ ]+(\d{5,})", text
    ):
        return found[2], found[1]
    return None, text


def _without_period(text: str, entries: list[Entries]) -> str:
    """In ghrib_1990 the number is a year if the values are of that year, and else an id."""
    years = [part.stamps.year for part in entries if part.stamps is not None and len(part.lines)]
    if not years or not (named := [year for year, _ in years_in(text)]):
        return text
    first, last = min(int(y.min()) for y in years), max(int(y.max()) for y in years)
    period = len(named) > 1 or first - 1 <= named[0] <= last + 1 <= first + 12
    return _YEARS.sub(" ", text) if period else text


def _named(text: str, entries: list[Entries]) -> Place | None:
    own = own_words(_without_period(text, entries), years=False)
    if not own or _BLANK_SHEET.fullmatch(words.phrase(own)):
        return None
    code, name = code_and_name(own)
    if name and not any(map(str.isdigit, name)):
        name = re.sub(r"[_ ]+", " ", name.replace("-", " ") if name.islower() else name)
        name = name.title() if name.islower() else name
    return Place(name=name, label=code or own)


def _of_file(entries: list[Entries], context: Context) -> tuple[Place | None, Place]:
    """What the file's name says, else its folder's; and the bare name, as a last resort."""
    path = PurePosixPath(unicodedata.normalize("NFC", context.name))
    stem, *folders = (_SUFFIX.sub("", part) or part for part in reversed(path.parts))
    found = (_named(text, entries) for text in (stem, *folders[:1]))
    bare = _without_period(stem, entries).strip(" -_") or (folders[0] if folders else "station")
    return next(filter(None, found), None), Place(label=bare)


def _overlap(groups: list[list[Entries]]) -> bool:
    def times(group: list[Entries]) -> set[int]:
        stamps = [part.stamps for part in group if part.stamps is not None]
        codes = [(s.year * 100 + s.month) * 100 + s.day for s in stamps]
        return set(np.concatenate(codes).tolist()) if codes else {0}

    return any(one & other for one, other in combinations(map(times, groups[:50]), 2))


def _told_apart(entries: list[Entries]) -> list[Entries]:
    """Where nothing states the station, names in titles, then sheets, then bare titles do."""
    sheets = {
        sheet: _named(sheet, [part for part in entries if part.sheet == sheet])
        for sheet in {part.sheet for part in entries if part.sheet}
    }
    clues = (
        [part.place.name and Place(label=part.place.name) for part in entries],
        [sheets.get(part.sheet or "") for part in entries],
        [part.title and Place(name=part.title, label=part.title) for part in entries],
    )
    for rank, places in enumerate(clues):
        labels = [words.phrase(place.label or "") if place else "" for place in places]
        if len(set(labels) - {""}) < 2:
            continue
        groups = [
            [e for e, it in zip(entries, labels, strict=True) if it == one] for one in set(labels)
        ]
        if rank < 2 or _overlap(groups):
            return [
                replace(part, place=part.place.over(place)) if place and not _known(part) else part
                for part, place in zip(entries, places, strict=True)
            ]
    return entries


def _known(part: Entries) -> bool:
    return bool(part.place.code or part.place.label)


def identity(place: Place) -> str:
    return place.code or words.phrase(place.label or "") or place.label or ""


def name_stations(entries: list[Entries], context: Context) -> list[Entries]:
    """The same entries, each with a code or a label."""
    if not all(map(_known, entries)):
        entries = _told_apart(entries)
    stated = {identity(part.place): part.place for part in entries if _known(part)}
    named, bare = _of_file(entries, context)
    sheets = {part.sheet for part in entries}
    if named is None and len(sheets) == 1 and (sheet := sheets.pop()):
        named = _named(sheet, entries)
    titled = next((Place(label=part.place.name) for part in entries if part.place.name), None)
    default = named or titled or bare
    settings = context.settings
    forced = Place(code=settings.id, name=settings.name)
    if len(stated) > 1:
        if forced != Place():
            raise context.refusal("place.several", count=len(stated))
        return [replace(e, place=e.place if _known(e) else e.place.over(default)) for e in entries]
    if not stated and not named and not titled and default.label == "station" and not settings.id:
        context.report("note", "place.unnamed", None, choice("id", "station"))
    own = next(iter(stated.values()), Place())
    if named and named.label and code_and_name(named.label)[0]:
        forced = forced.over(Place(label=named.label))
    # The name in a file's name is that of its station only if the station is the file's.
    if own.label or (own.code and own.code.lstrip("0") != (default.label or "").lstrip("0")):
        default = Place()
    return [replace(e, place=forced.over(e.place).over(own).over(default)) for e in entries]
