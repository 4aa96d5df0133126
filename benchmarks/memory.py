"""How much memory a benchmark has used."""

import sys

import psutil


def peak_mb() -> float:
    """The most that this process has held. macOS counts it in bytes, and Linux in kilobytes."""
    import resource  # Not on Windows, where importing this module must still work.

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def with_workers_mb() -> float:
    """What this process and all that it has started hold now."""
    family = [psutil.Process(), *psutil.Process().children(recursive=True)]
    return float(sum(process.memory_info().rss for process in family)) / 1e6
