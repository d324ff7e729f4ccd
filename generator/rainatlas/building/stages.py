"""The kinds of task in a build, in the order in which a free worker takes them."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Stage:
    """`cost` is the usual time that it takes for one page, in any unit, for the progress bar."""

    name: str
    rank: int
    cost: float = 0


# The region waits for every analysis, so these go first. Then each page is carried through to its
# end before the charts of the next are drawn. The assets fill the time that binding takes.
READ = Stage("read", 0)
REGION = Stage("region", 1, 1.0)
WRITE = Stage("write", 2, 0.25)
BIND = Stage("bind", 3, 0.5)
PDF = Stage("pdf", 4, 0.01)
LAYOUT = Stage("layout", 5, 0.35)
WORD = Stage("word", 6, 0.1)
HTML = Stage("html", 7, 0.08)
DRAW = Stage("draw", 8, 0.3)
ASSETS = Stage("assets", 9)
QUARTO = Stage("quarto", 10, 0.3)

OPTIONAL = frozenset(stage.name for stage in (BIND, PDF, LAYOUT, WORD, HTML, QUARTO))
