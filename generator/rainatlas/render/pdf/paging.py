"""Shares a column of blocks among pages. Tables and figures float, so that pages stay full."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal

Kind = Literal["text", "heading", "figure", "table"]

# What a page may do to end level with the others.
SPACE_SHRINK, SPACE_STRETCH, PICTURE_SHRINK = 0.3, 0.6, 0.15
SMALL_GAP, LARGE_GAP = 0.15, 0.25  # of a page


@dataclass(frozen=True, eq=False)
class Block:
    kind: Kind
    height: float
    above: float = 0
    below: float = 0
    cuts: tuple[float, ...] = ()  # the depths at which a page may end
    rather_whole: bool = False  # it is cut only to spare a page a large gap
    repeated: float = 0  # the height of what tops it again after a cut
    picture: float = 0  # the part of its height that can be scaled down
    opens_page: bool = False


@dataclass(frozen=True)
class Piece:
    """The part of a block that lies between two depths."""

    block: Block
    start: float
    end: float

    @property
    def height(self) -> float:
        return self.end - self.start + (self.block.repeated if self.start else 0)

    def beginnings(self) -> list["Piece"]:
        """The shortest first, and itself last."""
        ends = [cut for cut in self.block.cuts if self.start < cut < self.end]
        return [Piece(self.block, self.start, end) for end in (*ends, self.end)]


@dataclass(frozen=True)
class Placed:
    piece: Piece
    top: float
    shrunk: float  # how much height its picture has lost


class TooTallError(ValueError):
    def __init__(self, block: Block) -> None:
        self.block = block


@dataclass
class _Sheet:
    room: float
    pieces: list[Piece] = field(default_factory=list)

    def _measure(self, more: Sequence[Piece] = ()) -> tuple[float, list[float], float]:
        """The room left, the space above each piece, and the height that can be squeezed out."""
        pieces = [*self.pieces, *more]
        spaces = [0.0] + [
            max(upper.block.below, lower.block.above) for upper, lower in pairwise(pieces)
        ]
        left = self.room - sum(spaces) - sum(piece.height for piece in pieces)
        pictures = sum(piece.block.picture for piece in pieces)
        return left, spaces, SPACE_SHRINK * sum(spaces) + PICTURE_SHRINK * pictures

    def holds(self, more: Sequence[Piece], squeezed: bool) -> bool:
        left, _, give = self._measure(more)
        return left + give * squeezed > -0.01

    def take(self, queue: deque[Piece], squeezed: bool) -> bool:
        """Takes the first piece, or else as much of it as fits. True if it took the whole."""
        piece = queue[0]
        if self.holds([piece], squeezed or piece.block.kind != "text"):
            self.pieces.append(queue.popleft())
            return True
        if piece.start or not piece.block.rather_whole:
            self.take_part(queue, squeezed)
        return False

    def take_part(self, queue: deque[Piece], squeezed: bool) -> None:
        piece = queue[0]
        for part in reversed(piece.beginnings()[:-1]):
            if self.holds([part], squeezed):
                self.pieces.append(part)
                queue[0] = Piece(piece.block, part.end, piece.end)
                return

    @property
    def gap(self) -> float:
        return self._measure()[0] / self.room

    def placed(self, last: bool) -> list[Placed]:
        left, spaces, give = self._measure()
        squeeze = -left / give if left < -0.01 else 0
        stretch = 0 if last or left < 0 else min(SPACE_STRETCH, left / (sum(spaces) or 1))
        placed, top = [], 0.0
        for piece, space in zip(self.pieces, spaces, strict=True):
            top += space * (1 + stretch - squeeze * SPACE_SHRINK)
            placed.append(Placed(piece, top, squeeze * PICTURE_SHRINK * piece.block.picture))
            top += piece.height - placed[-1].shrunk
        return placed


def _kept_together(text: deque[Piece]) -> list[Piece]:
    """Headings, and the least of what follows them that must stand on their page."""
    group: list[Piece] = []
    for piece in text:
        if piece.block.kind != "heading":
            return [*group, piece if piece.block.rather_whole else piece.beginnings()[0]]
        group.append(piece)
    return group


def _fill(sheet: _Sheet, text: deque[Piece], waiting: deque[Piece], squeezed: bool) -> None:
    """Floats keep their order among themselves. Text goes ahead of those that must wait."""
    while waiting and sheet.take(waiting, squeezed):
        pass
    if waiting and waiting[0].start:
        return
    while text:
        kind = text[0].block.kind
        if kind == "heading":
            group = _kept_together(text)
            # A section overtakes the floats of the last only to fill the page with its text.
            idle = sheet.gap < SMALL_GAP or group[-1].block.kind in ("figure", "table")
            if sheet.pieces and ((waiting and idle) or not sheet.holds(group, squeezed)):
                return
        if kind in ("text", "heading"):
            if not sheet.take(text, squeezed):
                return
        elif any(other.block.kind == kind for other in waiting):
            waiting.append(text.popleft())
        elif not sheet.take(text, squeezed):
            if text[0].start:
                waiting.appendleft(text.popleft())
                return
            waiting.append(text.popleft())


def _top_up(sheet: _Sheet, text: deque[Piece], waiting: deque[Piece], squeezed: bool) -> None:
    """As a last resort, cuts what would rather have stayed whole."""
    if table := next((piece for piece in waiting if piece.block.kind == "table"), None):
        waiting.remove(table)
        waiting.appendleft(table)
        if not table.start and not sheet.take(waiting, squeezed) and not waiting[0].start:
            sheet.take_part(waiting, squeezed)
    elif text and not waiting:
        *headings, following = _kept_together(text)
        if not following.start and sheet.holds([*headings, following.beginnings()[0]], squeezed):
            sheet.pieces += [text.popleft() for _ in headings]
            if not sheet.take(text, squeezed) and not text[0].start:
                sheet.take_part(text, squeezed)


def _share(blocks: Sequence[Block], room: float, squeezed: bool) -> list[list[Placed]]:
    text = deque(Piece(block, 0, block.height) for block in blocks)
    waiting: deque[Piece] = deque()
    pages = []
    while text or waiting:
        _fill(sheet := _Sheet(room), text, waiting, squeezed)
        if sheet.gap > LARGE_GAP:
            _top_up(sheet, text, waiting, squeezed)
        if not sheet.pieces:
            raise TooTallError((waiting or text)[0].block)
        pages.append(sheet.placed(last=not waiting and not text))
    return pages


def paginate(blocks: Sequence[Block], room: float) -> list[list[Placed]]:
    """Pages are set tight only where that saves one."""
    starts = [i for i, block in enumerate(blocks) if block.opens_page or i == 0]
    pages = []
    for start, end in pairwise([*starts, len(blocks)]):
        loose, tight = (_share(blocks[start:end], room, squeezed) for squeezed in (False, True))
        pages += tight if len(tight) < len(loose) else loose
    return pages
