"""Writing files without ever leaving half of one, or half of a set."""

import errno
import os
import re
import shutil
import uuid
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import psutil

from h2lib.base.errors import InputError

# With the writing process's number, but for those of release 0.1.0.
_TEMPORARY = re.compile(r"\..+\.(?:(\d{1,9})-)?[0-9a-f]{32}\.tmp")
LONGEST_NAME_BYTES = 150
_FULL = "Free some space, or choose a folder on another disk"
_REMEDIES = {
    errno.ENOSPC: _FULL,
    errno.EDQUOT: _FULL,
    errno.EFBIG: "Choose a folder on a disk that takes larger files",
    errno.EROFS: "Choose a folder that can be written to",
    errno.ENAMETOOLONG: "Choose a shorter name",
    **dict.fromkeys((errno.EACCES, errno.EPERM, errno.EBUSY), "Close it if it is open, or choose another folder"),
}


def write_atomically(contents: Mapping[Path, str | bytes]) -> None:
    """Write files that belong together. If any cannot be replaced, all are left as they were."""
    for folder in {path.parent for path in contents}:
        _clear_stale(folder)
    with ExitStack() as tidy, ExitStack() as undo:
        drafts = {}
        for path, content in contents.items():
            with explaining(path):
                drafts[path] = _temporary(path, tidy)
                _write(drafts[path], as_bytes(content))
        for path, draft in drafts.items():
            with explaining(path):
                earlier = _kept(path, tidy) if len(drafts) > 1 and os.path.lexists(path) else None
                if len(drafts) > 1:
                    undo.callback(_put_back, path, draft, earlier)
                draft.replace(path)
        undo.pop_all()


def as_bytes(content: str | bytes) -> bytes:
    return content.encode(errors="replace") if isinstance(content, str) else content


@contextmanager
def explaining(path: Path) -> Iterator[None]:
    """Turn a failure to write a file into a message."""
    try:
        if path.is_dir():
            raise InputError(f"Cannot write {path}: a folder has that name. Choose another place.")
        yield
    except (FileExistsError, NotADirectoryError) as error:
        raise InputError(f"Cannot write into {path.parent}: a file has that name. Choose another folder.") from error
    except OSError as error:
        remedy = _REMEDIES.get(error.errno or 0, "Choose another folder")
        raise InputError(f"Cannot write {path}: {error.strerror or error}. {remedy}. Nothing was changed.") from error


def _temporary(path: Path, tidy: ExitStack) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    temporary = path.with_name(f".{path.name[:40]}.{os.getpid()}-{uuid.uuid4().hex}.tmp")
    tidy.callback(_remove, temporary)
    return temporary


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


def _write(path: Path, content: bytes) -> None:
    with path.open("wb") as stream:
        stream.write(content)
        stream.flush()
        os.fsync(stream.fileno())


def _kept(path: Path, tidy: ExitStack) -> Path:
    """A second name for a file, which stays in place until its successor takes over."""
    earlier = _temporary(path, tidy)
    try:
        earlier.hardlink_to(path)
    except OSError:  # Not every file system has links.
        shutil.copy2(path, earlier, follow_symlinks=False)
    return earlier


def _put_back(path: Path, draft: Path, earlier: Path | None) -> None:
    if not draft.exists():  # It had taken over.
        earlier.replace(path) if earlier else path.unlink()


def _clear_stale(folder: Path) -> None:
    """Remove what a killed process left half written."""
    with suppress(OSError):
        for path in folder.glob(".*.tmp"):
            if (found := _TEMPORARY.fullmatch(path.name)) and not (found[1] and psutil.pid_exists(int(found[1]))):
                _remove(path)


def expanded(path: str | os.PathLike[str]) -> Path:
    """A path with `~` spelt out. An unknown user's stays as it is, and so is reported as a missing file."""
    return Path(os.path.expanduser(path))  # noqa: PTH111 (Path.expanduser raises for an unknown user)


def portable_name(written: str) -> str:
    """The last part of a path, without the characters that some systems do not allow in a name."""
    name = re.sub(r'[\x00-\x1f<>:"|?*]', "_", re.split(r"[/\\]", written)[-1]).strip(" .")
    return name.encode(errors="replace")[-LONGEST_NAME_BYTES:].decode(errors="ignore") or "upload"


def slug(text: str) -> str:
    """Words as a file's name.

    >>> slug("../Fig. 2a: PEM, grid only")
    'fig-2a-pem-grid-only'
    """
    return re.sub(r"\W+", "-", text.lower())[:60].strip("-")
