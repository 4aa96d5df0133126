"""`h2 app`."""

import argparse
import os

from h2lib.app.server import SCENARIO_VARIABLE
from h2lib.app.server.voila_app import USUAL_VISITORS, serve
from h2lib.base.errors import InputError
from h2lib.report.notebooks.execute import find_notebook
from h2lib.scenario import load_scenario
from h2lib.scenario.store import scenario_path
from h2lib.series.places.download import OFFLINE_VARIABLE
from h2lib.warm_up import compile_in_background


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "notebook", nargs="?", default="app", metavar="NOTEBOOK", help="another notebook to serve, such as workbook"
    )
    parser.add_argument("--scenario", metavar="S", help="a preset, scenario or project for the app to open on")
    parser.add_argument("--port", type=int, metavar="N", help="default: 8866, or any that is free")
    parser.add_argument("--host", default="127.0.0.1", help="listen beyond this computer; visitors then need a token")
    parser.add_argument(
        "--visitors", type=int, default=USUAL_VISITORS, metavar="N", help="the most at a time (default: %(default)s)"
    )
    parser.add_argument("--offline", action="store_true", help="let no visitor fetch weather or prices")
    parser.add_argument("--no-browser", action="store_true", help="print the address without opening it")


def run(arguments: argparse.Namespace) -> None:
    notebook = find_notebook(arguments.notebook)
    code = notebook.read_bytes()
    if arguments.visitors < 1:
        raise InputError(f"--visitors {arguments.visitors} would let nobody in. Give 1 or more.")
    if arguments.scenario:
        if b"show_app" not in code:
            raise InputError(f"--scenario is for the app. Set the scenario of {notebook.name} in its own first cell.")
        load_scenario(arguments.scenario)
        os.environ[SCENARIO_VARIABLE] = str(scenario_path(arguments.scenario))
    if arguments.offline:
        os.environ[OFFLINE_VARIABLE] = "1"
    serve(
        notebook,
        host=arguments.host,
        port=arguments.port,
        open_browser=not arguments.no_browser,
        most_visitors=arguments.visitors,
        compiler=compile_in_background() if b"h2lib" in code else None,
    )
