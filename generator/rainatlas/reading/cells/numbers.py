"""Cells to numbers, whatever the decimal mark and the grouping of thousands."""

import math
import re
import unicodedata
from functools import lru_cache

_PLAIN = re.compile(r"[-+]?(\d{1,15}([.,]\d*)?|[.,]\d+)([eE][-+]?\d{1,2})?")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([ .,'’])\d{3}(\1\d{3}){0,3}((?!\1)[.,]\d*)?")
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
_SIGNS = str.maketrans("−–٫٬٠١٢٣٤٥٦٧٨٩", "--. 0123456789", "\u200b\u200e\u200f\u2060")


def tidy(text: str) -> str:
    """Without what spreadsheets and word processors add unseen."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(_SIGNS).strip()
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text.strip("'")


def doubtful_mark(text: str) -> str | None:
    """The mark of 1.234 or 1,234, which may part decimals or thousands."""
    found = _EITHER.fullmatch(tidy(text))
    return found[1] if found else None


def decimal_mark(text: str) -> str | None:
    """The decimal mark, if this number shows it beyond doubt."""
    text = tidy(text)
    if doubtful_mark(text) or math.isnan(number(text)):
        return None
    marks = re.findall("[.,]", text)
    return marks[-1] if marks and marks.count(marks[-1]) == 1 else None


@lru_cache(maxsize=1 << 14)
def number(text: str, decimal: str | None = None) -> float:
    """NaN for what is not a number. `decimal` settles 1.234, which is else a decimal number."""
    text = re.sub(r"(?<=\d) ?mm$", "", tidy(text))
    grouping = decimal is not None and doubtful_mark(text) not in (None, decimal)
    if _PLAIN.fullmatch(text) and not grouping:
        return float(text.replace(",", "."))
    if found := _GROUPED.fullmatch(text):
        return float(text.replace(found[1], "").replace(",", "."))
    return math.nan


def is_number(text: str) -> bool:
    return not math.isnan(number(text))


def whole(text: str) -> int:
    """0 unless the cell is a whole number of a calendar's size."""
    value = number(text)
    return int(value) if 0 < value < 100_000 and value == int(value) else 0


def optional(text: str) -> float | None:
    """A height or a length, with or without its unit."""
    value = number(re.sub(r"(?i)(?<=\d) ?(k?m|m[eè]tres?|msnm|ans|years)\.?$", "", text))
    return None if math.isnan(value) or value in (-999, -999.9, -9999) else value
