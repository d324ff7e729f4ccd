"""Whether this machine can make PDF files, and what to install if it cannot."""

import contextlib
import io
import platform
import sys
from functools import cache
from importlib import import_module

from rainatlas.errors import Problem
from rainatlas.wording import Message

_COMMANDS = {
    "debian": "sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0",
    "fedora": "sudo dnf install pango",
    "arch": "sudo pacman -S pango",
    "alpine": "apk add pango harfbuzz-subset",
    "suse": "sudo zypper install libpango-1_0-0 libharfbuzz-subset0",
}


@cache
def pango_problem() -> Problem | None:
    try:
        # On failure WeasyPrint prints a banner, which would spoil the output of --json.
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            import_module("weasyprint")
    except (OSError, AttributeError):  # a library is absent, or too old to have some function
        return Problem("warning", Message("print.pango.missing", {"remedy": _remedy()}))
    return None


def _remedy() -> Message | str:
    if system := {"win32": "windows", "darwin": "macos"}.get(sys.platform):
        return Message(f"print.pango.{system}")
    with contextlib.suppress(OSError):
        release = platform.freedesktop_os_release()
        for family in f"{release.get('ID', '')} {release.get('ID_LIKE', '')}".split():
            if family in _COMMANDS:
                return _COMMANDS[family]
    return Message("print.pango.other")
