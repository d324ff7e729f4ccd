"""Random records come back whole from every layout and spelling; damage brings only our errors."""

import calendar
import csv
import datetime
import gzip
import io
import random

import pytest

from tests.reading.support import causes, ods, only, read_one, values, xlsx, zipped

MONTHS = {
    "en": "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec",
    "fr": "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.",
    "es": "Enero Febrero Marzo Abril Mayo Junio Julio Agosto Setiembre Octubre Noviembre Diciembre",
}
WORDS = {
    "en": ("Year", "Month", "Day", "Date", "Rainfall (mm)"),
    "fr": ("Année", "Mois", "Jour", "Date", "Précipitations"),
    "es": ("Año", "Mes", "Día", "Fecha", "Lluvia"),
}
DATES = ("%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%Y%m%d", "%d-%b-%Y", "%Y/%m/%d 08:00")
GAP = object()  # a missing value, spelt when the table is saved


class Sample:
    """A random record, and its table in each layout. Keys are (year, month, day), cut short."""

    def __init__(self, rng, step):
        self.rng, language = rng, rng.choice(sorted(WORDS))
        self.months, (self.year, self.month, self.day, self.date, self.rain) = (
            MONTHS[language].split(),
            WORDS[language],
        )
        first = rng.randrange(1890, 2020)
        self.years = range(first, first + {"annual": 24, "monthly": 4, "daily": 1}[step])
        keys = [(year,) for year in self.years]
        if step != "annual":
            keys = [(*key, month) for key in keys for month in range(1, 13)]
        if step == "daily":
            keys = [(*key, day + 1) for key in keys for day in range(calendar.monthrange(*key)[1])]
        scale, dry = {"annual": (900, 0), "monthly": (60, 0.1), "daily": (7, 0.7)}[step]
        self.cells = {
            key: round(rng.gammavariate(3, scale / 3), 1) * (rng.random() >= dry) for key in keys
        }
        self.cells |= dict.fromkeys(rng.sample(keys, len(keys) // 12), GAP)
        self.expected = {
            "-".join(f"{part:02d}" for part in key): value
            for key, value in self.cells.items()
            if value is not GAP
        }

    def long(self):
        keys = list(self.cells)
        if self.rng.random() < 0.3:
            self.rng.shuffle(keys)
        if len(keys[0]) == 3 and self.rng.random() < 0.8:
            form = self.rng.choice(DATES)
            return [
                [self.date, self.rain],
                *([f"{datetime.date(*key):{form}}", self.cells[key]] for key in keys),
            ]
        heading = [self.year, self.month, self.day][: len(keys[0])]
        return [[*heading, self.rain], *([*key, self.cells[key]] for key in keys)]

    def side_by_side(self):
        heading, *rows = self.long()
        half = (len(rows) + 1) // 2
        right = [*rows[half:], [""] * len(heading)]
        return [heading * 2, *(left + right[rank] for rank, left in enumerate(rows[:half]))]

    def wide(self):
        heading, *rows = self.long()
        return [[*heading[:-1], "Ghrib", "Djelfa"], *([*row, row[-1]] for row in rows)]

    def year_by_month(self):
        return [
            [self.year, *self.months],
            *([y, *(self.cells[y, m] for m in range(1, 13))] for y in self.years),
        ]

    def month_by_year(self):
        rows = [list(row) for row in zip(*self.year_by_month(), strict=True)]
        return [[self.month, *rows[0][1:]], *rows[1:]]

    def month_rows(self):
        (year,), days = self.years, range(1, 32)
        rows = ([year, m, *(self.cells.get((year, m, d), "") for d in days)] for m in range(1, 13))
        return [[self.year, self.month, *days], *rows]

    def day_by_month(self):
        (year,) = self.years
        rows = (
            [d, *(self.cells.get((year, m, d), "") for m in range(1, 13))] for d in range(1, 32)
        )
        return [[f"{self.year} {year}"], [self.day, *self.months], *rows]

    def bare(self):
        self.expected = list(self.expected.values())
        return [[self.rain], *([value] for value in self.expected)]


def as_text(rows, rng):
    separator = rng.choice(",;\t ")
    mark, group = rng.choice(".,"), rng.choice(["", "\u00a0"])

    def spelt(cell):
        return (
            f"{cell:_.1f}".replace(".", mark).replace("_", group)
            if isinstance(cell, float)
            else str(cell)
        )

    rows = [list(map(spelt, row)) for row in rows]
    if separator == " ":
        return "\n".join(
            "".join(cell.rjust(18) for cell in row) if len(row) > 1 else "".join(row)
            for row in rows
        )
    text = io.StringIO()
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    csv.writer(text, delimiter=separator, quoting=quoting, lineterminator="\n").writerows(rows)
    return text.getvalue()


def saved(rows, rng):
    gap, case = (
        rng.choice(["", "NA", "lacune", "-9999", "/"]),
        rng.choice([str, str.upper, str.lower]),
    )
    rows = [
        [gap if c is GAP else case(c) if isinstance(c, str) else c for c in row] for row in rows
    ]
    if rng.random() < 0.5:
        rows = [["Annuaire des précipitations"], [], *rows, [], ["Source : relevés de l'agence"]]
    if rng.random() < 0.3:
        rows.insert(rng.randrange(len(rows)), [])
    if rng.random() < 0.15:
        return ods(rows) if rng.random() < 0.5 else xlsx({"Feuil1": rows})
    text = as_text(rows, rng).replace("\n", rng.choice(["\n", "\r\n", "\r"]))
    content = text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    return rng.choice([content] * 4 + [gzip.compress(content, mtime=0), zipped({"a.csv": content})])


LAYOUTS = [
    *(("annual", layout) for layout in ("long", "side_by_side", "wide", "bare")),
    *(("monthly", layout) for layout in ("long", "wide", "year_by_month", "month_by_year")),
    *(
        ("daily", layout)
        for layout in ("long", "side_by_side", "wide", "month_rows", "day_by_month")
    ),
]
SEEDS = 25


def sample_file(step, layout, seed):
    rng = random.Random(f"{step} {layout} {seed}")
    sample = Sample(rng, step)
    return saved(getattr(sample, layout)(), rng), sample.expected, rng


@pytest.mark.parametrize(("step", "layout"), LAYOUTS)
def test_a_random_record_is_read_back(step, layout):
    for seed in range(SEEDS):
        content, expected, _ = sample_file(step, layout, seed)
        reading = read_one(content)
        assert causes(reading) == [], seed
        records = (
            [s.record(step) for s in reading.stations] if layout == "wide" else [only(reading)] * 2
        )
        assert [(r.step, values(r)) for r in records] == [(step, expected)] * 2, seed


def damaged(content, rng):
    junk = [
        b'"',
        b"\n",
        b";",
        b",",
        b"\0",
        b"\xff",
        b"9" * 30,
        b"-",
        b"1e999",
        b"#",
        b":",
        "²٣".encode(),
        b" ",
    ]
    for _ in range(rng.choice([1, 2, 8])):
        at = rng.randrange(min(len(content), rng.choice([80, 10**6])) + 1)
        cut = rng.choice([0, 0, 1, 1, 5, 40, 10**6])
        content = (
            content[:at]
            + rng.choice([b"", rng.choice(junk), rng.randbytes(2)])
            + content[at + cut :]
        )
    return content


@pytest.mark.parametrize(("step", "layout"), LAYOUTS)
def test_a_damaged_file_brings_only_our_own_errors(step, layout, monkeypatch):
    monkeypatch.setenv("RAINATLAS_DEBUG", "1")  # or the last resort would hide an exception
    for seed in range(SEEDS):
        content, _, rng = sample_file(step, layout, seed)
        reading = read_one(damaged(content, rng))
        assert reading.stations or causes(reading, "error") or reading.files[0].reason, seed
        for record in (record for station in reading.stations for record in station.records):
            assert (
                len(record.values) and (record.values >= 0).all() and record.values.max() < 30_000
            )
            assert record.times is None or (record.times[1:] > record.times[:-1]).all()
