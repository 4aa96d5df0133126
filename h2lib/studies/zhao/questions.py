"""Three questions that single weeks cannot answer."""

import pandas as pd

from h2lib.base.wording import NO_FIGURE, money, percent, quantity
from h2lib.charts.basic import bars, lines
from h2lib.charts.style import finish
from h2lib.invest.sizing import FRONTIER_LEVELS
from h2lib.pages.blocks import Block, Tile, bullets, chart, heading, paragraph, table, tiles
from h2lib.studies.findings import tally
from h2lib.studies.zhao.designs import GENERATORS, Designs, break_even_per_kwh
from h2lib.studies.zhao.findings import compare
from h2lib.studies.zhao.runs import Study
from h2lib.studies.zhao.stations import NAMES
from h2lib.studies.zhao.yearly import Year

EVEN_SHARE = 0.003  # Of a kilogram's cost: about what the search's smallest step in size is worth.
_OUTCOME = ("Generator", "Demand met", "Days failed", "Cost per kg")


def _days(count: int) -> str:
    return f"{count} day{'s' * (count != 1)}"


def _service(study: Study) -> str:
    return f"{100 * study.service:g} %"


def _cost(study: Study, year: Year) -> str:
    return money(study.cost_per_kg(year), study.scenario.currency)


def answer(study: Study) -> list[Block]:
    sized = (_size_tile, _battery_tile)
    rows = [
        tiles([_failure_tile(name, study.runs[kind].year), *(tile(study, name, study.designs[kind]) for tile in sized)])
        for kind, name in NAMES.items()
    ]
    verdict = paragraph(tally(compare(study)), "verdict")
    return [heading("On wind alone, and on sun alone"), verdict, *rows, bullets(study.notices, "warnings")]


def _failure_tile(name: str, year: Year) -> Tile:
    station = f"{quantity(year.rated_kw, 'kW')} and a {quantity(year.store_kg, 'kg')} store"
    detail = f"{station} meet {percent(year.service, 1)} of the year's demand."
    return Tile(f"{name}: days on which it fails", _days(int(year.failed.sum())), detail)


def _size_tile(study: Study, name: str, designs: Designs) -> Tile:
    label, best = f"{name}: cheapest for {_service(study)} service", designs.best
    if best is None:
        return Tile(label, "None found", "No generator and store tried is enough. Check the electrolyser's size.")
    size = f"{quantity(best.rated_kw, 'kW')}, {quantity(best.store_kg, 'kg')}"
    return Tile(label, size, f"Generator and store, at {_cost(study, best)} a kg.")


def _battery_tile(study: Study, name: str, designs: Designs) -> Tile:
    label, currency = f"{name}: does a battery pay?", study.scenario.currency
    plain, tried = designs.best, designs.backups[1:]
    if plain is None or not tried:
        return Tile(label, NO_FIGURE, f"No station with one meets {_service(study)} of demand, or it has no load.")
    best = min(tried, key=lambda year: study.cost_per_kg(year) or 0)
    with_one, without = study.cost_per_kg(best) or 0, study.cost_per_kg(plain) or 0
    verdict = "About even" if abs(with_one - without) <= EVEN_SHARE * without else "Yes" if with_one < without else "No"
    detail = f"{_backup_name(best)}: {_cost(study, best)} a kg, against {_cost(study, plain)}."
    price = max(break_even_per_kwh(plain, year) or 0 for year in tried)
    return Tile(label, verdict, f"{detail} One pays below {money(price, currency, 0)} a kWh." if price else detail)


def failures(study: Study) -> list[Block]:
    """The store through a continuous year, and the days on which it fails."""
    years = {NAMES[kind]: runs.year for kind, runs in study.runs.items()}
    levels = pd.DataFrame({name: year.days["storage_kg"] for name, year in years.items()})
    failed = pd.DataFrame({name: year.failed for name, year in years.items()})
    by_month = failed.groupby(failed.index.strftime("%b"), sort=False).sum()
    rows = [
        _failure_row(study, NAMES[kind], year)
        for kind, runs in study.runs.items()
        for year in (runs.year, runs.with_trailers)
    ]
    header = ("Station", "Days failed", "Longest run", "Demand unmet", "Own load unserved", "Delivered", "Cost per kg")
    top = max(int(by_month.to_numpy().max()), 10)
    return [
        chart(finish(lines(levels, "kg"), "The store's lowest level each day")),
        chart(finish(bars(by_month, "Days", stacked=False, top=top), "Days on which the station fails")),
        table(header, rows),
    ]


def _failure_row(study: Study, name: str, year: Year) -> tuple[str, ...]:
    trailer, summary = year.scenario.trailer, year.result.summary
    return (
        f"{name}, with trailers at {money(trailer.price_per_kg, study.scenario.currency)} a kg" if trailer else name,
        quantity(year.failed.sum()),
        _days(year.longest_failure_days),
        quantity(summary["h2_unmet_kg"], "kg"),
        quantity(summary["unserved_load_kwh"], "kWh"),
        quantity(summary["h2_delivered_kg"], "kg"),
        _cost(study, year),
    )


def smallest_station(study: Study) -> list[Block]:
    """The cheapest generator and store that the search found for each level of service."""
    blocks = []
    for kind, designs in study.designs.items():
        if designs.best is None:
            blocks.append(paragraph(f"{NAMES[kind]}: no generator and store tried meets {_service(study)} of demand."))
            continue
        frontier = designs.sizing.frontier
        enough = (frontier[frontier["service_level"] >= level] for level in sorted({*FRONTIER_LEVELS, study.service}))
        rows = [
            (
                percent(design["service_level"], 1),
                quantity(design[GENERATORS[kind]], "kW"),
                quantity(design["store"], "kg"),
                money(design["lcoh_per_kg"], study.scenario.currency),
            )
            for design in (each.iloc[0] for each in enough if len(each))
        ]
        header, caption = ("Demand met", "Generator", "Store", "Cost per kg"), f"{NAMES[kind]}: the cheapest designs"
        blocks.append(table(header, dict.fromkeys(rows), caption=caption, width="half"))
    return blocks


def _outcome(study: Study, year: Year) -> tuple[str, ...]:
    size = quantity(year.rated_kw, "kW", 1)
    return size, percent(year.service, 1), quantity(year.failed.sum()), _cost(study, year)


def _backup_name(year: Year) -> str:
    battery = year.scenario.battery
    if battery is None:
        return "Fuel cell alone"
    size = f"{battery.energy_kwh:,g} kWh, {round(battery.power_kw, 1):,g} kW battery"
    return f"Fuel cell and {size}" if year.scenario.fuel_cell else f"{size} alone"


def battery(study: Study) -> list[Block]:
    """Batteries beside the fuel cell and in its place, each with its generator sized again for the same service."""
    blocks = []
    for kind, designs in study.designs.items():
        plain, currency = designs.best, study.scenario.currency
        if plain is None:
            blocks.append(paragraph(f"{NAMES[kind]}: {_service(study)} service is out of reach."))
            continue
        rows = [
            (
                _backup_name(year),
                quantity(year.result.summary["h2_fuel_cell_kg"], "kg"),
                *_outcome(study, year),
                money(break_even_per_kwh(plain, year), currency, 0),
            )
            for year in designs.backups
        ]
        header = ("Back-up", "Hydrogen burnt", *_OUTCOME, "Break-even price per kWh")
        caption = f"{NAMES[kind]}: {_service(study)} service with the {quantity(plain.store_kg, 'kg')} store"
        blocks.append(table(header, rows, caption=caption))
    return blocks
