"""Text to a grid, once its separator is found."""

import re
from collections import Counter
from itertools import islice, takewhile

import numpy as np

from rainatlas.reading import limits
from rainatlas.reading.context import Context
from rainatlas.reading.grids.aligned import aligned_grid, is_figures
from rainatlas.reading.grids.grid import HEAD, Grid
from rainatlas.reading.grids.splitting import chunks
from rainatlas.reading.grids.streaming import LongGrid, records

LARGE = 2_000_000  # characters, from which rows are not all held at once
_SAMPLE = 200_000
_SPACED = re.compile(r"[^\s,]+(,\d+)?(\s+([^\s,]+|-?[\d\xa0\u202f]+,\d+))+")
_DECIMAL = re.compile(r"-?\d{1,3}([ .\xa0\u202f]\d{3})?(,\d+)?|\d{4}(,\d)?")
# A spreadsheet that did not split the lines of a file saves each as one cell.
_QUOTED_WHOLE = re.compile(r'"(?:[^"]|"")*"')
_COMMENT = re.compile(r"#\s*[\w ]+[:=]")
_YEAR_FIRST = re.compile(r"(1[789]|20)\d\d,")


def _commas_part_cells(rows: list[str], headings: list[str]) -> bool:
    """They may as well be decimal commas, in one column or between spaces."""
    usual = Counter(line.count(",") for line in rows).most_common(1)[0][0]
    with_comma = [line.strip()[:2000] for line in rows if "," in line]
    if not usual and len(with_comma) <= 0.3 * len(rows):
        return False
    if usual and any(line.count(",") == usual and ", " not in line for line in headings[-1:]):
        return True
    if sum(bool(_SPACED.fullmatch(line)) for line in with_comma) > 0.8 * len(with_comma):
        return False
    single = sum(bool(_DECIMAL.fullmatch(line)) for line in with_comma) > 0.8 * len(with_comma)
    return not single or all(map(_YEAR_FIRST.match, with_comma))


def _separator(lines: list[str]) -> str | None:
    """None when spaces part the cells, or nothing does."""
    if declared := re.fullmatch(r'"?sep=([;,\t|])"?', lines[0].strip(" ")):
        return declared[1]
    lines = [line for line in lines if line.strip() and not line.startswith("#")]
    lines = lines[:60] + lines[60::6]
    figures = list(filter(is_figures, lines))
    rows = figures if len(figures) > 0.3 * len(lines) else lines
    rows = [re.sub(r'"[^"]*"', "q", line) for line in rows]
    for mark in ";|\t":
        if sum(mark in line for line in rows) > 0.5 * len(rows):
            return mark
    headings = list(takewhile(lambda line: not is_figures(line), lines))
    return "," if rows and _commas_part_cells(rows, headings) else None


def _split(text: str, separator: str, long: bool, context: Context) -> Grid:
    if long and ((grid := LongGrid(text, separator, context)).plain or len(text) > LARGE):
        return grid
    if '"' in text:
        lines, rows = zip(*records(text, separator, context), strict=True)
        return Grid(list(rows), lines)
    return Grid([line.split(separator) for line in text.split("\n")[:-1]])


def _check_size(text: str, context: Context) -> None:
    for at in range(0, len(text) - limits.LINE_CHARACTERS, limits.LINE_CHARACTERS):
        if text.find("\n", at, at + limits.LINE_CHARACTERS) < 0:
            line = text.count("\n", 0, at) + 1
            raise context.refusal("limit.columns", line, most=limits.COLUMNS)
    if len(text) > limits.ROWS:
        blocks = (
            np.frombuffer(chunk.encode("utf-8", "replace"), np.uint8) for chunk in chunks(text)
        )
        if sum(np.count_nonzero(block == ord("\n")) for block in blocks) > limits.ROWS:
            raise context.refusal("limit.rows", most=limits.ROWS)


def text_grid(text: str, context: Context) -> Grid:
    if not text.endswith("\n") or text.endswith("\n\n"):
        text = text.rstrip("\n") + "\n"
    _check_size(text, context)
    sample = text[:_SAMPLE].split("\n", HEAD)[:HEAD]
    if sum(bool(_QUOTED_WHOLE.fullmatch(line)) for line in sample) > 0.8 * sum(map(bool, sample)):
        lines = (re.sub(r'^"(.*)"$', r"\1", line).replace('""', '"') for line in text.split("\n"))
        text = "\n".join(lines)
        sample = text[:_SAMPLE].split("\n", HEAD)[:HEAD]
    separator = _separator(sample)
    widths = [line.count(separator) if separator else len(line.split()) for line in sample]
    if max(widths) >= limits.COLUMNS:
        raise context.refusal("limit.columns", widths.index(max(widths)) + 1, most=limits.COLUMNS)
    if separator is None:
        return aligned_grid(text, context)
    long = len(list(islice(records(text, separator, context), HEAD + 1))) > HEAD
    grid = _split(text, separator, long, context)
    grid.separator = separator
    for index, line in enumerate(
        takewhile(lambda line: not is_figures(line) or line[0] == "#", sample)
    ):
        if _COMMENT.match(line) and not "".join(sample[:index]).count('"') % 2:
            grid.keep_whole(index, line.rstrip(separator + " "))
    return grid
