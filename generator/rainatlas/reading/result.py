"""What reading gives back: the stations, the problems, and an account of every file."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from rainatlas.errors import Problem
from rainatlas.station import Record, Station
from rainatlas.wording import Message


@dataclass(frozen=True)
class FileAccount:
    """How one file was understood. `reason` says why it was refused or passed over."""

    path: str
    status: Literal["read", "refused", "passed_over"]
    layouts: tuple[Message, ...] = ()
    encoding: str | None = None  # for a workbook, its type: xlsx, xls, ods
    units: tuple[Message, ...] = ()
    columns: tuple[str, ...] = ()  # headings as the file spells them
    sheets: tuple[str, ...] = ()
    stations: tuple[str, ...] = ()
    reason: Message | None = None


@dataclass(frozen=True)
class Reading:
    """Stations are in the order of their ids, files in the order of their paths."""

    stations: tuple[Station, ...]
    problems: tuple[Problem, ...]
    files: tuple[FileAccount, ...]


@dataclass(frozen=True)
class Coverage:
    """`first` and `last` read 1921-12-01, 1921-12, 1921 or 1921/22, and are None when undated."""

    count: int
    first: str | None
    last: str | None
    missing: float | None  # share of the steps from first to last; None for peaks
    total: float
    maximum: float | None


def label(time: np.datetime64, split_years: bool = False) -> str:
    text = str(time)
    return f"{text}/{(int(text) + 1) % 100:02d}" if split_years and text.isdigit() else text


def coverage(record: Record) -> Coverage:
    """The period of a record, its count of values and its share of missing ones."""
    count = len(record.values)
    total = round(float(record.values.sum()), 6)
    maximum = float(record.values.max()) if count else None
    if record.times is None or not count:
        return Coverage(count, None, None, None, total, maximum)
    first, last = record.times[0], record.times[-1]
    steps = int((last - first).astype(np.int64)) + 1
    missing = None if record.step == "peaks" else 1 - count / steps
    split = record.split_years
    return Coverage(count, label(first, split), label(last, split), missing, total, maximum)
