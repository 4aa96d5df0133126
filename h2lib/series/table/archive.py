"""Taking a file's content out of its gzip or zip wrapping, within the limit on size."""

import gzip
import io
import re
import zipfile
import zlib
from typing import IO

from h2lib.base.errors import InputError
from h2lib.series.limits import CUT_IT, MAX_BYTES, MAX_FILES
from h2lib.series.request import Request

ZIP, _GZIP = b"PK\x03\x04", b"\x1f\x8b"
# What archives hold beside their data: a system's own files, and papers.
_NOT_DATA = re.compile(
    r"(?i)^__MACOSX|(^|/)(\.[^/]*|~\$[^/]*|(read.?me|licen[cs]e|metadat)[^/]*|thumbs\.db)?$"
    r"|\.(pdf|docx?|md|png|jpe?g|ini)$"
)


def unpacked(request: Request) -> dict[str, bytes]:
    """The content of each file in an archive, by name. A file that is not packed has the name ""."""
    try:
        with request.path.open("rb") as file:
            magic = file.read(4)
            file.seek(0)
            if magic.startswith(_GZIP):
                return {request.path.stem: _within_limit(gzip.GzipFile(fileobj=file), 0, request)}
            _refuse_large(request.path.stat().st_size, request)
            if magic == ZIP and not is_workbook(archive := zipfile.ZipFile(file), request):
                return _members(archive, request)
            file.seek(0)
            return {"": file.read()}
    except (EOFError, zlib.error, gzip.BadGzipFile, zipfile.BadZipFile, RuntimeError, UnicodeError) as error:
        raise request.error("the file is damaged, incomplete or encrypted. Download or save it again.") from error
    except OSError as error:
        raise InputError(f"Cannot read {request.path}: {error.strerror}. Close it if it is open.") from error


def is_workbook(archive: zipfile.ZipFile, request: Request) -> bool:
    if "mimetype" in archive.namelist():
        raise request.error("this is an OpenDocument file, which cannot be read. Save it as CSV or xlsx.")
    return "[Content_Types].xml" in archive.namelist()


def _members(archive: zipfile.ZipFile, request: Request) -> dict[str, bytes]:
    names = sorted({name for name in archive.namelist() if not _NOT_DATA.search(name)})
    if not 0 < len(names) <= MAX_FILES:
        raise request.error(f"the archive holds {len(names):,} data files. Give one with 1 to {MAX_FILES:,}.")
    members, size = {}, 0
    for name in names:
        content = members[name] = _within_limit(archive.open(name), size, request)
        size += len(content)
        is_zip = content.startswith(ZIP) and not is_workbook(zipfile.ZipFile(io.BytesIO(content)), request)
        if is_zip or content.startswith(_GZIP):
            raise request.error(f"{name} is an archive within the archive. Unpack it, and zip the files themselves.")
    return members


def _within_limit(stream: gzip.GzipFile | IO[bytes], size_so_far: int, request: Request) -> bytes:
    content = io.BytesIO()
    while block := stream.read(2**22):
        content.write(block)
        _refuse_large(size_so_far + content.tell(), request)
    return content.getvalue()


def _refuse_large(size: int, request: Request) -> None:
    if size > MAX_BYTES:
        raise request.error(f"the data is larger than the limit of {MAX_BYTES // 10**6} MB. {CUT_IT}")
