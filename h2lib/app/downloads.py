"""What a visitor takes away: the client's document, the spreadsheet, the project and the scenario."""

from functools import partial

import ipywidgets as widgets

from h2lib.app.notes import COVER
from h2lib.app.tab import Tab, section
from h2lib.app.transfer import DownloadButton
from h2lib.app.work import Work
from h2lib.base.wording import listed
from h2lib.base.writing import slug
from h2lib.pages.blocks import note
from h2lib.scenario.archive import SUFFIX
from h2lib.scenario.saving import to_yaml
from h2lib.ui.entry import row
from h2lib.ui.panel import Panel

_FORMATS = {"pdf": "PDF", "docx": "Word", "html": "HTML"}


def _content(work: Work, ending: str) -> bytes:
    session = work.session
    if ending == SUFFIX:
        content = work.project()
        work.mark_saved()
        return content
    if ending == ".yaml":
        return to_yaml(session.scenario).encode()
    # These are slow to import, and seldom needed.
    if ending == ".xlsx":
        from h2lib.report.export import to_xlsx

        return to_xlsx(session.result)
    from h2lib.report.document import outline

    others = {name: result for name, result in work.pinned_results().items() if result.scenario != session.scenario}
    parts = [session.result, *others.values(), *work.studies().values()]
    cover = {name: getattr(work.notes, name) for name in COVER}
    key = (list(map(id, parts)), list(others), cover)
    if not (work.report and work.report[0] == key):  # It takes some seconds, and serves every format.
        work.report = key, outline(session.result, **cover, **work.studies(), comparisons=others), parts
        work.announce()
    return work.report[1].to(ending[1:])


def download_button(work: Work, label: str, ending: str, *, main: bool = False) -> widgets.Widget:
    def make() -> tuple[str, bytes]:
        return (slug(work.session.scenario.name) or "station") + ending, _content(work, ending)

    return DownloadButton(label, make, work.session.refuse, main=main)


def documents_tab(work: Work) -> Tab:
    boxes = {
        "title": widgets.Text(description="Title"),
        "author": widgets.Text(description="Author"),
        "remarks": widgets.Textarea(description="Remarks", rows=4, placeholder="Your own words to the reader"),
    }
    contents, offer = Panel(), partial(download_button, work)

    def write(name: str, change: dict[str, str]) -> None:
        setattr(work.notes, name, change["new"])
        work.announce()

    for name, box in boxes.items():
        box.observe(partial(write, name), "value")

    def refresh() -> None:
        boxes["title"].placeholder = work.session.scenario.name
        for name, box in boxes.items():
            box.value = getattr(work.notes, name)
        has = {"the sizing": "sizing" in work.studies(), "the risk": "risk" in work.studies()}
        has["the comparison"] = any(pin != work.session.scenario for pin in work.pins.values())
        held, lacking = ([name for name in has if has[name] == wanted] for wanted in (True, False))
        text = f"It includes {listed(held)}. " * bool(held)
        text += f"To add {listed(lacking)}, work that out for this station under Invest or Compare." * bool(lacking)
        notices = work.report[1].font_notices if work.report else []
        contents.blocks = [note(text), *(note(str(notice)) for notice in notices)]

    return Tab.of(
        section("The report", "One document for a client. Its first page stands alone, and the evidence follows."),
        widgets.VBox(list(boxes.values())).add_class("h2-cover"),
        row(*(offer(f"Report as {name}", f".{ending}", main=ending == "pdf") for ending, name in _FORMATS.items())),
        contents,
        section("The spreadsheet", "The cash flow in live formulas, to try other prices and costs, with the results."),
        row(offer("Download spreadsheet", ".xlsx")),
        section(
            "Your work",
            "The project holds the station, your files, your pins and your words. The scenario is its settings alone.",
        ),
        row(offer("Download project", SUFFIX), offer("Download scenario", ".yaml")),
        first=refresh,
    )
