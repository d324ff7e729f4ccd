"""Problems in the terminal, where text from files must never act as markup or control codes."""

import re
from collections.abc import Iterable

from rich.console import Console
from rich.text import Text

from rainatlas.errors import Problem
from rainatlas.wording import Translator

_STYLES = {"error": "bold red", "warning": "bold yellow", "note": "cyan"}
# Control codes, overrides of the writing direction, and bytes of a file name that are not text.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def plain(value: object, style: str = "") -> Text:
    """One line of text that the terminal shows as it is."""
    return Text(_UNSAFE.sub("\ufffd", re.sub(r"[\t\r\n]+", " ", str(value))), style=style)


def print_problems(problems: Iterable[Problem], tr: Translator, console: Console) -> None:
    """Errors first. Lines are left whole, so that places can be clicked and settings pasted."""
    for problem in sorted(problems, key=lambda problem: list(_STYLES).index(problem.level)):
        line = plain(tr(f"common.level.{problem.level}"), _STYLES[problem.level])
        place = plain(f" {problem.place}" if problem.place else "", "bold")
        cause = plain(tr.say(problem.cause))
        console.print(Text.assemble(line, place, f"{tr('common.colon')} ", cause), soft_wrap=True)
        for setting in (problem.setting or "").split("\n") if problem.setting else ():
            console.print(plain(f"    {setting}", "green"), soft_wrap=True)
