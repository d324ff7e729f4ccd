"""The unit of a series. Millimetres are taken for granted only where the depths look like them."""

import numpy as np

from rainatlas.config.files import Unit
from rainatlas.reading.context import Context, choice
from rainatlas.reading.found import Entries
from rainatlas.reading.screening import STEPS_A_YEAR, Values
from rainatlas.wording import Message

_MILLIMETRES: dict[Unit, float] = {"mm": 1.0, "tenths": 0.1, "cm": 10.0, "inches": 25.4}
_ENOUGH = 10  # wet values
_MAXIMA_A_YEAR = 10  # a year brings about ten times the rain of its wettest day


def _doubt(values: Values) -> tuple[str, Unit] | None:
    """What speaks against millimetres, and the likelier unit."""
    depths = values.depths if values.step == "annual" else values.depths[values.depths < 9_999]
    wet = depths[depths > 0]
    steps = STEPS_A_YEAR.get(values.step, _MAXIMA_A_YEAR)
    if len(wet) < _ENOUGH:
        return None
    if values.step == "daily" and (len(wet) > 0.95 * len(depths) or len(depths) < steps):
        steps = 100  # only the rainy days are listed, or only the rainy season
    yearly = float(depths.mean()) * steps
    hundredths = np.rint(wet * 100)
    if (wet == np.rint(wet)).all():
        tenths = yearly > (2_500 if values.step == "daily" else 3_500)
        return ("maybe_tenths", "tenths") if tenths else None
    if not np.allclose(hundredths, wet * 100):
        return ("too_small", "mm") if yearly < 3 else None
    return (
        ("maybe_inches", "inches") if yearly < 80 and np.mean(hundredths % 10 > 0) > 0.5 else None
    )


def unit_of(entries: Entries, values: Values, context: Context) -> tuple[float, Message]:
    """The millimetres in one unit, and how that is known."""
    unit, how, line = context.settings.unit, "set", values.lines[0]
    if unit is None and entries.per_day and values.step in ("monthly", "annual"):
        raise context.refusal("unit.per_day", line, choice("unit", "mm"))
    if unit is None and entries.unit:
        unit, how = entries.unit, "inferred" if entries.unit_inferred else "stated"
        if (
            unit == "tenths"
            and (values.depths % 1 > 0).sum() > 0.1 * values.depths.astype(bool).sum()
        ):
            raise context.refusal("unit.not_tenths", line, choice("unit", "mm", "tenths"))
    if unit is None:
        if doubt := _doubt(values):
            raise context.refusal(
                f"unit.{doubt[0]}", line, choice("unit", *dict.fromkeys((doubt[1], "mm")))
            )
        unit, how = "mm", "assumed"
    return _MILLIMETRES[unit], Message(
        f"reading.unit.{how}", {"unit": Message(f"reading.unit.{unit}")}
    )
