"""The parts of the app that are always in view, and its tabs."""

import os
from functools import cache
from pathlib import Path

import ipywidgets as widgets
from IPython.display import display

from h2lib.app.assumptions import Assumptions
from h2lib.app.compare import compare_tab
from h2lib.app.downloads import documents_tab, download_button
from h2lib.app.glossary import help_page
from h2lib.app.invest import Invest
from h2lib.app.keeper import Keeper
from h2lib.app.limits import limited_simulation
from h2lib.app.my_data import MyData
from h2lib.app.notes import notes_in
from h2lib.app.operation import Operation
from h2lib.app.server import SCENARIO_VARIABLE
from h2lib.app.setup import setup_tab
from h2lib.app.starting_points import FIRST, study_caution
from h2lib.app.tab import Tab, Tabs
from h2lib.app.transfer import UploadButton
from h2lib.app.work import Work
from h2lib.base.writing import expanded
from h2lib.pages import station
from h2lib.pages.bill import electricity_bill
from h2lib.pages.blocks import bullets, note
from h2lib.pages.strategy import saving
from h2lib.run.electrolyser import held_when_type_changes
from h2lib.scenario import DEFAULT_PRESET, Scenario, load_scenario
from h2lib.scenario.archive import SUFFIX
from h2lib.scenario.keys import value_at
from h2lib.scenario.project import open_project
from h2lib.scenario.store import data_files
from h2lib.ui import show
from h2lib.ui.controls import CONTROLS, STORE, control_widget
from h2lib.ui.entry import button, grid, row
from h2lib.ui.panel import LivePanel, Panel, is_in_voila, is_live
from h2lib.ui.session import Session
from h2lib.ui.settings import Settings
from h2lib.ui.status import set_visible, status_widget

MAIN_CONTROLS = (
    *(CONTROLS[name] for name in ("turbine_kw", "electrolyser_type", "subsidy", "electrolyser_kw")),
    STORE,
    *(CONTROLS[name] for name in ("selling_price", "cars_per_day", "kg_per_day", "vehicles_per_day")),
    *(CONTROLS[name] for name in ("pv_kw", "supply", "strategy")),
)
OVERVIEW = (
    station.answer,
    station.cost,
    electricity_bill,
    station.fleets,
    station.energy_flows,
    saving,
    station.figures,
    station.sources,
)
_WITH_CONTROLS = ("Overview", "Operation", "Invest", "Compare")


def show_app(scenario: str | os.PathLike[str] | Scenario | None = None) -> None:
    """Show the app on a preset, scenario or project or, with none, on its set-up. Under papermill, show an overview."""
    start = os.environ.get(SCENARIO_VARIABLE) or scenario
    session = Session(load_scenario(start or (FIRST if is_live() else DEFAULT_PRESET)), simulator=limited_simulation)
    if not is_live():
        show(*(block for page in OVERVIEW for block in page(session.result)))
        return
    is_project = start and not isinstance(start, Scenario) and Path(start).suffix.lower() == SUFFIX
    path = expanded(str(start))
    pins, notes = (open_project(path).pins, notes_in(path)) if is_project else ({}, None)
    session.readable.update(*map(data_files, pins.values()))
    display(App(Work(session, pins, notes), "Overview" if start else "Set-up").widget)


class App:
    def __init__(self, work: Work, first: str = "Overview") -> None:
        self.work = work
        self._session = session = work.session
        self._data, self._invest = MyData(self.work), cache(lambda: Invest(self.work))
        self._first_type = value_at(session.scenario, "electrolyser.type")
        builders = {
            "Set-up": lambda: setup_tab(session, self._data, self.tabs.go_to, self._size_store),
            "Overview": lambda: Tab.of(*(LivePanel(session, page) for page in OVERVIEW)),
            "Operation": lambda: Operation(session, self.work.uploads).tab,
            "Assumptions": lambda: Assumptions(session).tab,
            "Invest": lambda: self._invest().tab,
            "Compare": lambda: compare_tab(self.work),
            "Documents": lambda: documents_tab(self.work),
            "Help": lambda: Tab.of(Panel(help_page())),
        }
        self.tabs: Tabs = Tabs(builders, "h2-tabs", first)
        self._undo, self._redo = button("Undo", session.undo), button("Redo", session.redo)
        files = row(
            UploadButton("Open project", self._open, session.refuse, multiple=True),
            download_button(self.work, "Save project", SUFFIX),
            download_button(self.work, "Download report", ".pdf", main=True),
        )
        self._main = grid(*(control_widget(control, session, while_dragging=True) for control in MAIN_CONTROLS))
        self._controls = widgets.VBox([self._main, Settings(session).widget]).add_class("h2-controls")
        self._news, self._cautions = Panel(), Panel()
        top = row(row(self._undo, self._redo), files).add_class("h2-top")
        parts = [
            top,
            self.tabs.menu,
            self._controls,
            status_widget(session),
            self._news,
            self._cautions,
            self.tabs.body,
        ]
        if is_in_voila():
            parts.append(Keeper(self.work, lambda text: setattr(self._news, "blocks", [note(text)])))
        self.widget = widgets.VBox(parts).add_class("h2-app")
        self.tabs.menu.observe(lambda _: self._arrange(), "value")
        session.listeners.append(self._follow)
        self._follow()

    def _follow(self) -> None:
        session, scenario = self._session, self._session.scenario
        self._undo.disabled, self._redo.disabled = not (session.earlier or session.error), not session.later
        is_switched = value_at(scenario, "electrolyser.type") != self._first_type
        held = held_when_type_changes(scenario) if is_switched else None
        cautions = [caution for caution in (study_caution(scenario), held) if caution]
        self._news.blocks, self._cautions.blocks = [], [bullets(cautions, "warnings")] * bool(cautions)
        self._arrange()
        self.tabs.refresh()

    def _arrange(self) -> None:
        name = self.tabs.menu.value
        set_visible(self._main, name in _WITH_CONTROLS)
        set_visible(self._controls, name in (*_WITH_CONTROLS, "Set-up"))

    def _open(self, name: str, content: bytes, is_with_scenario: bool) -> None:
        self._data.receive(name, content, is_with_scenario)
        if not (is_with_scenario or name.lower().endswith(SUFFIX)):
            self.tabs.go_to("Set-up")

    def _size_store(self) -> None:
        self._invest().size_alone("store")
        self.tabs.go_to("Invest")
