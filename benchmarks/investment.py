"""The export and the year-by-year cash flow, each against a year's simulation. Run it from the project's folder."""

import io
import time
from collections.abc import Callable

from h2lib import load_scenario, simulate
from h2lib.invest.year_by_year import year_by_year
from h2lib.report.export import to_xlsx


def seconds(work: Callable[[], object]) -> float:
    started = time.process_time()
    work()
    return time.process_time() - started


def main() -> None:
    island = simulate("island-hydrogen")
    to_xlsx(simulate(load_scenario("island-hydrogen", {"time.days": 1})))
    export, as_csv = seconds(lambda: to_xlsx(island)), seconds(lambda: island.steps.to_csv(io.StringIO()))
    print(f"A year's workbook of {len(island.steps):,} steps: {export:.2f} s, {export / as_csv:.1f} times a CSV")

    scenario = load_scenario("starter", {"control.strategy": "optimal"})
    result = simulate(scenario)
    one = min(seconds(lambda: simulate(scenario).summary) for _ in range(3))
    started = time.process_time()
    years = year_by_year(result)
    life = time.process_time() - started
    print(f"One optimised year: {one:.2f} s. {len(years.table)} years: {life:.1f} s, {life / one:.1f} times as long")
    print(f"Cost per kg: {years.flow.lcoh_per_kg:.3f} year by year, {years.quick.lcoh_per_kg:.3f} by the quick method")
    print(years.table.head(3).to_string())


if __name__ == "__main__":
    main()
