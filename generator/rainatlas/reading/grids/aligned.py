"""Text whose cells are parted by spaces. An empty cell shows only in the alignment."""

import re
from bisect import bisect_right
from collections import Counter

import numpy as np

from rainatlas.reading import limits
from rainatlas.reading.context import Context
from rainatlas.reading.grids.grid import Grid, Row

_WORD = re.compile(r"[^ ]+")
_PHRASE = re.compile(r"[^ ]+( [^ ]+)*")
_TIME = re.compile(r"(?<=\d) (?=\d\d?:\d\d)")
_THOUSANDS = re.compile(r"((?:^|  )\d\d?) (\d{3}(?:[.,]\d+)?)(?=  |$)")
_BRACKET = re.compile(r"(?<=[^ ]) (?=[(\[])")
_WIDEST = 40_000


def is_figures(line: str) -> bool:
    """Whether the line is a row of values rather than a title or a heading."""
    digits = len(re.findall(r"\d", line[:400]))
    return digits > 0 and digits >= 0.5 * len(re.findall(r"[^\W\d]", line[:400]))


def _gutters(lines: list[str]) -> list[tuple[int, int]]:
    """The spans between the positions that are blank in every line."""
    used = np.zeros(max(map(len, lines)) + 2, dtype=bool)
    for shape in {re.sub("[^ ]", "x", line) for line in lines}:
        used[1 : len(shape) + 1] |= np.frombuffer(shape.encode(), np.uint8) != ord(" ")
    edges = np.flatnonzero(np.diff(used)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def _placed(line: str, spans: list[tuple[int, int]]) -> Row:
    """Each word goes to the column that it overlaps most, or lies nearest to."""
    row = [""] * len(spans)
    starts = [start for start, _ in spans]
    for word in _WORD.finditer(line):
        near = bisect_right(starts, word.end())
        column = max(
            range(max(near - 3, 0), min(near + 1, len(spans))),
            key=lambda j: min(word.end(), spans[j][1]) - max(word.start(), spans[j][0]),
        )
        row[column] = f"{row[column]} {word[0]}".strip()
    return row


def _spans(rows: list[str], headings: list[str]) -> list[tuple[int, int]] | None:
    """The columns of aligned rows. A heading may add one that is empty in all of them."""
    spans = _gutters(rows)
    crowded = re.compile(r"\d +[-\d]")
    if any(crowded.search(row[start:stop]) for row in rows for start, stop in spans):
        return None
    for heading in headings:
        wider = _gutters([*rows, heading])
        if len(wider) > len(spans) and len(wider) == len(heading.split()):
            spans = wider
    return spans


def _is_row(line: str) -> bool:
    tokens = line.split()
    figures = sum(not re.search(r"[^\W\dT]", token) for token in tokens)
    return is_figures(line) and figures >= 0.3 * len(tokens) and not re.search("^#|: |=", line)


def _glued(lines: list[str]) -> list[str]:
    """With no-break spaces where a space parts no cells: before a unit, or within thousands."""
    lines = [_TIME.sub("T", line.expandtabs().rstrip()) for line in lines]
    lines = [
        line if re.match("#.*:", line) else _BRACKET.sub("\xa0", line).replace('"', " ")
        for line in lines
    ]
    grouped = [_THOUSANDS.sub("\\1\xa0\\2", line) for line in lines]
    tight = any(re.search(r"\d \d", line) and _is_row(line) for line in grouped)
    return lines if tight else grouped


def _prose(line: str, usual: int, spans: list[tuple[int, int]] | None) -> Row:
    """A title stays whole; headings go above their columns."""
    words, phrases = _WORD.findall(line), [found[0] for found in _PHRASE.finditer(line)]
    if line.startswith("#"):
        heads = len(line[1:].split()) == usual and not re.search("[:=]", line)
        return line[1:].split() if heads else [line]
    if re.search("[:=]", line):
        return phrases
    if spans and len(words) != len(spans):
        tabular = len(phrases) > 1 or len(words) >= len(spans) - 1 > 8
        return _placed(line, spans) if tabular else phrases
    return words if len(words) == usual or len(words) > 11 else phrases


def aligned_grid(lines: list[str], context: Context) -> Grid:
    if sum(map(len, lines)) > 4 * limits.CELLS:
        raise context.refusal("limit.cells", most=limits.CELLS)
    lines = _glued(lines)
    words = {index: _WORD.findall(line) for index, line in enumerate(lines) if _is_row(line)}
    if not words:
        return Grid([[line] for line in lines])
    counts = Counter(map(len, words.values()))
    usual = counts.most_common(1)[0][0]
    table = [index for index, row in words.items() if len(row) > 0.5 * usual]
    above = [line for line in lines[: table[0]] if line.strip()][-1:]
    even = len(counts) == 1 and all(len(line.split()) == usual for line in above)
    spans = None
    if not even and usual > 1 and max(map(len, lines)) < _WIDEST:
        spans = _spans([lines[index] for index in table], above)
    grid = Grid(
        [
            _prose(line, usual, spans)
            if index not in words
            else _placed(line, spans)
            if spans
            else words[index]
            for index, line in enumerate(lines)
        ]
    )
    grid.separator, grid.loose = " ", spans is None
    return grid
