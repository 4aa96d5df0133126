"""Finished runs on disk. Each is committed as it comes, so a killed batch loses only what was still running."""

import json
import os
import sqlite3
import time
from contextlib import suppress
from pathlib import Path

from platformdirs import user_cache_dir

from h2lib.base.errors import InputError
from h2lib.base.writing import expanded
from h2lib.economics.totals import Operation

RUNS_FORMAT = 2  # Format 1 had no simulated years, and kept its warnings as text.
FILE_NAME = "runs.sqlite"
KEPT_SECONDS = 30 * 24 * 3600  # In the user's cache. A folder that the user names is never pruned.
LOCK_WAIT_SECONDS = 60
_FAULTS = (OSError, sqlite3.Error, UnicodeError)


class FinishedRuns:
    def __init__(self, folder: str | os.PathLike[str] | None) -> None:
        self._is_cache = folder is None
        self._path = expanded(user_cache_dir("h2-workbook") if folder is None else folder) / FILE_NAME
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            self._database = _opened(self._path, check=not self._is_cache)
            if self._is_cache:
                self._database.execute("DELETE FROM runs WHERE saved < ?", (time.time() - KEPT_SECONDS,))
        except _FAULTS as error:
            self._do_without(error)

    def get(self, key: str) -> Operation | None:
        try:
            row = self._database.execute("SELECT operation FROM runs WHERE key = ?", (key,)).fetchone()
            return Operation(**json.loads(row[0])) if row else None
        except (ValueError, TypeError):  # A damaged row is run again.
            return None
        except _FAULTS as error:
            self._do_without(error)
            return None

    def put(self, key: str, operation: Operation) -> None:
        row = key, time.time(), json.dumps(operation, default=vars)
        try:
            self._database.execute("INSERT OR REPLACE INTO runs VALUES (?, ?, ?)", row)
        except _FAULTS as error:
            self._do_without(error)

    def close(self) -> None:
        self._database.close()

    def _do_without(self, error: Exception) -> None:
        """A cache that cannot be used is no reason to stop. A folder that the user named is."""
        is_damaged = getattr(error, "sqlite_errorname", "") == "SQLITE_CORRUPT" or isinstance(error, _DamagedError)
        if not self._is_cache:
            cause = "it is damaged or cut short" if is_damaged else getattr(error, "strerror", None) or error
            remedy = "Delete it to run the batch afresh" if is_damaged else "Move it"
            raise InputError(
                f"Cannot keep finished runs in {self._path}: {cause}. {remedy}, or choose another folder."
            ) from error
        self._database = _opened("")  # A temporary file.
        if is_damaged:
            with suppress(OSError):
                self._path.unlink()


class _DamagedError(sqlite3.DatabaseError):
    pass


def _opened(path: Path | str, *, check: bool = False) -> sqlite3.Connection:
    database = sqlite3.connect(path, timeout=LOCK_WAIT_SECONDS, isolation_level=None)
    try:
        version, tables = database.execute(
            "SELECT (SELECT user_version FROM pragma_user_version), (SELECT count(*) FROM sqlite_master)"
        ).fetchone()
        if version > RUNS_FORMAT:
            raise sqlite3.DatabaseError("a later version of h2-workbook wrote it")
        if tables and not version:
            raise sqlite3.DatabaseError("it is a database of your own")
        if check and database.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
            raise _DamagedError
        database.executescript(
            f"""
            PRAGMA journal_mode = WAL;
            PRAGMA synchronous = NORMAL;
            PRAGMA user_version = {RUNS_FORMAT};
            CREATE TABLE IF NOT EXISTS runs (key TEXT PRIMARY KEY, saved REAL, operation TEXT);
            """
        )
    except _FAULTS:
        database.close()
        raise
    return database
