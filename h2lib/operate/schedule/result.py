"""A plan, as a table, a summary and a chart."""

import json
import os
from dataclasses import dataclass
from typing import Any

import pandas as pd

from h2lib.base.notices import Notice, texts
from h2lib.base.outputs import write_outputs
from h2lib.conditions import Conditions
from h2lib.economics.bill import energy_cost, grid_flows
from h2lib.run.figures import contract_figures
from h2lib.scenario import Scenario

SCHEDULE_FORMAT = 1
NEGLIGIBLE_KG = 0.01
_COLUMNS = [
    *("electrolyser_kw", "battery_kw", "grid_import_kw", "grid_export_kw", "curtailed_kw", "auxiliary_kw"),
    *("fuel_cell_kw", "h2_produced_kg", "h2_dispensed_kg", "h2_fuel_cell_kg", "h2_delivered_kg", "storage_kg"),
    *("price_per_mwh", "wind_kw", "pv_kw", "h2_demand_kg"),
]


@dataclass(frozen=True, eq=False)
class Schedule:
    """Set-points, and what follows from them if the forecasts come true. `steps` has the ledger's columns."""

    scenario: Scenario
    steps: pd.DataFrame
    summary: dict[str, Any]

    def chart(self) -> Any:
        """Power, price, the electrolyser and the store, as an Altair chart."""
        from h2lib.charts.operation import history

        local = pd.DatetimeIndex(self.steps["time_local"]).tz_localize(None).rename(None)
        paid = self.steps["price_per_mwh"] + self.steps.get("tariff_per_mwh", 0)
        return history(self.steps[_COLUMNS].assign(price_per_mwh=paid).set_axis(local), self.scenario.currency)

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Write plan.csv, plan.svg and plan.json, replacing earlier ones only once all three are ready."""
        from h2lib.pages.blocks import chart
        from h2lib.pages.html import to_svg

        table = self.steps.assign(
            time_utc=self.steps["time_utc"].dt.strftime("%Y-%m-%dT%H:%M:%SZ"),
            time_local=self.steps["time_local"].map(pd.Timestamp.isoformat),
        )
        write_outputs(
            folder,
            {
                "plan.csv": table.round(4).to_csv(index=False, lineterminator="\n"),
                "plan.svg": to_svg(chart(self.chart(), "full")),
                "plan.json": json.dumps({"format": SCHEDULE_FORMAT, **self.summary}, indent=2) + "\n",
            },
        )

    def __repr__(self) -> str:
        return f"<Schedule from {self.summary['start']}: {len(self.steps)} steps; see .summary, .steps and .chart()>"


def make_schedule(
    scenario: Scenario,
    expected: Conditions,
    ledger: pd.DataFrame,
    planned: slice,
    origins: dict[str, str],
    notes: list[Notice],
) -> Schedule:
    rows, hours = ledger.iloc[planned].reset_index(drop=True), expected.timeline.step_hours
    steps = rows[["time_utc", *_COLUMNS]]
    steps.insert(1, "time_local", rows["time_utc"].dt.tz_convert(scenario.time.timezone))
    if scenario.grid and scenario.grid.tariff:
        steps.insert(len(steps.columns), "tariff_per_mwh", expected.surcharge_per_mwh[planned])
    total = steps[_COLUMNS].sum()
    within = expected.with_series({name: values[planned] for name, values in expected.series.items()})
    if scenario.agreements:
        steps = steps.assign(contracted_kw=within.all_contracted_kw)
    unmet_kg = steps["h2_demand_kg"] - steps["h2_dispensed_kg"]
    is_short = unmet_kg.sum() > NEGLIGIBLE_KG
    if is_short:
        when = steps["time_local"][(unmet_kg > 1e-6).idxmax()]
        notes = [
            Notice(f"{unmet_kg.sum():,.1f} kg of the expected demand cannot be met, first at {when:%Y-%m-%d %H:%M}."),
            *notes,
        ]
    summary = {
        "name": scenario.name,
        "currency": scenario.currency,
        "start": steps["time_local"][0].isoformat(),
        "hours": len(steps) * hours,
        "forecasts": origins,
        "electricity_cost": energy_cost(scenario, within, grid_flows(steps)),
        "grid_import_kwh": float(total["grid_import_kw"] * hours),
        "peak_import_kw": float(steps["grid_import_kw"].max()),
        "grid_export_kwh": float(total["grid_export_kw"] * hours),
        **{name: float(total[name]) for name in ("h2_produced_kg", "h2_dispensed_kg")},
        "h2_unmet_kg": float(unmet_kg.sum()) if is_short else 0.0,
        "final_storage_kg": float(steps["storage_kg"].iloc[-1]),
        **contract_figures(within, steps),
        "warnings": texts(dict.fromkeys(notes)),
    }
    return Schedule(scenario, steps, summary)
