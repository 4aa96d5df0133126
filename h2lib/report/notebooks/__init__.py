"""Running a notebook with papermill, and writing it as one HTML file that opens offline."""

import sys

# jsonschema, which nbformat and Altair import, spends over a second building this optional grammar for a format that
# neither uses. It is blocked only in the processes that make reports.
sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]

KERNEL_SETUP = "; ".join(
    [
        "import atexit, gc, os, sys",
        "sys.modules.setdefault('rfc3987_syntax', None)",
        "atexit.register(gc.freeze)",  # Collecting objects that are about to go anyway would take a second.
        # A kernel that ends kills a batch's idle workers. Their tracker tidies up, and need not warn that it does.
        "os.environ.setdefault('PYTHONWARNINGS', 'ignore:resource_tracker')",
    ]
)
