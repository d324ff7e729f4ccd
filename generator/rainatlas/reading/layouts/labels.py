"""The columns that label the rows of a crossed table."""

from collections.abc import Sequence

from rainatlas.reading.cells import words
from rainatlas.reading.cells.dates import kind_of
from rainatlas.reading.cells.numbers import is_number, whole
from rainatlas.reading.cells.roles import TIME_ROLES, Role, role_of
from rainatlas.reading.cells.spellings import Kind
from rainatlas.reading.context import Context
from rainatlas.reading.grids.grid import Row, cell
from rainatlas.reading.layouts.axes import Axis
from rainatlas.reading.layouts.header import column_named
from rainatlas.reading.layouts.times import YEAR_KINDS, day_of, month_of, mostly


def _counts_days(texts: list[str]) -> bool:
    days = list(filter(None, map(day_of, texts)))
    return days[:1] == [1] and len(set(days)) >= 28


def _by_content(texts: list[str], axis: Axis, stated: Role | None) -> Role | None:
    if mostly(texts, lambda text: kind_of(text) in YEAR_KINDS):
        monthly = axis.kind == "day" and len({text[:4] for text in texts}) < 0.5 * len(set(texts))
        return (
            "date"
            if monthly or (stated in ("date", "month") and axis.kind == "day" and len(texts[0]) > 4)
            else "year"
        )
    if (
        axis.kind == "day"
        and mostly(texts, lambda text: kind_of(text) >= Kind.MONTH)
        and len(set(texts)) > 1
    ):
        return "date"
    if axis.kind == "day" and mostly(texts, month_of) and (stated or len(set(texts)) > 2):
        return "month" if stated != "year" else stated
    if axis.kind == "month" and mostly(texts, day_of) and stated != "year":
        return "day" if stated in TIME_ROLES or _counts_days(texts) else None
    if stated == "year" and mostly(texts, lambda text: whole(text) or text == "00"):
        return "year"
    if not stated and mostly(
        texts, lambda text: words.says_rain(text) or words.says_other(text), 0.4
    ):
        return "variable"
    return None


def label_roles(
    heading: Row, rows: Sequence[Row], axis: Axis, beside: Sequence[int], context: Context
) -> dict[Role, int]:
    """What a column holds counts for more than its heading, which may be `Jour\\Mois` or nothing."""
    filled = [row for row in rows if any(is_number(cell(row, j)) for j in axis.columns)]
    sample = (filled if len(filled) > 30 else [row for row in rows if any(row)])[:200]
    roles: dict[Role, int] = {}
    for j in beside:
        stated = role_of(cell(heading, j))
        texts = [cell(row, j) for row in sample]
        if stated and stated not in TIME_ROLES:
            roles.setdefault(stated, j)
        elif j < axis.columns[0] and (role := _by_content(texts, axis, stated)):
            roles.setdefault(role, j)
    if "year" in roles and "day" in roles:
        years = [cell(row, roles["year"]) for row in sample]
        if len(set(years)) > 0.5 * len(years):
            del roles["day"]  # only a numbering of the years
    for role in ("year", "month", "day", "station"):
        if (chosen := getattr(context.settings.columns, role)) is not None:
            roles[role] = column_named(chosen, heading, 1, context)
    if axis.kind == "month":
        roles.pop("month", None)
    return roles
