"""`rainatlas init`: the first files of an atlas, and a workflow that publishes it."""

import json
import re
from contextlib import suppress
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path
from urllib.parse import urlsplit

from rainatlas.config import CONFIG_NAME
from rainatlas.errors import ConfigError
from rainatlas.wording import Templates

WORKFLOWS = {"github": ".github/workflows/atlas.yml", "gitlab": ".gitlab-ci.yml"}
SAMPLE = "sample.csv"
# The package is on no index, so a bare `pip install rainatlas` could fetch a stranger's.
_ASKED_SOURCE = {"github": "${{ vars.RAINATLAS_SOURCE }}", "gitlab": "$RAINATLAS_SOURCE"}


@dataclass(frozen=True)
class Started:
    written: tuple[Path, ...]
    kept: tuple[Path, ...]  # already there, and left as they were
    needs_source: bool  # the workflow must be told where to install rainatlas from


def start_atlas(
    folder: Path, *, ci: str | None = None, source: str | None = None, language: str = "en"
) -> Started:
    """The workflow goes into the current folder, which is taken to be the repository."""
    templates = Templates()
    if language not in (known := templates.languages()):
        raise ConfigError.because("config.unknown_language", language=language, known=known)
    files = {folder / CONFIG_NAME: templates.text(f"starter/{language}/{CONFIG_NAME}")}
    # Invented values must never join real records.
    if not any(path.name != CONFIG_NAME and path.name[0] != "." for path in folder.glob("*")):
        files[folder / SAMPLE] = templates.text(f"starter/{language}/{SAMPLE}")
    if ci:
        source = source or installed_from()
        values = {
            "STATIONS": _literal(_within_repository(folder)),
            "SOURCE": _literal(source) if source else _ASKED_SOURCE[ci],
        }
        files[Path(WORKFLOWS[ci])] = re.sub(
            r"<(STATIONS|SOURCE)>",
            lambda slot: values[slot[1]],
            templates.text(f"starter/{ci}.yml"),
        )
    kept = tuple(path for path in files if path.exists() or path.is_symlink())
    written = tuple(path for path in files if path not in kept)
    for path in written:
        _create(path, files[path])
    return Started(written, kept, needs_source=bool(ci and not source))


def installed_from() -> str | None:
    """What pip needs to install this very release elsewhere, when it left a record of that."""
    with suppress(metadata.PackageNotFoundError, ValueError, KeyError):
        origin = json.loads(metadata.distribution("rainatlas").read_text("direct_url.json") or "")
        if origin["url"] == Path.cwd().as_uri():
            return "."
        url = urlsplit(origin["url"])
        if url.scheme == "https":
            public = url._replace(netloc=url.netloc.rpartition("@")[2], query="").geturl()
            vcs = origin.get("vcs_info")
            return f"{vcs['vcs']}+{public}@{vcs['commit_id']}" if vcs else str(public)
    return None


def _within_repository(folder: Path) -> str:
    if (
        not folder.resolve().is_relative_to(here := Path.cwd().resolve())
        or folder.resolve() == here
    ):
        raise ConfigError.because("start.outside", folder=str(folder))
    return folder.resolve().relative_to(here).as_posix()


def _literal(text: str) -> str:
    """A YAML string. Both services would expand a `$` in it, however it is quoted."""
    if "$" in text or text.startswith("-"):
        raise ConfigError.because("start.not_literal", text=text)
    return json.dumps(text, ensure_ascii=False)


def _create(path: Path, text: str) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("x", encoding="utf-8", newline="\n") as file:
            file.write(text)
    except OSError as error:
        cause = error.strerror or str(error)
        raise ConfigError.because("start.write", path=str(path), cause=cause) from error
