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


def aligned_grid(lines: list[str], context: Context) -> Grid:
    if sum(map(len, lines)) > 4 * limits.CELLS:
        raise context.refusal("limit.cells", most=limits.CELLS)
    lines = [_TIME.sub("T", line.expandtabs().rstrip()) for line in lines]
    lines = [
        line if re.match(r"#.*:", line) else _BRACKET.sub("\xa0", line).replace('"', " ")
        for line in lines
    ]
    marks = [
        is_figures(line) and line[:1] != "#" and not re.search(r": |=", line) for line in lines
    ]
    joined = [_THOUSANDS.sub("\\1\xa0\\2", line) for line in lines]
    if not any(
        mark and re.search(r"\d \d", line) for mark, line in zip(marks, joined, strict=True)
    ):
        lines = joined
    words = [_WORD.findall(line) for line in lines]
    counts = Counter(len(row) for mark, row in zip(marks, words, strict=True) if mark)
    if not counts:
        return Grid([[line] for line in lines])
    usual = counts.most_common(1)[0][0]
    table = [i for i, mark in enumerate(marks) if mark and len(words[i]) > 0.5 * usual]
    above = [line for line in lines[: table[0]] if line.strip()][-1:]
    spans = None
    even = len(counts) == 1 and all(len(line.split()) == usual for line in above)
    if not even and usual > 1 and max(map(len, lines)) < _WIDEST:
        spans = _spans([lines[index] for index in table], above)
    rows = []
    for line, row, mark in zip(lines, words, marks, strict=True):
        phrases = [found[0] for found in _PHRASE.finditer(line)]
        if not mark and re.search("[:=]", line):
            rows.append([line] if line.startswith("#") else phrases)
        elif line.startswith("#"):
            rows.append(line[1:].split() if len(line[1:].split()) == usual else [line])
        elif spans and (mark or len(row) != len(spans)):
            tabular = mark or len(phrases) > 1 or len(row) >= len(spans) - 1 > 8
            rows.append(_placed(line, spans) if tabular else phrases)
        else:
            rows.append(row if mark or len(row) == usual or len(row) > 11 else phrases)
    grid = Grid(rows)
    grid.separator, grid.loose = " ", spans is None
    return grid
