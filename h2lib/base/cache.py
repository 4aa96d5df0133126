"""Where compiled code is kept."""

import hashlib
import os
from functools import cache
from importlib.metadata import version
from pathlib import Path

from platformdirs import user_cache_dir

_PACKAGE = Path(__file__).parent.parent
# For each folder with compiled code, the other folders whose functions, constants or record types it compiles in.
_DRAWS_ON = {"plant": ("physics",), "control": ("physics", "plant", "dispatch")}


@cache
def source_digest(home: str) -> str:
    digest = hashlib.sha256(Path(__file__).with_name("compiled.py").read_bytes() + version("numba").encode())
    for folder in (home, *_DRAWS_ON.get(home, ())):
        for source in sorted((_PACKAGE / folder).rglob("*.py")):
            digest.update(source.read_bytes())
    return digest.hexdigest()[:16]


def cache_folder(home: str) -> Path:
    """The folder for the compiled code of one of the package's folders.

    Numba notices a change only in a function's own file, not in the files it calls into, so after an update it could
    run old physics. A folder for each state of the source rules that out, and suits a read-only install.
    """
    return Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_dir("h2-workbook")) / source_digest(home)
