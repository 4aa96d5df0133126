"""`h2 lab`."""

import argparse
import os
from pathlib import Path

from jupyterlab.labapp import LabApp

from h2lib.base.bundled import IS_CHECKOUT, NOTEBOOKS
from h2lib.base.errors import InputError
from h2lib.cli.init import start_folder
from h2lib.report.notebooks.execute import DEFAULT_NOTEBOOK, find_notebook
from h2lib.warm_up import compile_in_background

OWN_FOLDER = Path("h2-workbook")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=int, metavar="N", help="default: 8888, or the next that is free")
    parser.add_argument("--no-browser", action="store_true", help="print the address without opening it")


def editable_workbook() -> Path:
    """The workbook to edit. One inside an installed package would be lost at the next update, so it is copied."""
    workbook = find_notebook(DEFAULT_NOTEBOOK)
    if IS_CHECKOUT or workbook.parent != NOTEBOOKS.resolve():
        return workbook
    if not (OWN_FOLDER / workbook.name).exists():
        start_folder(OWN_FOLDER)
        print(f"Copied the notebooks to {OWN_FOLDER}, where your changes are kept.")
    return (OWN_FOLDER / workbook.name).resolve()


def run(arguments: argparse.Namespace) -> None:
    if not 0 <= (arguments.port or 0) <= 65535:
        raise InputError(f"There is no port {arguments.port}. Give --port a number up to 65535, or leave it out.")
    workbook = editable_workbook()
    root = workbook.parent.parent if workbook.parent.name == "notebooks" else workbook.parent
    options = [
        f"--ServerApp.root_dir={root}",
        f"--LabApp.default_url=/lab/tree/{workbook.relative_to(root).as_posix()}",
        "--ServerApp.ip=127.0.0.1",
        "--ServerApp.kernel_spec_manager_class=h2lib.base.kernel.OwnKernelSpecs",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    options += [f"--port={arguments.port}"] * (arguments.port is not None) + ["--no-browser"] * arguments.no_browser
    options += ["--allow-root"] * (hasattr(os, "geteuid") and os.geteuid() == 0)  # As in a container.
    compile_in_background()
    LabApp.launch_instance(options)
