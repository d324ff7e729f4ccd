"""Text to a grid: finds the separator, and splits a large file only where it is asked to."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice, takewhile

import numpy as np

from rainatlas.reading import limits
from rainatlas.reading.context import Context
from rainatlas.reading.grids.aligned import aligned_grid, is_figures
from rainatlas.reading.grids.grid import HEAD, Column, Grid, Integers, Row

LARGE = 2_000_000  # characters, from which importing pandas pays
_SAMPLE = 200_000
_SPACED = re.compile(r"[^\s,]+(,\d+)?(\s+([^\s,:]+|-?\d+,\d+))+")
_DECIMAL = re.compile(r"-?\d{1,3}([ .\xa0\u202f]\d{3})?(,\d+)?|\d{4}(,\d)?")
# A spreadsheet that did not split the lines of a file saves each as one cell.
_QUOTED_WHOLE = re.compile(r'"(?:[^"]|"")*"')
_COMMENT = re.compile(r"#\s*[\w ]+[:=]")
_YEAR_FIRST = re.compile(r"(1[789]|20)\d\d,")


def _separator(lines: list[str]) -> str | None:
    """None when spaces part the cells, or nothing does."""
    if declared := re.fullmatch(r'"?sep=(.)"?', lines[0].strip(" ")):
        return declared[1] if declared[1] in ";,\t|" else None
    lines = [line for line in lines if line.strip() and not line.startswith("#")]
    figures = [line for line in lines if is_figures(line)]
    rows = figures if len(figures) > 0.3 * len(lines) else lines
    bare = [re.sub(r'"[^"]*"', "q", line) for line in rows]
    for mark in ";|\t":
        if sum(mark in line for line in bare) > 0.5 * len(bare):
            return mark
    counts = Counter(line.count(",") for line in bare)
    if not bare or counts[0] == len(bare):
        return None
    usual = counts.most_common(1)[0][0]
    words = [line for line in lines[:50] if not is_figures(line)]
    if usual and any(
        len(cells := line.split(",")) == usual + 1 and not any(c.startswith(" ") for c in cells)
        for line in words[-1:]
    ):
        return ","
    with_comma = [line.strip() for line in bare if "," in line]
    if sum(bool(_SPACED.fullmatch(line)) for line in with_comma) > 0.8 * len(with_comma):
        return None
    decimals = all(_DECIMAL.fullmatch(line) for line in with_comma if line[0].isdigit())
    if decimals and not all(map(_YEAR_FIRST.match, with_comma)) and figures:
        return None if all(line.count(",") < 2 for line in figures) else ","
    return "," if usual or counts[0] < 0.9 * len(bare) else None


def _records(text: str, separator: str, context: Context) -> Iterator[tuple[int, Row]]:
    """Each row with the line on which it starts."""
    reader = csv.reader(_lines(text), delimiter=separator, skipinitialspace=True)
    line = 0
    try:
        for row in reader:
            if reader.line_num > line + 1 and is_figures("".join(row).rsplit("\n", 2)[-2:][0]):
                _check_quotes(row, line + 1, context)
            yield line + 1, row
            line = reader.line_num
    except csv.Error:
        raise context.refusal("file.quote", line + 1) from None


def _check_quotes(row: Row, line: int, context: Context) -> None:
    """A quotation mark left open swallows the rows after it."""
    swallowed = [part for text in row for part in text.split("\n")[1:]]
    if any(is_figures(part) and re.search(r"[,;\t|]", part) for part in swallowed):
        raise context.refusal("file.quote", line)


def _lines(text: str) -> Iterator[str]:
    start = 0
    while start < len(text):
        stop = text.find("\n", start + _SAMPLE) + 1 or len(text)
        for line in text[start:stop].removesuffix("\n").split("\n"):
            # A comment is prose: a quotation mark in it opens nothing.
            yield (
                line.replace('"', "″") if line.count('"') % 2 and line[0] == "#" else line
            ) + "\n"
        start = stop


class LargeGrid(Grid):
    large = True

    def __init__(self, text: str, separator: str, height: int, context: Context) -> None:
        self._text, self._height, self._context = text, height, context
        self.separator = self._mark = separator
        super().__init__([row for _, row in islice(self._each(), HEAD)])

    def _each(self) -> Iterator[tuple[int, Row]]:
        return _records(self._text, self._mark, self._context)

    @cached_property
    def _body(self) -> bytes | None:
        """What follows the head, if each of its lines has the same plain cells."""
        if '"' in self._text or "\0" in self._text:
            return None
        start = 0
        for _ in self._rows:
            start = self._text.find("\n", start) + 1
        body = self._text[start:].encode("utf-8", "replace")
        others = bytes(set(range(256)) - {ord(self._mark), ord("\n")})
        line = self._mark.encode() * (len(self._rows[-1]) - 1) + b"\n"
        count = self._height - len(self._rows)
        return body if count and body.translate(None, others) == line * count else None

    @cached_property
    def _shape(self) -> tuple[Integers, Integers]:
        """The line and the number of cells of each row."""
        if self._body is None:
            pairs = np.fromiter(((n, len(row)) for n, row in self._each()), np.dtype((np.int64, 2)))
            return pairs[:, 0], pairs[:, 1]
        widths = np.full(self._height, len(self._rows[-1]))
        widths[: len(self._rows)] = list(map(len, self._rows))
        return np.arange(1, self._height + 1), widths

    @cached_property
    def rows(self) -> list[Row]:
        self._allow(int(self.widths().sum()))
        return [[cell.strip() for cell in row] for _, row in self._each()]

    @cached_property
    def lines(self) -> Integers:
        return self._shape[0]

    def __len__(self) -> int:
        return len(self.lines)

    def widths(self) -> Integers:
        return self._shape[1]

    def row(self, index: int) -> Row:
        return self.head[index] if index < len(self.head) else self.rows[index]

    def pick(self, indices: Sequence[int]) -> list[Row]:
        if "rows" in vars(self):
            return [self.rows[index] for index in indices]
        wanted = set(indices)
        rows = enumerate(islice(self._each(), max(wanted, default=-1) + 1))
        found = {index: row for index, (_, row) in rows if index in wanted}
        return [[cell.strip() for cell in found[index]] for index in indices]

    def _allow(self, cells: int) -> None:
        if cells > limits.CELLS:
            raise self._context.refusal("limit.cells", most=limits.CELLS)

    def columns(self, indices: Sequence[int], start: int = 0) -> list[Column]:
        if self._body is None or max(indices, default=0) >= len(self._rows[-1]) or start > HEAD:
            rows = (row for _, row in islice(self._each(), start, None))
            parts = []
            while batch := list(islice(rows, 20_000)):
                parts.append(Grid(batch).columns(indices))
            return [Column.joined(pieces) for pieces in zip(*parts, strict=True)]
        import pandas as pd

        frame = pd.read_csv(
            io.BytesIO(self._body),
            sep=self._mark,
            header=None,
            usecols=sorted(set(indices)),
            dtype=object,
            na_filter=False,
            skip_blank_lines=False,
        )
        columns = []
        for index, top in zip(indices, super().columns(indices, start), strict=True):
            codes, distinct = pd.factorize(frame.pop(index).to_numpy())
            texts = top.texts + list(map(str.strip, distinct.tolist()))
            codes += len(top.texts)
            columns.append(Column(texts, np.concatenate([top.codes, codes])))
        return columns


def text_grid(text: str, context: Context) -> Grid:
    if not text.endswith("\n") or text.endswith("\n\n"):
        text = text.rstrip("\n") + "\n"
    height = text.count("\n")
    if height > limits.ROWS:
        raise context.refusal("limit.rows", most=limits.ROWS)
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
        return aligned_grid(text.split("\n")[:-1], context)
    grid: Grid
    if len(text) > LARGE and height > HEAD:
        grid = LargeGrid(text, separator, height, context)
    elif '"' in text:
        numbers, rows = zip(*_records(text, separator, context), strict=True)
        grid = Grid(list(rows), numbers)
    else:
        grid = Grid([line.split(separator) for line in text.split("\n")[:-1]])
    grid.separator = separator
    for index, line in enumerate(
        takewhile(lambda line: not is_figures(line) or line[0] == "#", sample)
    ):
        if _COMMENT.match(line) and grid.row(index)[:1] == [line.split(separator)[0].strip()]:
            grid.keep_whole(index, line.rstrip(separator + " "))
    return grid
