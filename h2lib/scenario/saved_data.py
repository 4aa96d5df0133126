"""What has changed since a scenario was saved: its data files, or the release that reads it."""

import hashlib
from functools import lru_cache
from pathlib import Path
from typing import Any

from pydantic import BaseModel, TypeAdapter, ValidationError

from h2lib.base.bundled import PRESETS
from h2lib.base.errors import InputError
from h2lib.base.notices import Notice, verbatim
from h2lib.base.outputs import RECORD
from h2lib.scenario.model import FORMAT, Scenario
from h2lib.scenario.origins import AsSaved
from h2lib.scenario.store import DATA_RECORD, anchored, data_files, sections_with_files

_FILES_REMEMBERED = 256
_DEEPEST = 3  # How far a study's results and data are looked for below its top folder.


class _Entry(BaseModel):
    sha256: str
    copy_at: str | None = None


_ENTRIES = TypeAdapter(dict[str, _Entry])


def file_digest(path: Path) -> str:
    try:
        state = path.stat()
        return _digest(path, (state.st_size, state.st_mtime_ns, state.st_ctime_ns, state.st_ino))
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from error


@lru_cache(_FILES_REMEMBERED)
def _digest(path: Path, state: tuple[int, ...]) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def read_record(written: dict[str, Any], data: dict[str, Any], path: Path) -> AsSaved:
    """What a scenario file says of its saving. In `data`, a file that is no longer there gives way to its copy."""
    try:
        entries = _ENTRIES.validate_python(written.get(DATA_RECORD) or {})
    except ValidationError:
        raise InputError(f"{path.name}: the {DATA_RECORD} section is not as h2 wrote it. Remove it.") from None
    by_file = {anchored(place, path.parent): entry for place, entry in entries.items()}
    digests, copies = {}, {}
    for section in sections_with_files(data):
        if entry := by_file.get(section["file"]):
            file, copy = Path(section["file"]), Path(anchored(entry.copy_at or "", path.parent))
            if entry.copy_at and copy.is_file():
                if file.is_file():
                    copies[file] = entry.copy_at
                else:
                    file, section["file"] = copy, str(copy)
            digests[file] = entry.sha256
    version = written.get("format") if path.parent != PRESETS else None
    # Most figures of 0.2.0 stand, so its files are remarked on only where an old result lies beside them.
    release = "0.1.0" if version == 1 else "0.2.0" if version == 2 and path.with_name(RECORD).exists() else ""
    files = [Path(section["file"]) for section in sections_with_files(data) if release]
    return AsSaved(release, digests, copies, {file: own for file in files if (own := _namesake(file, path))})


def _namesake(file: Path, scenario: Path) -> Path | None:
    """Releases before format 3 saved full paths, so a copy of a study names the original's file and not its own."""
    for folder in scenario.parents[:_DEEPEST]:
        if file.is_relative_to(folder):
            break
        for depth in range(1, min(_DEEPEST, len(file.parts))):
            if (own := folder.joinpath(*file.parts[-depth:])).is_file():
                return own
    return None


def changed_data(scenario: Scenario) -> list[Notice]:
    """A warning for each file that no longer holds what it did when this scenario's result was saved."""
    saved, notices = scenario._as_saved, []
    for file in sorted(filter(Path.is_file, data_files(scenario))) if saved.digests or saved.namesakes else ():
        name = verbatim(file.name)
        if file in saved.digests and file_digest(file) != saved.digests[file]:
            what = f"{name} has changed since this scenario's result was saved, so the figures may differ from those."
            copy = saved.copies.get(file)
            advice = f"The result's folder has the earlier data, as {verbatim(copy)}." if copy else ""
            notices.append(Notice(what, advice, "analyst"))
        elif (own := saved.namesakes.get(file)) and own.is_file() and file_digest(own) != file_digest(file):
            what = f"This scenario reads {verbatim(file)}, which differs from the {name} in its own study's folder."
            notices.append(Notice(what, f"To read that one, change the path to {verbatim(own)}.", "analyst"))
    return notices


def earlier_release(scenario: Scenario) -> list[Notice]:
    """A note that the figures may not be those that the file's author saw."""
    if not (release := scenario._as_saved.release):
        return []
    what = f"This scenario's file has the format of release {release}. Some results have been corrected since then."
    advice = f"The manual's page docs/upgrading.md says which. To end this note, put `format: {FORMAT}` in the file."
    return [Notice(what, advice, "analyst")]
