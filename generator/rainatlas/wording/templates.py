"""The template files: those shipped with the package, under the user's overrides."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel holds them inside the package; a checkout keeps them at its top level.
SHIPPED = _PACKAGE / "templates"
if not SHIPPED.is_dir():
    SHIPPED = _PACKAGE.parents[1] / "templates"


def _files(folder: Path) -> list[str]:
    """Files under a folder, less links that lead out of it."""
    root = folder.resolve()
    return sorted(
        path.relative_to(folder).as_posix()
        for path in folder.rglob("*")
        if path.is_file() and path.resolve().is_relative_to(root)
    )


@cache
def _shipped_names() -> tuple[str, ...]:
    return tuple(_files(SHIPPED))


@dataclass(frozen=True)
class Templates:
    """Overrides are held as bytes, so that they reach workers that share no disk."""

    overrides: tuple[tuple[str, bytes], ...] = ()

    @classmethod
    def load(cls, folder: Path | None) -> "Templates":
        if folder is None or not folder.is_dir():
            return cls()
        return cls(tuple((name, (folder / name).read_bytes()) for name in _files(folder)))

    def names(self, prefix: str = "") -> list[str]:
        found = {*_shipped_names(), *(name for name, _ in self.overrides)}
        return sorted(name for name in found if name.startswith(prefix))

    def read(self, name: str) -> bytes:
        for other, content in self.overrides:
            if other == name:
                return content
        if name not in _shipped_names():
            raise FileNotFoundError(name)
        return (SHIPPED / name).read_bytes()

    def text(self, name: str) -> str:
        return self.read(name).decode("utf-8-sig").replace("\r\n", "\n")

    def languages(self) -> list[str]:
        return sorted({name.split("/")[1] for name in self.names("locales/")})
