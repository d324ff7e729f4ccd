"""The command line."""

from rainatlas.cli.commands import main

__all__ = ["main"]
