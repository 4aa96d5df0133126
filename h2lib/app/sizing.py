"""How big to build: a lock and a range for each part, and the search."""

from functools import partial
from typing import Any

import ipywidgets as widgets

from h2lib import invest
from h2lib.app.job import Job
from h2lib.app.tab import Tab, section
from h2lib.app.work import Work
from h2lib.base.errors import InputError
from h2lib.invest.components import vessels_of
from h2lib.pages.blocks import Block, paragraph
from h2lib.pages.invest_batches import best_design, frontier
from h2lib.scenario import Scenario
from h2lib.scenario.labels import in_words
from h2lib.scenario.run_key import operating_data
from h2lib.ui.entry import Entry, button, replace_children, row
from h2lib.ui.grids import table
from h2lib.ui.panel import Panel
from h2lib.ui.status import set_visible
from h2lib.ui.typed import Scale


class SizingForm:
    def __init__(self, work: Work) -> None:
        self._work, self._session = work, work.session
        self._listed_for: object = None
        self._locks: dict[str, widgets.Checkbox] = {}
        self._ends: dict[str, list[Entry]] = {}
        self._table, self._frontier = widgets.VBox(), Panel()
        self._job = Job("Find the best sizes", self._inputs, self._size)
        scale = Scale("fraction", lowest=0.5, highest=1)
        self._service = Entry("Demand to meet", scale.read, scale.text, self._aim)
        self._adopt = button("Use these sizes", self._use, main=True)
        self._actions = row(self._service, *self._job.buttons, self._adopt)
        self.tab = Tab.of(
            section(
                "How big to build", "Finds the cheapest design that meets the demand. A locked part keeps its size."
            ),
            self._actions,
            self._job.output,
            self._table,
            self._frontier,
            first=self._refresh,
        )

    def size_alone(self, name: str) -> None:
        for other, lock in self._locks.items():
            lock.value = other != name
        self._job.begin()

    def _refresh(self) -> None:
        scenario, found = self._session.scenario, self._work.sizing
        if (basis := (operating_data(scenario), self._work.notes)) != self._listed_for:
            self._listed_for = basis
            self._list(scenario)
        # Only the station that they were found for may take them: another may have other vessels.
        set_visible(self._adopt, found is not None and scenario == found[0][0] != found[0][1])
        set_visible(self._frontier, found is not None and scenario in found[0])
        self._job.refresh()

    def _list(self, scenario: Scenario) -> None:
        parts, rows, notes = invest.parts(scenario), [], self._work.notes
        self._service.show(notes.service_level)
        if vessels_of(scenario, "banks") == vessels_of(scenario, "store"):
            parts = parts.drop("banks", errors="ignore")
        self._locks, self._ends = {}, {}
        for name, part in parts.iterrows():
            scale, label = Scale(part["unit"], is_whole=part["whole"], lowest=0), part["label"]
            lock = widgets.Checkbox(
                notes.locks.get(name, not part["varied"]), description=f"Lock {label}", indent=False
            )
            lock.observe(lambda change, name=name: self._lock(name, change["new"]), "value")
            self._locks[name], self._ends[name] = lock, []
            for word, end, usual in (("from", "lowest", part["low"]), ("to", "highest", part["high"])):
                entry = Entry(f"{label} {word}", scale.read, scale.text, partial(self._type, name, end))
                entry.show(getattr(notes, end).get(name, usual))
                entry.box.disabled = lock.value
                self._ends[name].append(entry)
            alone = button("Size only this", partial(self.size_alone, name), tooltip=f"Size only: {label}")
            now = f"{scale.text(round(part['size'], 1))} {part['unit'] * (not part['whole'])}"
            rows.append([label, now, lock, *self._ends[name], alone, in_words(part["note"])])
        made = table(("Part", "Now", "Lock", "From", "To", "", ""), rows)
        made.layout.grid_template_columns = "max-content max-content 40px 96px 96px max-content minmax(200px, 1fr)"
        replace_children(self._table, [made])

    def _lock(self, name: str, is_locked: bool) -> None:
        self._work.notes.locks[name] = is_locked
        for entry in self._ends[name]:
            entry.box.disabled = is_locked
        self._noted()

    def _type(self, name: str, end: str, value: float) -> None:
        getattr(self._work.notes, end)[name] = value
        self._noted()

    def _aim(self, service_level: float) -> None:
        self._work.notes.service_level = service_level
        self._noted()

    def _noted(self) -> None:
        self._job.refresh()
        self._work.announce()

    def _inputs(self) -> tuple[Any, ...]:
        free = {name: ends for name, ends in self._ends.items() if not self._locks[name].value}
        if not all(entry.is_settled for entry in (self._service, *(end for ends in free.values() for end in ends))):
            raise InputError("A box has a figure that has not been taken. Settle that first.")
        ranges = {name: (low.value, high.value) for name, (low, high) in free.items()}
        return self._session.scenario, self._service.value, ranges

    def _size(self, scenario: Scenario, service: float, ranges: dict[str, Any], **options: Any) -> list[Block]:
        self._work.sizing, self._frontier.blocks = None, []
        set_visible(self._adopt, False)
        sizing = invest.size(scenario, service, ranges, folder=self._work.uploads.folder / "sizing", **options)
        blocks, self._frontier.blocks = best_design(sizing), frontier(sizing)
        # The nearest can cost far more for a little more service, so it is offered but not urged.
        self._adopt.button_style = "primary" * sizing.is_met
        self._adopt.description = self._adopt.tooltip = "Use these sizes" if sizing.is_met else "Use the nearest anyway"
        if not sizing.is_met and len(ranges) < len(self._ends):
            more = "Unlock other parts below, such as the electrolyser, or lower the demand to meet, and search again."
            blocks.insert(1, paragraph(more))
        self._work.sizing = [scenario, scenario.changed(sizing.overrides)], sizing
        self._refresh()
        self._work.announce()
        return blocks

    def _use(self) -> None:
        if self._work.sizing:
            self._session.load(self._work.sizing[0][1])
            self._job.answered = self._inputs() if self._job.answered else None  # It found this station.
            self._job.refresh()
