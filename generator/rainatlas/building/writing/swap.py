"""Puts one folder in the place of another, in a single step where the system has one."""

import ctypes
import os
import sys
from pathlib import Path

_RETIRED = "retired"
_CURRENT_FOLDER, _EXCHANGE = -100, 2  # AT_FDCWD; RENAME_EXCHANGE on Linux, RENAME_SWAP on macOS


def swap(new: Path, place: Path) -> None:
    """What stood at `place` ends up beside `new`. On failure nothing has changed."""
    if not place.exists():
        new.rename(place)
    elif not _exchange(new, place):
        place.rename(new.with_name(_RETIRED))
        try:
            new.rename(place)
        finally:
            recover(new.parent, place)


def recover(staged: Path, place: Path) -> None:
    """Brings back the folder of a build that was stopped between its two renamings."""
    if (staged / _RETIRED).is_dir() and not place.exists():
        (staged / _RETIRED).rename(place)


def _exchange(one: Path, other: Path) -> bool:
    if sys.platform == "win32":
        return False
    system, first, second = ctypes.CDLL(None), os.fsencode(one), os.fsencode(other)
    if hasattr(system, "renameat2"):
        return not system.renameat2(_CURRENT_FOLDER, first, _CURRENT_FOLDER, second, _EXCHANGE)
    return hasattr(system, "renamex_np") and not system.renamex_np(first, second, _EXCHANGE)
