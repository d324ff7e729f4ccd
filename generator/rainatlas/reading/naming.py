"""The parts of a name: the station's own words, its code, and the years that it mentions."""

import re

from rainatlas.reading.cells import words
from rainatlas.reading.cells.roles import role_of

_YEARS = re.compile(
    r"(?<![^\W_])(?<!\d[.,/])((?:1[789]|20)\d\d)(?: ?[-/_–] ?(\d{4}|\d\d)(?:-\d\d)?)?"
    r"(?![^\W_]|[.,/]\d)"
)
_UNIT = re.compile(r"(?i)[(\[][^)\]]*\b(mm|in|inch\w*)\b[^)\]]*[)\]]|(1/10|0[.,]1) ?mm")
_CODE = r"[A-Za-z]{0,5}\d{3}[A-Za-z\d]*"
_PREPOSITIONS = words.LINKS - {"el", "la", "le", "les", "l", "a", "y"}


def years_in(text: str) -> list[tuple[int, bool]]:
    """Each year that a text names, and whether it is written 1970/71. A period gives two."""
    found = []
    for first, second in _YEARS.findall(text):
        split = bool(second) and (int(first) + 1) % 100 == int(second) % 100
        found += [(int(first), split)] + ([(int(second), False)] if second and not split else [])
    return found


def without_years(text: str) -> str:
    return _YEARS.sub(" ", text)


def _describes(word: str) -> bool:
    return words.is_generic(word) or word in words.VALUE - {"h", "x"} or role_of(word) == "year"


def own_words(text: str, years: bool = True) -> str:
    """The text without the words, at either end, that describe a series and not a station."""
    text = _UNIT.sub(" ", without_years(text[:300]) if years else text[:300])
    tokens = list(re.finditer(r"[^\W_]+", text))
    for end in (0, -1):
        stripped = False
        while tokens:
            word = tokens[end][0]
            # `de` goes with `pluies` in `pluies de Ghrib`, but `El Kala` keeps its article.
            link = stripped and (word.lower() in _PREPOSITIONS or word == "à")
            if not link and not _describes(words.fold(word)):
                break
            stripped = bool(tokens.pop(end))
    if not tokens:
        return ""
    own = text[tokens[0].start() : tokens[-1].end()]
    return own + ")" * (own.count("(") > own.count(")"))


def bare_year(text: str) -> str:
    """`P 1970` as `1970`. Any other text stays as it is."""
    found = _YEARS.search(text[:60])
    plain = found and not own_words(text) and not words.says_maxima(text)
    return found[0] if found and plain and len(found[0]) < 10 else text


def code_and_name(text: str) -> tuple[str | None, str | None]:
    """`011405 Ghrib`, `Ghrib (011405)`, `011405` or `Ghrib`."""
    if re.fullmatch(rf"\d+|{_CODE}", text):
        return text, None
    if (found := re.fullmatch(rf"({_CODE})[-_ ]+([^\W\d_].+)", text)) and len(found[1]) > 3:
        return found[1], found[2]
    found = re.fullmatch(rf"(.+?) *\(({_CODE})\)", text)
    found = found or re.fullmatch(r"(\D{3,}?)[-_ ]+(\d{5,7})", text)
    return (found[2], found[1]) if found else (None, text)
