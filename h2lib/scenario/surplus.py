"""The section for hydrogen that is sold by trailer."""

from h2lib.scenario.fields import Section, setting


class Surplus(Section):
    """Hydrogen made with capacity that the station's own customers leave idle, and sold into a buyer's trailer."""

    price_per_kg: float = setting(..., "What the buyer pays at the gate.", "currency/kg", ge=0)
    max_kg_per_day: float = setting(..., "The most that the buyer takes in a day.", "kg/day", ge=0)
    other_cost_per_kg: float = setting(
        0,
        "What the price must cover besides power, such as stack wear and water. It only decides when to sell.",
        "currency/kg",
        ge=0,
    )
    trailer_kg: float | None = setting(
        None, "What the buyer's trailer holds, for permits. If left out, a day's sales.", "kg", ge=0
    )

    @property
    def held_kg(self) -> float:
        return self.max_kg_per_day if self.trailer_kg is None else self.trailer_kg
