"""Tables as CSV and LaTeX files, and charts as scripts."""

import csv
import io
import json
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from rainatlas.pages.kit.table import Cell, Table
from rainatlas.wording.escaping import plain

_GREEK = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi"
_GREEK_LETTERS = dict(zip("αβγδεζηθικλμνξ", _GREEK.split(), strict=True))
_GREEK_LETTERS |= {"ρ": "rho", "σ": "sigma", "τ": "tau", "χ": "chi", "Δ": "Delta"}
_LATEX = str.maketrans(
    {
        **{sign: f"\\{sign}" for sign in "&%$#_{}"},
        **{letter: f"$\\{name}$" for letter, name in _GREEK_LETTERS.items()},
        **{sign: f"$_{digit}$" for digit, sign in enumerate("₀₁₂₃₄₅₆₇₈₉")},
        **{sign: f"{{{sign}}}" for sign in "[]*"},  # after \\, these would be read as options
        **{sign: f"${sign}$" for sign in "<>|"},
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "\u00a0": "~",
        "\u202f": r"\,",
        "−": "$-$",
        "≤": r"$\leq$",
        "≥": r"$\geq$",
        "√": r"$\surd$",
        "†": r"\dag{}",
    }
)


def chart_script(spec: Mapping[str, Any]) -> bytes:
    """A Vega-Lite specification as a script, since a page opened from disk cannot fetch JSON."""
    return f"rainatlas.receive({json.dumps(spec, separators=(',', ':'))});\n".encode()


def _field(value: Any) -> Any:
    if value is None or (isinstance(value, str) and value[:1].isalnum()):
        return value  # most of a large table
    if isinstance(value, np.generic) and not isinstance(value, np.datetime64):
        value = value.item()
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:.10g}" if math.isfinite(value) else ""
    if isinstance(value, str) and value.lstrip()[:1] in ("=", "+", "-", "@"):
        return f"'{value}"  # a spreadsheet would run it as a formula
    return value


def csv_bytes(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> bytes:
    """With a byte-order mark, without which Excel garbles accents."""
    text = io.StringIO()
    csv.writer(text).writerows([_field(value) for value in row] for row in (header, *rows))
    return text.getvalue().encode("utf-8-sig")


def table_csv(table: Table) -> bytes:
    """Unrounded values. A column's marks and second lines follow it in columns of their own."""
    header: list[str] = []
    columns: list[list[Any]] = []
    for column in table.columns:
        cells = column.cells()
        header.append(column.header)
        columns.append([cell.value for cell in cells])
        if marks := sorted({cell.mark for cell in cells} - {""}):
            header.append(f"{column.header} {' '.join(marks)}")
            columns.append([cell.mark for cell in cells])
        if any(cell.under for cell in cells):
            header.append(f"{column.header} (2)")
            columns.append([cell.under for cell in cells])
    return csv_bytes(header, zip(*columns, strict=True))


def _latex(text: str) -> str:
    return plain(text).translate(_LATEX)


def _latex_cell(cell: Cell) -> str:
    text = _latex(f"{cell.text}{cell.mark}")
    text = f"\\textbf{{{text}}}" if cell.strong else text
    if cell.under:
        return f"\\shortstack[r]{{{text}\\\\{{\\footnotesize {_latex(cell.under)}}}}}"
    return text


def table_latex(table: Table, label: str) -> bytes:
    columns, rows = table.as_set()
    alignment = "".join("r" if column.format else "l" for column in columns)
    caption = f"\\caption{{{_latex(table.caption)}}}\\label{{{label}}}"
    head = ["\\toprule", " & ".join(_latex(c.header) for c in columns) + " \\\\", "\\midrule"]
    body = [" & ".join(map(_latex_cell, row)) + " \\\\" for row in rows] + ["\\bottomrule"]
    note = [f"\\par\\smallskip{{\\footnotesize {_latex(table.note)}}}"] if table.note else []
    if "long" in table.styles:
        lines = [
            "% \\usepackage{booktabs,longtable}",
            f"\\begin{{longtable}}{{{alignment}}}",
            caption + " \\\\",
            *[*head, "\\endfirsthead", *head, "\\endhead", *body],
            "\\end{longtable}",
            *note,
        ]
    else:
        lines = [
            "% \\usepackage{booktabs}",
            "\\begin{table}[htbp]\\centering",
            caption,
            *[f"\\begin{{tabular}}{{{alignment}}}", *head, *body, "\\end{tabular}"],
            *note,
            "\\end{table}",
        ]
    return "\n".join([*lines, ""]).encode("utf-8")
