"""The Invest tab: whether the station pays, how big to build it, and how far the answer could be out."""

from h2lib.app.sizing import SizingForm
from h2lib.app.tab import Tab, Tabs, section
from h2lib.app.what_if import RiskForm, response_section
from h2lib.app.work import Work
from h2lib.pages import invest as pages
from h2lib.pages.fleet_owner import running_costs
from h2lib.pages.lender import loan_cover
from h2lib.pages.phases import phases
from h2lib.ui.entry import grid
from h2lib.ui.grids import list_table
from h2lib.ui.panel import LivePanel
from h2lib.ui.settings import field_widget


class Invest:
    def __init__(self, work: Work) -> None:
        self._session, self._sizing = work.session, SizingForm(work)
        parts = {
            "Return": self._return,
            "Fleet owner": self._fleet_owner,
            "Lender": self._lender,
            "Sizing": lambda: self._sizing.tab,
            "One input": lambda: response_section(work),
            "Risk": lambda: RiskForm(work).tab,
            "Support and carbon": self._support,
        }
        self.parts = Tabs(parts, "h2-spans")
        self.tab = Tab.of(self.parts.menu, self.parts.body, first=self.parts.refresh)

    def size_alone(self, part: str) -> None:
        self.parts.go_to("Sizing")
        self.parts.refresh()
        self._sizing.size_alone(part)

    def _return(self) -> Tab:
        session = self._session
        terms = [field_widget(session, f"economics.{key}") for key in ("real_discount_rate", "lifetime.years")]
        return Tab.of(
            LivePanel(session, pages.answer),
            grid(*terms, field_widget(session, "economics.debt.capital_share", "Share borrowed")),
            LivePanel(session, pages.cash),
            LivePanel(session, phases),
            section("The cash flow", "Year by year, over the station's life."),
            LivePanel(session, pages.cash_table),
        )

    def _fleet_owner(self) -> Tab:
        advice = (
            "Add vehicle costs to count the vehicles, or to compare with batteries. The settings have their upkeep."
        )
        return Tab.of(
            section("What the fleet costs to run", advice),
            grid(field_widget(self._session, "economics.diesel_per_litre")),
            list_table(self._session, "economics.vehicles"),
            LivePanel(self._session, running_costs),
        )

    def _lender(self) -> Tab:
        keys = ("capital_share", "interest_rate", "years", "cover", "reserve_years")
        terms = grid(*(field_widget(self._session, f"economics.debt.{key}") for key in keys))
        return Tab.of(section("The loan and its cover"), terms, LivePanel(self._session, loan_cover))

    def _support(self) -> Tab:
        return Tab.of(
            section("The support that it needs"),
            LivePanel(self._session, pages.subsidies),
            section("Carbon"),
            LivePanel(self._session, pages.carbon),
        )
