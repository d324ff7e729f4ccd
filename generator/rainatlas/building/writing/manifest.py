"""The list of the files that rainatlas wrote, which are the only ones that it may remove."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from rainatlas.building.paths import MANIFEST, is_safe


@dataclass(frozen=True)
class Manifest:
    """`files` maps each path to the digests that its file may have if nobody has touched it.

    While a build moves its files into place a path has two, the old and the new, so that the next
    build knows both for its own if this one is killed.
    """

    files: Mapping[str, frozenset[str]] = field(default_factory=dict)

    @classmethod
    def load(cls, out: Path) -> "Manifest":
        """A damaged manifest counts as empty: files are then set aside rather than removed."""
        try:
            found = json.loads((out / MANIFEST).read_bytes())["files"]
            return cls({path: frozenset(found[path].split()) for path in found if is_safe(path)})
        except (OSError, ValueError, KeyError, TypeError, AttributeError, RecursionError):
            return cls()

    def adding(self, digests: Mapping[str, str]) -> "Manifest":
        added = {path: self.files.get(path, frozenset()) | {digests[path]} for path in digests}
        return Manifest({**self.files, **added})

    def dump(self) -> bytes:
        files = {path: " ".join(sorted(digests)) for path, digests in self.files.items()}
        return json.dumps({"files": files}, indent=1, sort_keys=True).encode("ascii")
