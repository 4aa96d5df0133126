"""`h2 init`."""

import argparse
import re
from pathlib import Path

from h2lib.base.bundled import NOTEBOOKS, PRESETS
from h2lib.base.errors import InputError
from h2lib.base.writing import as_bytes, write_atomically
from h2lib.cli.options import scenario_help
from h2lib.scenario import DEFAULT_PRESET, load_scenario
from h2lib.scenario.saving import assumptions_text, scenario_files
from h2lib.scenario.schema import LINK, SCHEMA_FILE, schema_text
from h2lib.scenario.store import scenario_path

ABOUT_YOUR_STATION = ("workbook", "app", "investment", "sizing", "options", "client")  # The others are about a study's.
_SCENARIO_LINE = re.compile(r'(?<="scenario = )(\\"[\w-]+\\"|None)')  # As it stands in a notebook's JSON.
_OWN = r'\\"scenario.yaml\\"'


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR")
    parser.add_argument(
        "--scenario", default=DEFAULT_PRESET, metavar="S", help=f"what to start from: {scenario_help()}"
    )


def run(arguments: argparse.Namespace) -> None:
    start_folder(arguments.folder, arguments.scenario)
    print(f"Started {arguments.folder}. In that folder, edit scenario.yaml and then run one of:")
    print("  h2 run scenario.yaml\n  h2 report\n  h2 lab\n  h2 app")


def start_folder(folder: Path, scenario: str = DEFAULT_PRESET) -> None:
    """Write scenario.yaml, its schema and the notebooks, set to open that scenario. Nothing is overwritten."""
    source = scenario_path(scenario)
    loaded = load_scenario(source)
    files: dict[Path, str | bytes] = {
        folder / name: content for name, content in scenario_files({"scenario.yaml": loaded}, folder).items()
    }
    if source.parent == PRESETS:  # Copied as it is, for the sake of its comments.
        files[folder / "scenario.yaml"] = source.read_text(encoding="utf-8") + assumptions_text(loaded)
    files[folder / "scenario.yaml"] = LINK.encode() + as_bytes(files[folder / "scenario.yaml"])
    files[folder / SCHEMA_FILE] = schema_text()
    buys = loaded.grid and loaded.price and loaded.electrolyser and loaded.supply != "wind"
    suits = {"depot": loaded.fleets, "power": buys}
    for notebook in NOTEBOOKS.glob("*.ipynb"):
        content = notebook.read_text(encoding="utf-8")
        opens_own = notebook.stem in ABOUT_YOUR_STATION or suits.get(notebook.stem)
        files[folder / notebook.name] = _SCENARIO_LINE.sub(_OWN, content, count=1) if opens_own else content
    for path in filter(Path.exists, files):
        raise InputError(f"{path} exists already, and nothing was written. Choose a new folder.")
    write_atomically(files)
