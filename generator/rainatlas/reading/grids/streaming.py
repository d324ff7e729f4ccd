"""Long text files, which are split only where they are asked to be."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice

import numpy as np

from rainatlas.reading import limits
from rainatlas.reading.context import Context
from rainatlas.reading.grids.aligned import is_figures
from rainatlas.reading.grids.grid import HEAD, Column, Grid, Integers, Row

LARGE = 2_000_000  # characters, from which importing pandas pays
_CHUNK = 100_000
_BATCH = 20_000
_LIGHTER = 5  # a cell costs that much less in a column than in a row


def _lines(text: str) -> Iterator[str]:
    start = 0
    while start < len(text):
        stop = text.find("\n", start + _CHUNK) + 1 or len(text)
        for line in text[start:stop].removesuffix("\n").split("\n"):
            # A comment is prose: a quotation mark in it opens nothing.
            prose = line.startswith("#") and line.count('"') % 2
            yield line.replace('"', "″") + "\n" if prose else line + "\n"
        start = stop


def _swallows_rows(row: Row) -> bool:
    """A heading may run over several lines; figures do so only after a quotation mark left open."""
    later = [line for text in row for line in text.split("\n")[1:]]
    return any(is_figures(line) and re.search(r"[,;\t|]", line) for line in later)


def records(text: str, separator: str, context: Context) -> Iterator[tuple[int, Row]]:
    """Each row with the line on which it starts."""
    reader = csv.reader(_lines(text), delimiter=separator, skipinitialspace=True)
    line = 0
    try:
        for row in reader:
            if reader.line_num > line + 1 and _swallows_rows(row):
                raise context.refusal("file.quote", line + 1)
            yield line + 1, row
            line = reader.line_num
    except csv.Error:
        raise context.refusal("file.quote", line + 1) from None


class LongGrid(Grid):
    """Holds the rows of its head, and the text of the others."""

    def __init__(self, text: str, separator: str, height: int, context: Context) -> None:
        self._text, self._height, self._context = text, height, context
        self.separator = self._mark = separator
        super().__init__([row for _, row in islice(self._each(), HEAD)])
        self._width = len(self._rows[-1])

    def _each(self) -> Iterator[tuple[int, Row]]:
        return records(self._text, self._mark, self._context)

    @cached_property
    def _body(self) -> bytes | None:
        """What follows the head, if each of its lines has the same number of plain cells."""
        start = 0
        for _ in self._rows:
            start = self._text.find("\n", start) + 1
        count = self._height - len(self._rows)
        if not count or self._text.find('"', start) >= 0 or self._text.find("\0", start) >= 0:
            return None
        if any("\n" in text for row in self._rows for text in row) or self._width < 2:
            return None
        body = self._text[start:].encode("utf-8", "replace")
        others = bytes(set(range(256)) - {ord(self._mark), ord("\n")})
        line = self._mark.encode() * (self._width - 1) + b"\n"
        return body if body.translate(None, others) == line * count else None

    @property
    def worthwhile(self) -> bool:
        return len(self._text) > LARGE or self._body is not None

    @cached_property
    def _shape(self) -> tuple[Integers, Integers]:
        """The line and the number of cells of each row."""
        if self._body is None:
            pairs = np.fromiter(((n, len(row)) for n, row in self._each()), np.dtype((np.int64, 2)))
            return pairs[:, 0], pairs[:, 1]
        widths = np.full(self._height, self._width)
        widths[: len(self._rows)] = list(map(len, self._rows))
        return np.arange(1, self._height + 1), widths

    @cached_property
    def rows(self) -> list[Row]:
        self._allow(int(self.widths().sum()))
        rest = islice(self._each(), len(self.head), None)
        return self.head + [[text.strip() for text in row] for _, row in rest]

    @cached_property
    def lines(self) -> Integers:
        return self._shape[0]

    def __len__(self) -> int:
        return len(self.lines)

    def widths(self) -> Integers:
        return self._shape[1]

    def pick(self, indices: Sequence[int]) -> list[Row]:
        if "rows" in vars(self):
            return [self.rows[index] for index in indices]
        wanted = {index for index in indices if index >= len(self.head)}
        rows = enumerate(islice(self._each(), max(wanted, default=-1) + 1))
        found = {i: [text.strip() for text in row] for i, (_, row) in rows if i in wanted}
        return [found[index] if index in wanted else self.head[index] for index in indices]

    def _allow(self, cells: int) -> None:
        if cells > limits.CELLS:
            raise self._context.refusal("limit.cells", most=limits.CELLS)

    def _below_head(self, body: bytes, indices: list[int]) -> dict[int, Column]:
        if len(self._text) <= LARGE:
            cells = body.decode().replace("\n", self._mark).split(self._mark)
            return {j: Column.of(cells[j : -1 : self._width]) for j in indices}
        import pandas as pd

        frame = pd.read_csv(
            io.BytesIO(body),
            sep=self._mark,
            header=None,
            usecols=indices,
            dtype=object,
            na_filter=False,
            skip_blank_lines=False,
        )
        pairs = {j: pd.factorize(frame.pop(j).to_numpy()) for j in indices}
        return {
            j: Column(list(map(str.strip, it.tolist())), codes) for j, (codes, it) in pairs.items()
        }

    def columns(self, indices: Sequence[int], start: int = 0) -> list[Column]:
        self._allow(len(indices) * self._height // _LIGHTER)
        if self._body is None or max(indices, default=self._width) >= self._width or start > HEAD:
            rows = (row for _, row in islice(self._each(), start, None))
            parts = [Grid([]).columns(indices)]
            while batch := list(islice(rows, _BATCH)):
                parts.append(Grid(batch).columns(indices))
            return [Column.joined(pieces) for pieces in zip(*parts, strict=True)]
        below = self._below_head(self._body, sorted(set(indices)))
        tops = super().columns(indices, start)
        return [Column.joined([top, below[j]]) for j, top in zip(indices, tops, strict=True)]
