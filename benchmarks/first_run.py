"""From a fresh clone to the first report, against release 0.2.0: `python -m benchmarks.first_run`.

Each side gets its own empty folder for compiled code and for the workbook's other caches. Neither uses pip's cache,
so both download every package. It times the last commit, and not changes that have yet to be committed.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
RELEASE, TARGET = "16aa65a", 2 / 3


def first_run(commit: str) -> tuple[float, int]:
    """The seconds that `python run.py report` takes, and the lines that it prints."""
    with tempfile.TemporaryDirectory() as folder:
        clone, cache = Path(folder, "clone"), str(Path(folder, "cache"))
        subprocess.run(["git", "clone", "--quiet", "--no-checkout", ROOT, clone], check=True)
        subprocess.run(["git", "-C", clone, "checkout", "--quiet", commit], check=True)
        environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        environment |= {"NUMBA_CACHE_DIR": cache, "XDG_CACHE_HOME": cache, "PIP_NO_CACHE_DIR": "1"}
        report, started = Path(folder, "out", "workbook.html"), time.perf_counter()
        command = [sys.executable, "run.py", "report", "--out", str(report.parent)]
        done = subprocess.run(command, cwd=clone, env=environment, capture_output=True, text=True)
        if done.returncode or not report.exists():
            sys.exit(f"{commit} made no report:\n{done.stderr}")
        return time.perf_counter() - started, (done.stdout + done.stderr).count("\n")


def main() -> None:
    head = subprocess.check_output(["git", "-C", ROOT, "rev-parse", "HEAD"], text=True).strip()
    seconds = []
    for name, commit in (("This commit", head), ("Release 0.2.0", RELEASE)):
        taken, lines = first_run(commit)
        seconds.append(taken)
        print(f"{name:14} {taken:4.0f} s    {lines:4} lines printed", flush=True)
    print(f"Ratio          {seconds[0] / seconds[1]:4.2f}      target {TARGET:.2f}")


if __name__ == "__main__":
    main()
