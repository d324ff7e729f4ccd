"""Stations done and time left: a bar on a terminal, plain lines in CI or in a log."""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from rainatlas.wording import Translator

LINE_SECONDS = 30  # at most between two plain lines, so that CI sees a sign of life
_TRUSTED_SHARE = 0.03  # of the work, before its pace says anything about the rest


class Progress:
    """Counts, and shows nothing."""

    def __init__(self, tr: Translator) -> None:
        self._tr = tr
        self._stations: int | None = None
        self._finished = 0
        self._total = self._done = self._computed = 0.0
        self._started = time.monotonic()

    def expect(self, stations: int, cost: float) -> None:
        self._stations, self._total, self._started = stations, cost, time.monotonic()
        self._show()

    def advance(self, cost: float, computed: bool) -> None:
        self._done += cost
        self._computed += cost * computed
        self._show()

    def finish_station(self) -> None:
        self._finished += 1
        self._show()

    def say(self, text: str) -> None:
        """A line that stays."""

    def _show(self) -> None:
        pass

    def _share(self) -> float:
        return min(1.0, self._done / self._total) if self._total else 0.0

    def _text(self) -> str:
        if self._stations is None:
            return self._tr("build.progress.reading")
        text = self._tr("build.progress.stations", done=self._finished, count=self._stations)
        left = self._total - self._done
        # What came from the cache took no time, and must not count towards the pace.
        if left <= 0 or self._computed < _TRUSTED_SHARE * (left + self._computed):
            return text
        seconds = max(1, round((time.monotonic() - self._started) * left / self._computed))
        return self._tr("build.progress.left", stations=text, time=duration(seconds, self._tr))


class _Lines(Progress):
    def __init__(self, tr: Translator) -> None:
        super().__init__(tr)
        self._shown = time.monotonic()
        self._counted = 0

    def say(self, text: str) -> None:
        print(text, file=sys.stderr, flush=True)

    def _show(self) -> None:
        quiet = time.monotonic() - self._shown
        news = self._finished > self._counted and (quiet >= 1 or self._finished == self._stations)
        if news or quiet >= LINE_SECONDS:
            self._shown, self._counted = time.monotonic(), self._finished
            self.say(self._text())


class _Bar(Progress):
    def __init__(self, tr: Translator) -> None:
        from rich import progress
        from rich.console import Console

        super().__init__(tr)
        columns = progress.BarColumn(), progress.TextColumn("{task.description}", markup=False)
        self.bar = progress.Progress(*columns, console=Console(stderr=True), transient=True)
        self._task = self.bar.add_task(self._text(), total=None)

    def say(self, text: str) -> None:
        self.bar.console.print(text, markup=False, highlight=False, emoji=False)

    def _show(self) -> None:
        total = None if self._stations is None else 1
        self.bar.update(self._task, description=self._text(), total=total, completed=self._share())


def duration(seconds: float, tr: Translator) -> str:
    minutes, rest = divmod(round(seconds), 60)
    if minutes:
        return tr("build.progress.minutes", minutes=minutes, seconds=rest)
    return tr("build.progress.seconds", seconds=seconds)


@contextmanager
def open_progress(shown: bool, tr: Translator) -> Iterator[Progress]:
    if not shown:
        yield Progress(tr)
    elif os.environ.get("CI") or os.environ.get("TERM") == "dumb" or not sys.stderr.isatty():
        yield _Lines(tr)
    else:
        progress = _Bar(tr)
        with progress.bar:
            yield progress
