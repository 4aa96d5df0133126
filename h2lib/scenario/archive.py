"""The project file: a zip of scenarios and their data, with an index. `scenario.project` says what goes in it."""

import io
import re
import zipfile
import zlib
from collections.abc import Mapping
from pathlib import Path

from platformdirs import user_cache_dir

from h2lib.base.errors import InputError

SUFFIX = ".h2project"
MOST_FILES = 200
MOST_BYTES, MOST_BYTES_A_FILE = 300 * 10**6, 100 * 10**6
MOST_BYTES_OF_TEXT = 10**6  # The index and the scenarios, which take many times their size to parse.
# A plain name, or one in a numbered folder of data: nothing that could lead out of the folder that it is opened into.
_MEMBER = re.compile(r'(data/\d{1,3}/)?[^\x00-\x1f<>:"|?*/\\]{0,199}[^\x00-\x20<>:"|?*/\\.]')


def opened_projects() -> Path:
    """Where a project's files are put, unless a folder is named."""
    return Path(user_cache_dir("h2-workbook"), "projects").resolve()


def pack(members: Mapping[str, bytes]) -> bytes:
    _check({name: len(content) for name, content in members.items()}, "The project")
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)  # Undated, so that it is repeatable.
    return stream.getvalue()


def unpack(path: Path) -> dict[str, bytes]:
    try:
        with zipfile.ZipFile(path) as archive:
            entries = [entry for entry in archive.infolist() if not entry.is_dir()]
            sizes = {entry.filename: entry.file_size for entry in entries}
            _check(sizes, path.name)
            # Other methods inflate without heed to the size that is asked for.
            if any(entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for entry in entries):
                raise zipfile.BadZipFile("it is compressed in another way")
            return {name: archive.open(name).read(size + 1) for name, size in sizes.items()}
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, UnicodeError) as error:
        raise InputError(f"{path.name} is damaged, or is not a project file ({error}). Save it again.") from None


def _check(sizes: Mapping[str, int], name: str) -> None:
    if (
        len(sizes) > MOST_FILES
        or sum(sizes.values()) > MOST_BYTES
        or max(sizes.values(), default=0) > MOST_BYTES_A_FILE
    ):
        raise InputError(
            f"{name} is too large: a project holds up to {MOST_FILES} files, of {MOST_BYTES_A_FILE // 10**6} MB each "
            f"and {MOST_BYTES // 10**6} MB in all. Cut the data files to the period that you need."
        )
    for member, size in sizes.items():
        if size > MOST_BYTES_OF_TEXT and not member.startswith("data/"):
            raise InputError(f"{name} is too large: its {member[:80]} has over {MOST_BYTES_OF_TEXT // 10**6} MB.")
        if not _MEMBER.fullmatch(member):
            raise InputError(f"{name} cannot hold a file called {member[:80]!r}. Rename it, and save again.")
