# Where the presets' values come from. Under each preset, a key speaks for itself and for every key within it, and
# `others` for the rest. A sample that stands in for the site's own series is a placeholder, as is anything not listed.
island-hydrogen:
  others: {source: Nistor et al., year: 2016}
  wind.height_m: placeholder
  wind.hub_height_m: placeholder
  wind.price_per_mwh: placeholder
  storage.0.initial_kg: placeholder
  storage.1.initial_kg: placeholder
  storage.2.initial_kg: placeholder
  economics.electrolyser_per_kw.constant: placeholder
market-dispatch:
  others: {source: Carr et al., year: 2016}
  economics: placeholder
virtual-wind-farm:
  others: {source: Xiao, year: 2009}
  electrolyser.auxiliary_kwh_per_kg: placeholder
  economics: placeholder
berlin-wind: &berlin
  others: {source: Grüger et al., year: 2018}
  grid.export_limit_kw: placeholder
  electrolyser.rectifier_efficiency: placeholder
  electrolyser.heat_capacity_kwh_per_k: placeholder
  compressor.rated_kw: placeholder
  compressor.stages: placeholder
  compressor.min_inlet_bar: placeholder
  storage.0.initial_kg: placeholder
  storage.1.initial_kg: placeholder
  storage.1.reserve_kg: placeholder
  economics.electrolyser_per_kw.pem: placeholder
  economics.electrolyser_per_kw.constant: placeholder
  economics.payback_years: placeholder
  economics.real_discount_rate: placeholder
berlin-spot: *berlin
off-grid-wind: &off_grid
  others: &zhao {source: Zhao and Brouwer, year: 2015}
  demand.profile: placeholder
  station_load: placeholder
  compressor.rated_kw: placeholder
  economics: placeholder
  economics.fuel_cell_per_kw: *zhao
off-grid-solar: *off_grid
starter:
  economics.price_per_kg: &pump {source: "Pump price in Düsseldorf, reported by HZwei", year: 2025}
  economics.scaling.electrolyser.exponent: &singlitico {source: "Singlitico et al., second-hand", year: 2021}
  economics.electrolyser_per_kw: &dea {source: Danish Energy Agency technology catalogue, year: 2020}
  electrolyser.outages.forced_share: *dea
  electrolyser.outages.planned_days: *dea
  economics.installation_shares: *dea
  economics.grid_connection_per_kw: *dea
  economics.scaling.compressor.exponent: &hdsam {source: HDSAM 3.1}
  economics.labour_per_year: *hdsam
  economics.wind_per_kw: *dea
  economics.pv_per_kw: *dea
  economics.battery_per_kwh: *dea
  economics.battery_per_kw: *dea
  economics.stack: *dea
  economics.stack.hours_per_start: placeholder
  economics.upkeep: *dea
  economics.storage_per_kg: &grueger {source: Grüger et al., year: 2018}
  economics.compressor_each: *grueger
  economics.dispenser_each: *grueger
  economics.cooling_each: *grueger
  economics.installation: *grueger
  economics.upkeep.storage: *grueger
  economics.upkeep.compressor: *grueger
  economics.upkeep.dispenser: *grueger
  economics.upkeep.cooling: *grueger
bus-depot:
  fleets.0.tank_litres: {source: "Solaris Urbino 12, second-hand", year: 2020}
  fleets.0.kg_per_fill: {source: "CHIC project, second-hand", year: 2017}
  fleets.0.kg_per_100km: {source: JIVE project}
  <<: &heavy
    electrolyser.outages.forced_share: *dea
    electrolyser.outages.planned_days: *dea
    economics.electrolyser_per_kw: *dea
    economics.price_per_kg: *pump
    economics.scaling.electrolyser.exponent: *singlitico
    economics.scaling.compressor.exponent: *hdsam
    economics.labour_per_year: *hdsam
    economics.installation_shares: *dea
    economics.grid_connection_per_kw: *dea
    economics.wind_per_kw: *dea
    economics.pv_per_kw: *dea
    economics.battery_per_kwh: *dea
    economics.battery_per_kw: *dea
    economics.stack: *dea
    economics.stack.hours_per_start: placeholder
    economics.upkeep: *dea
    economics.storage_per_kg: *grueger
    economics.compressor_each: *grueger
    economics.dispenser_each: *grueger
    economics.cooling_each: *grueger
    economics.installation: *grueger
    economics.upkeep.storage: *grueger
    economics.upkeep.compressor: *grueger
    economics.upkeep.dispenser: *grueger
    economics.upkeep.cooling: *grueger
truck-stop:
  <<: *heavy
  fleets.0.kg_per_100km: *dea
  fleets.1.kg_per_fill: {source: "Kim et al., second-hand", year: 2023}
  dispensers.0.max_g_per_s: {source: "ISO 17268, second-hand"}
