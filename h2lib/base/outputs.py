"""An output folder, in which h2 replaces only what it wrote itself and nobody has edited since.

The folder's hidden record has a line for each file written: its SHA-256 and its name. Lines are only appended, before
the files are replaced, so neither a second process nor a killed one can leave a file of ours unrecorded.
"""

import codecs
import hashlib
import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from h2lib.base.errors import InputError
from h2lib.base.first_release import is_untouched_output
from h2lib.base.writing import as_bytes, explaining, write_atomically

RECORD = ".h2-written"
RECORD_FORMAT = 1
# An output of a notebook that holds files for `h2 report` to write under the report's name: base64, by suffix.
FILES_MIME = "application/vnd.h2-workbook.files+json"
WARNINGS_MIME = "application/vnd.h2-workbook.warnings+json"  # What `h2 report` must say of those files.


def require_replaceable(folder: Path, names: Iterable[str], inputs: Iterable[Path] = ()) -> None:
    """Refuse unless each of these files can be written without destroying anything. Call it before the work starts."""
    read, record = [path for path in inputs if os.path.exists(path)], _record(folder)  # noqa: PTH110 (a long name)
    for name in names:
        path = folder / name
        with explaining(path):
            if not path.exists():
                _require_folder(path.parent)
                continue
            if any(map(path.samefile, read)):
                cause = "it is an input of this command"
            elif not _is_ours(folder, name, record):
                cause = "it has been edited since h2 wrote it" if name in record else "it is yours, or has been edited"
            else:
                path.open("r+b").close()  # On Windows this fails while a spreadsheet has the file open.
                continue
        raise InputError(
            f"This would overwrite {path}, and {cause}. Nothing was written. Choose another folder with --out, or "
            "move that file."
        )


def write_outputs(
    folder: str | os.PathLike[str], contents: Mapping[str, str | bytes], outdated: Iterable[str] = ()
) -> None:
    """Write a set of files, whole or not at all. `outdated` names earlier ones to remove, if they are unedited."""
    home = Path(folder)
    files = {name: _encoded(name, content) for name, content in contents.items()}
    require_replaceable(home, files)
    record = _record(home)
    removable = [home / name for name in outdated if name not in files and _is_ours(home, name, record)]
    digests = {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}
    new = [name for name, digest in digests.items() if digest not in record.get(name, ())]
    lines = [f"{digests[name]} {name}\n" for name in new]
    path = home / RECORD
    with explaining(path):
        home.mkdir(parents=True, exist_ok=True)
        with path.open("ab") as stream:
            before = stream.tell()
            # A killed process may have left half a line.
            opening = "\n" * bool(lines) if before else f"format {RECORD_FORMAT}\n"
            added = stream.write(as_bytes(opening + "".join(lines)))
    try:
        write_atomically({home / name: content for name, content in files.items()})
    except BaseException:
        with suppress(OSError):
            # An interruption may come once the files are in place, and then the record must keep them.
            is_in_place = any(_digest_of(home / name) == digests[name] for name in new)
            if not is_in_place and path.stat().st_size == before + added:
                os.truncate(path, before) if before else path.unlink()
        raise
    for earlier in removable:
        with suppress(OSError):
            earlier.unlink()


def _encoded(name: str, content: str | bytes) -> bytes:
    """Excel reads a CSV file as UTF-8 only if it has a byte-order mark. Plain ASCII needs none."""
    needs_mark = isinstance(content, str) and name.endswith(".csv") and not content.isascii()
    return codecs.BOM_UTF8 * needs_mark + as_bytes(content)


def _digest_of(path: Path) -> str | None:
    if not path.is_file():
        return None
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def _record(folder: Path) -> dict[str, set[str]]:
    """The digests of what has been written under each name."""
    record: dict[str, set[str]] = {}
    with suppress(OSError):
        for line in (folder / RECORD).read_text(encoding="utf-8", errors="replace").split("\n"):
            digest, _, name = line.partition(" ")
            if name and digest != "format":
                record.setdefault(name, set()).add(digest)
    return record


def _is_ours(folder: Path, name: str, record: Mapping[str, set[str]]) -> bool:
    if name in record:
        return _digest_of(folder / name) in record[name]
    return is_untouched_output(folder / name, rewritten={folder / name for name in record})


def _require_folder(folder: Path) -> None:
    nearest = next((path for path in (folder, *folder.parents) if path.exists()), folder)
    if not nearest.is_dir():
        raise NotADirectoryError
    if not os.access(nearest, os.W_OK):
        raise InputError(f"Cannot write into {nearest}: permission denied. Choose another folder.")
