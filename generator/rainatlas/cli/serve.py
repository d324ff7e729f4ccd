"""`rainatlas serve`: builds, serves, and builds again whenever a file changes."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import watchfiles

from rainatlas.building.paths import PUBLISHED
from rainatlas.building.serving import preview
from rainatlas.cli.running import INTERRUPTED, WRONG_CALL, attempt, say, settings, speaking

_NOT_SAVED = ("~$", ".~lock", ".#")  # what Excel, LibreOffice and Emacs keep beside an open file


def serve(
    folder: Path,
    out: Path,
    config_file: Path | None,
    language: str | None,
    port: int,
    build: Callable[[], int],
) -> int:
    config = settings(folder, config_file, language)
    tr = speaking(config.language)
    site, ordinary = out.resolve(), watchfiles.DefaultFilter()
    inputs = [path.resolve() for path in (folder, folder / config.templates, config_file) if path]

    def matters(change: watchfiles.Change, name: str) -> bool:
        path = Path(name)
        ours = any(map(path.is_relative_to, inputs)) and not path.is_relative_to(site)
        return ours and ordinary(change, name) and not path.name.startswith(_NOT_SAVED)

    # An editor saves by replacing the file, so it is the file's folder that must be watched.
    watched = {path if path.is_dir() else path.parent for path in inputs if path.exists()}
    # The first round comes at once and is empty: what is saved during the first build is seen too.
    rounds = watchfiles.watch(
        *watched,
        watch_filter=matters,
        rust_timeout=200,
        yield_on_timeout=True,
        ignore_permission_denied=True,
    )
    with preview(out / PUBLISHED, port) as server, suppress(KeyboardInterrupt):
        for count, changes in enumerate(rounds):
            if count and not changes:
                continue
            status = attempt(build, config.language)
            if status == INTERRUPTED or (status == WRONG_CALL and not count):
                return status
            server.rebuilt()
            say(tr("start.serve.ready", address=server.address, folder=folder), "bold green")
    return 0
