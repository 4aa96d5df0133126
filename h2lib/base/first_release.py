"""Recognising the outputs of release 0.1.0, which kept no record of what it wrote.

It wrote each set of files within moments. So a file is taken for its work if the rest of a set is beside it, it has
the form that was written, and it is no newer than the rest.
"""

import json
import re
import zipfile
from collections.abc import Collection, Iterator
from pathlib import Path

import yaml

SAME_MOMENT_SECONDS = 2.0  # The step of the coarsest file system's clock.
_SETS = (
    ("summary.json", "steps.csv", "scenario.yaml"),
    ("investment.json", "investment.xlsx", "cash_flow.csv", "scenario.yaml"),
    ("sizing.json", "best.yaml", "designs.csv", "frontier.csv", "scenario.yaml"),
    ("uncertainty.json", "draws.csv", "scenario.yaml"),
    ("sweep.csv", "scenario.yaml"),
    ("plan.json", "plan.csv", "plan.svg"),
    ("index.html",),
)
_COLUMN_IN = {"steps.csv": "h2_demand_kg", "plan.csv": "time_local", "cash_flow.csv": "stack_degradation"}
_ALWAYS_SPELT_OUT = {"format", "name", "currency", "supply", "time", "site", "storage", "control", "economics"}


def is_untouched_output(path: Path, rewritten: Collection[Path]) -> bool:
    """`rewritten` are the files that a later release has written since, whose times say nothing."""
    for members in _sets_of(path):
        others = [member for member in members if member != path and member not in rewritten]
        if all(member.is_file() for member in members) and all(map(_has_its_form, [path, *others[:1]])):
            oldest = min(other.stat().st_mtime for other in others or [path])  # Another may have been edited too.
            if path.stat().st_mtime <= oldest + SAME_MOMENT_SECONDS:
                return True
    return False


def _sets_of(path: Path) -> Iterator[list[Path]]:
    yield from ([path.with_name(name) for name in names] for names in _SETS if path.name in names)
    if path.suffix in (".html", ".ipynb"):
        yield [path.with_suffix(".html"), path.with_suffix(".ipynb")]
    elif path.parent.name.endswith("-figures"):
        yield [path.parent.with_name(path.parent.name.removesuffix("-figures") + ".html"), path]
    elif re.fullmatch(r"\d{2,}-.*\.yaml", path.name):  # A row of a table, written before the pack's index.
        yield [path.with_name("index.html"), path]


def _has_its_form(path: Path) -> bool:
    try:
        if path.suffix == ".xlsx":
            with zipfile.ZipFile(path) as book:
                about = book.read("docProps/core.xml")
            return b">openpyxl<" in about and b"lastModifiedBy" not in about
        return path.suffix == ".png" or _is_as_written(path.name, path.read_bytes().decode())
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError, yaml.YAMLError, zipfile.BadZipFile):
        return False


def _is_as_written(name: str, text: str) -> bool:
    match Path(name).suffix:
        case ".json":
            data = json.loads(text)
            return data["format"] == 1 and text == json.dumps(data, indent=2) + "\n"
        case ".yaml":
            data = yaml.safe_load(text)
            is_whole = data["format"] == 1 and data.keys() >= _ALWAYS_SPELT_OUT
            return is_whole and text == yaml.safe_dump(data, sort_keys=False, allow_unicode=True)
        case ".csv":
            header, *_, last, after = text.split("\n" if name in ("steps.csv", "plan.csv") else "\r\n")
            is_whole = not after and (last.count(",") == header.count(",") or '"' in last)
            return is_whole and _COLUMN_IN.get(name, "lcoh_dispensed_per_kg") in header.split(",")
        case ".html":
            return "with h2-workbook 0.1.0." in text and text.rstrip().endswith("</html>")
        case ".ipynb":
            return all(cell["metadata"]["papermill"]["status"] == "completed" for cell in json.loads(text)["cells"])
    return text.startswith("<svg") and text.rstrip().endswith("</svg>")
