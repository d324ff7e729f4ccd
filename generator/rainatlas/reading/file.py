"""One file to its records. The result depends on nothing but the name, the bytes and the settings,
so that files can be read in parallel and cached."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import TypeVar

from rainatlas.config import Config
from rainatlas.errors import Problem, ReadError
from rainatlas.reading.contents import Contents, read_text, read_workbook
from rainatlas.reading.context import Context, choice, settings_for
from rainatlas.reading.folder import not_data
from rainatlas.reading.found import Entries, Place, joined
from rainatlas.reading.grids.unpacking import archive, decompressed, member
from rainatlas.reading.grids.workbook import workbook_type
from rainatlas.reading.naming import identity, name_stations
from rainatlas.reading.records import make_record
from rainatlas.reading.result import FileAccount
from rainatlas.station import Record
from rainatlas.wording import Message

T = TypeVar("T")


@dataclass(frozen=True)
class Listed:
    """A row of a catalogue."""

    place: Place
    file: str
    line: int


@dataclass(frozen=True)
class FilePart:
    """What one file brings to the atlas. An archive has an account for each member."""

    accounts: tuple[FileAccount, ...]
    problems: tuple[Problem, ...] = ()
    records: tuple[tuple[Place, Record], ...] = ()
    listed: tuple[Listed, ...] = ()


def _once(items: Iterable[T]) -> tuple[T, ...]:
    kept: list[T] = []
    for item in items:
        if item not in kept:
            kept.append(item)
    return tuple(kept)


def _series(entries: list[Entries]) -> list[Entries]:
    """Blocks and sheets of one station and one kind make one series."""
    groups: dict[object, list[Entries]] = {}
    for part in entries:
        stamps = part.stamps
        kind = stamps and (stamps.precision, stamps.split)
        key = identity(part.place), kind, part.step, bool(part.maxima), part.unit, part.sheet
        groups.setdefault(key, []).append(part)
    return [joined(parts) for parts in groups.values()]


def _part(contents: Contents, context: Context) -> FilePart:
    if contents.passed_over:
        return FilePart((FileAccount(context.name, "passed_over", reason=contents.passed_over),))
    records, units, used, errors = [], [], [], []
    entries = name_stations(contents.entries, context) if contents.entries else []
    for series in _series(entries):
        own = replace(context, sheet=series.sheet, problems=[])
        try:
            if made := make_record(series, own):
                records.append((series.place, made[0]))
                units.append(made[1])
                used.append(series)
            context.problems += own.problems
        except ReadError as error:
            errors.append(error)
    if not records and not contents.places:
        failed = [problem for problem in context.problems if problem.level == "error"]
        if errors or failed:
            raise errors[0] if errors else ReadError(failed[0])
        raise context.refusal("table.no_value", None, choice("skip", True))
    layouts = [series.layout for series in used] + ["catalogue"] * bool(contents.places)
    account = FileAccount(
        context.name,
        "read",
        tuple(Message(f"reading.layout.{name}") for name in dict.fromkeys(layouts)),
        contents.encoding,
        _once(units),
        tuple(
            dict.fromkeys([*(it for series in used for it in series.headings), *contents.headings])
        ),
        tuple(contents.sheets),
    )
    problems = _once([*(error.problem for error in errors), *context.problems])
    listed = tuple(Listed(place, context.name, line) for place, line in contents.places)
    return FilePart((account,), problems, tuple(records), listed)


def _refused(name: str, problem: Problem) -> FilePart:
    account = FileAccount(name, "refused", reason=problem.cause)
    return FilePart((account,), (replace(problem, file=name),))


def _read(name: str, content: bytes | Problem, config: Config, nested: bool) -> FilePart:
    context = Context(name, settings_for(name, config), config.year_start)
    reason = Message("reading.passed.skipped") if context.settings.skip else not_data(name)
    if reason:
        return FilePart((FileAccount(name, "passed_over", reason=reason),))
    if isinstance(content, Problem):
        return _refused(name, content)
    try:
        content = decompressed(content, context)
        opened = archive(content, context)
        if kind := workbook_type(content, opened):
            return _part(read_workbook(content, kind, opened, context), context)
        if opened is None:
            return _part(read_text(content, context), context)
        infos = [
            it for it in opened.infolist() if not it.is_dir() and "__MACOSX" not in it.filename
        ]
        if nested or not infos:
            raise context.refusal("file.nested" if infos else "file.empty")
        parts = [
            _read(f"{name}/{info.filename}", member(opened, info, context), config, nested=True)
            for info in sorted(infos, key=lambda info: info.filename)
        ]
    except ReadError as error:
        return _refused(name, error.problem)
    return FilePart(
        tuple(it for part in parts for it in part.accounts),
        tuple(it for part in parts for it in part.problems),
        tuple(it for part in parts for it in part.records),
        tuple(it for part in parts for it in part.listed),
    )


def read_file(name: str, content: bytes | Problem, config: Config) -> FilePart:
    """`name` is the file's path within the stations folder; `content` is what `load` gave."""
    return _read(name.encode("utf-8", "replace").decode(), content, config, nested=False)
