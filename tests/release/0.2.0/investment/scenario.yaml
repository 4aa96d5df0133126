format: 2
name: Bus depot
currency: EUR
supply: both
time:
  start: '2021-01-01'
  days: 2
  step_minutes: 60
  timezone: Europe/Copenhagen
site:
  ambient_c: 15.0
  gas_model: lemmon
  fill_heat: true
  loss_share: 0.01
  outage_seed: 1
price:
  sample: denmark-2021
  map_year: true
  match_weekdays: false
fleets:
- map_year: false
  match_weekdays: false
  name: Buses
  vehicles_per_day: 20.0
  pressure_bar: 350
  tank_litres: 1560.0
  tank_type: IV
  kg_per_fill: 20.0
  fill_spread: 0.0
  kg_per_100km: 8.0
  fuel: diesel
  fuel_l_per_100km: 40.0
  from_hour: 21.0
  to_hour: 1.0
  ready_by_hour: 5.0
  seed: 1
station_load:
  map_year: false
  match_weekdays: false
  base_kw: 5.0
  night_kw: 0.0
  dusk_hour: 18.0
  dawn_hour: 6.0
  kwh_per_kg: 0.0
grid:
  import_limit_kw: 1900.0
  export_limit_kw: 0.0
  surcharge_per_mwh: 25.0
  own_surcharge_per_mwh: 0.0
  surcharge_exemption: 0.0
  peak_charge_per_kw: 0.0
electrolyser:
  type: pem
  rated_kw: 1700.0
  whole_system: true
  count: 2
  auxiliary_kwh_per_kg: 0.0
  external_heat: false
  min_loads: {}
  max_load: 1.0
  pem_cell: nistor
  cooling_hours: 29.0
  start_cost: 0.0
  rectifier_efficiency: 1.0
  standby_kw: 15.0
  outlet_bar: 30.0
  outages:
    forced_share: 0.03
    repair_hours: 48.0
    planned_days: 11.0
    planned_stops: 2
compressor:
  rated_kw: 55.0
  stages: 2
  efficiency: 0.8
  polytropic_index: 1.609
  inlet_c: 20.0
  min_inlet_bar: 20.0
  real_gas: true
  count: 1
  spares: 1
  idle_kw: 1.0
  outages:
    forced_share: 0.03
    repair_hours: 48.0
    planned_days: 4.0
    planned_stops: 2
storage:
- name: First bank
  role: bank
  capacity_kg: 600.0
  initial_kg: 400.0
  reserve_kg: 0.0
  pressure_bar: 500.0
- name: Second bank
  role: bank
  capacity_kg: 600.0
  initial_kg: 600.0
  reserve_kg: 0.0
  pressure_bar: 500.0
- name: Third bank
  role: bank
  capacity_kg: 600.0
  initial_kg: 600.0
  reserve_kg: 0.0
  pressure_bar: 500.0
dispensers:
- count: 2
  max_g_per_s: 60.0
  line_loss_bar: 10.0
  handling_minutes: 3.0
  max_wait_minutes: 30.0
  min_fill_kg: 1.0
  standby_kw: 0.0
  cold_store_kwh: 20.0
  outages:
    forced_share: 0.02
    repair_hours: 24.0
    planned_days: 2.0
    planned_stops: 2
  pressure_bar: 350
control:
  strategy: optimal
  forecast: realistic
  price_forecaster: auto
  wind_forecaster: auto
  pv_forecaster: auto
  demand_forecaster: auto
  noise: 0.2
  noise_seed: 1
  horizon_hours: 24.0
  terminal: value
  objective: market
  reserve_margin_kg: 0.0
  capacity_margin_kg: 0.0
  unmet_penalty_per_kg: 1000.0
  solver: auto
  solver_gap: 0.0001
  solver_nodes: 2000
  solver_seconds: 60.0
  search_slices: 3
  search_expansions: 1200
  hourly_matching: false
  overload_below_bar: 10.0
  off_grid_strategy: 3
economics:
  capital_subsidy: 0.0
  payback_years: 20.0
  real_discount_rate: 0.06
  inflation: 0.02
  electrolyser_per_kw:
    pem: 2918.0
    alkaline: 2866.0
    constant: 2918.0
  storage_per_kg: 1120.0
  compressor_per_kw: 0.0
  compressor_each: 504800.0
  dispenser_each: 137000.0
  cooling_each: 179200.0
  wind_per_kw: 1391.0
  pv_per_kw: 577.0
  fuel_cell_per_kw: 0.0
  battery_per_kwh: 241.0
  battery_per_kw: 278.0
  installation: 0.4
  installation_shares:
    electrolyser: 0.0
  scaling:
    electrolyser:
      size: 850.0
      exponent: 0.79
    compressor:
      size: 90.0
      exponent: 0.6
  grid_connection_per_kw: 180.0
  grid_connection_each: 0.0
  civil_works: 150000.0
  civil_works_per_dispenser: 50000.0
  labour_per_year: 64000.0
  service_per_year: 30000.0
  service_per_kg: 0.0
  upkeep:
    electrolyser:
      pem: 0.02
      alkaline: 0.04
      constant: 0.02
    storage: 0.01
    compressor: 0.05
    dispenser: 0.05
    cooling: 0.05
    turbine: 0.012
    pv: 0.022
    fuel_cell: 0.0
    battery: 0.0025
  operation: 0.0
  maintenance: 0.0
  insurance: 0.005
  property_tax: 0.0
  petrol_l_per_100km: 6.8
  diesel_per_litre: 1.35
  price_per_kg: 16.0
  grants: {}
  support:
    premium_per_kg: 0.0
    premium_years: 10
    strike_years: 15
    us_45v: false
  lifetime:
    first_year: 2028
    basis: real
    escalation: 0.0
    construction_years: 1
    ramp_up: []
    water_per_m3: 8.0
    water_l_per_kg: 15.0
    salvage: 0.05
  stack:
    life_hours:
      pem: 65500.0
      alkaline: 80000.0
      constant: 65500.0
    cost_share:
      pem: 0.237
      alkaline: 0.134
      constant: 0.237
    degradation_per_1000h:
      pem: 0.00172
      alkaline: 0.0013
      constant: 0.00172
    hours_per_start: 1.0
  replacements:
  - component: compressor
    year: 10
    cost_share: 0.5
  - component: dispenser
    year: 10
    cost_share: 1.0
  debt:
    capital_share: 0.5
    interest_rate: 0.055
    years: 15
  tax:
    rate: 0.22
    depreciation: straight_line
    depreciation_years: 15
    losses: carry_forward
  carbon:
    grid_g_per_kwh: 120.0
    map_year: false
    allowance_per_tonne: 0.0
# Where the values come from. A line speaks only for the value it names: one that you change is yours.
assumptions:
  site.fill_heat: {kind: placeholder, value: true}
  site.loss_share: {kind: placeholder, value: 0.01}
  price.sample: {kind: placeholder, value: denmark-2021}
  fleets.0.vehicles_per_day: {kind: placeholder, value: 20.0}
  fleets.0.pressure_bar: {kind: placeholder, value: 350}
  fleets.0.tank_litres: {kind: sourced, source: 'Solaris Urbino 12, second-hand', year: 2020, value: 1560.0}
  fleets.0.kg_per_fill: {kind: sourced, source: 'CHIC project, second-hand', year: 2017, value: 20.0}
  fleets.0.kg_per_100km: {kind: sourced, source: JIVE project, value: 8.0}
  fleets.0.fuel: {kind: placeholder, value: diesel}
  fleets.0.fuel_l_per_100km: {kind: placeholder, value: 40.0}
  fleets.0.from_hour: {kind: placeholder, value: 21.0}
  fleets.0.to_hour: {kind: placeholder, value: 1.0}
  fleets.0.ready_by_hour: {kind: placeholder, value: 5.0}
  station_load.base_kw: {kind: placeholder, value: 5.0}
  grid.import_limit_kw: {kind: placeholder, value: 1900.0}
  grid.surcharge_per_mwh: {kind: placeholder, value: 25.0}
  electrolyser.type: {kind: placeholder, value: pem}
  electrolyser.rated_kw: {kind: placeholder, value: 1700.0}
  electrolyser.whole_system: {kind: placeholder, value: true}
  electrolyser.count: {kind: placeholder, value: 2}
  electrolyser.standby_kw: {kind: placeholder, value: 15.0}
  electrolyser.outlet_bar: {kind: placeholder, value: 30.0}
  electrolyser.outages.forced_share: {kind: sourced, source: Danish Energy Agency technology catalogue, year: 2020, value: 0.03}
  electrolyser.outages.repair_hours: {kind: placeholder, value: 48.0}
  electrolyser.outages.planned_days: {kind: sourced, source: Danish Energy Agency technology catalogue, year: 2020, value: 11.0}
  compressor.rated_kw: {kind: placeholder, value: 55.0}
  compressor.real_gas: {kind: placeholder, value: true}
  compressor.spares: {kind: placeholder, value: 1}
  compressor.idle_kw: {kind: placeholder, value: 1.0}
  compressor.outages.forced_share: {kind: placeholder, value: 0.03}
  compressor.outages.repair_hours: {kind: placeholder, value: 48.0}
  compressor.outages.planned_days: {kind: placeholder, value: 4.0}
  storage.0.capacity_kg: {kind: placeholder, value: 600.0}
  storage.0.initial_kg: {kind: placeholder, value: 400.0}
  storage.0.pressure_bar: {kind: placeholder, value: 500.0}
  storage.1.capacity_kg: {kind: placeholder, value: 600.0}
  storage.1.initial_kg: {kind: placeholder, value: 600.0}
  storage.1.pressure_bar: {kind: placeholder, value: 500.0}
  storage.2.capacity_kg: {kind: placeholder, value: 600.0}
  storage.2.initial_kg: {kind: placeholder, value: 600.0}
  storage.2.pressure_bar: {kind: placeholder, value: 500.0}
  dispensers.0.count: {kind: placeholder, value: 2}
  dispensers.0.max_g_per_s: {kind: placeholder, value: 60.0}
  dispensers.0.line_loss_bar: {kind: placeholder, value: 10.0}
  dispensers.0.outages.forced_share: {kind: placeholder, value: 0.02}
  dispensers.0.outages.repair_hours: {kind: placeholder, value: 24.0}
  dispensers.0.outages.planned_days: {kind: placeholder, value: 2.0}
  dispensers.0.pressure_bar: {kind: placeholder, value: 350}
  economics.payback_years: {kind: placeholder, value: 20.0}
  economics.real_discount_rate: {kind: placeholder, value: 0.06}
  economics.inflation: {kind: placeholder, value: 0.02}
  economics.electrolyser_per_kw.pem: {kind: sourced, source: Danish Energy Agency technology catalogue, year: 2020, value: 2918.0}
  economics.electrolyser_per_kw.alkaline: {kind: sourced, source: Danish Energy Agency technology catalogue, year: 2020, value: 2866.0}
  economics.electrolyser_per_kw.constant: {kind: sourced, source: Danish Energy Agency technology catalogue, year: 2020, value: 2918.0}
  economics.storage_per_kg: {kind: sourced, source: Grüger et al., year: 2018, value: 1120.0}
  economics.compressor_each: {kind: sourced, source: Grüger et al., year: 2018, value: 504800.0}
  economics.dispenser_each: {kind: sourced, source: Grüger et al., year: 2018, value: 137000.0}
  economics.cooling_each: {kind: sourced, source: Grüger et al., year: 2018, value: 179200.0}
  economics.wind_per_kw: {kind: sourced, source: Danish Energy Agency technology catalogue, year: 2020, value: 1391.0}
  economics.pv_per_kw: {kind: sourced, source: Danish Energy Agency technology catalogue, year: 2020, value: 577.0}
  economics.battery_per_kwh: {kind: sourced, source: Danish Energy Agency technology catalogue, year: 2020, value: 241.0}
  economics.battery_per_kw: {kind: sourced, source: Danish Energy Agency technology catalogue, year: 2020, value: 278.0}
  economics.installation: {kind: sourced, source: Grüger et al., year: 2018, value: 0.4}
  economics.installation_shares.electrolyser: {kind: sourced, source: Danish Energy Agency technology catalogue, year: 2020, value: 0.0}
  economics.scaling.electrolyser.size: {kind: placeholder, value: 850.0}
  economics.scaling.electrolyser.exponent: {kind: sourced, source: 'Singlitico et al., second-hand', year: 2021, value: 0.79}
  economics.scaling.compressor.size: {kind: placeholder, value: 90.0}
  economics.scaling.compressor.exponent: {kind: sourced, source: HDSAM 3.1, value: 0.6}
  economics.grid_connection_per_kw: {kind: sourced, source: Danish Energy Agency technology catalogue, year: 2020, value: 180.0}
  economics.civil_works: {kind: placeholder, value: 150000.0}
  economics.civil_works_per_dispenser: {kind: placeholder, value: 50000.0}
  economics.labour_per_year: {kind: sourced, source: HDSAM 3.1, value: 64000.0}
  economics.service_per_year: {kind: placeholder, value: 30000.0}
  economics.upkeep.electrolyser.pem: {kind: sourced, source: Danish Energy Agency technology catalogue, year: 2020, value: 0.02}
  economics.upkeep.electrolyser.alkaline: {kind: sourced, source: Danish Energy Agency technology catalogue, year: 2020, value: 0.04}
  economics.upkeep.electrolyser.constant: {kind: sourced, source: Danish Energy Agency technology catalogue, year: 2020, value: 0.02}
  economics.upkeep.storage: {kind: sourced, source: Grüger et al., year: 2018, value: 0.01}
  economics.upkeep.compressor: {kind: sourced, source: Grüger et al., year: 2018, value: 0.05}
  economics.upkeep.dispenser: {kind: sourced, source: Grüger et al., year: 2018, value: 0.05}
  economics.upkeep.cooling: {kind: sourced, source: Grüger et al., year: 2018, value: 0.05}
  economics.upkeep.turbine: {kind: sourced, source: Danish Energy Agency technology catalogue, year: 2020, value: 0.012}
  economics.upkeep.pv: {kind: sourced, source: Danish Energy Agency technology catalogue, year: 2020, value: 0.022}
  economics.upkeep.battery: {kind: sourced, source: Danish Energy Agency technology catalogue, year: 2020, value: 0.0025}
  economics.insurance: {kind: placeholder, value: 0.005}
  economics.diesel_per_litre: {kind: placeholder, value: 1.35}
  economics.price_per_kg: {kind: placeholder, value: 16.0}
  economics.lifetime.first_year: {kind: placeholder, value: 2028}
  economics.lifetime.basis: {kind: placeholder, value: real}
  economics.lifetime.water_per_m3: {kind: placeholder, value: 8.0}
  economics.lifetime.salvage: {kind: placeholder, value: 0.05}
  economics.stack.life_hours.pem: {kind: sourced, source: Danish Energy Agency technology catalogue, year: 2020, value: 65500.0}
  economics.stack.life_hours.alkaline: {kind: sourced, source: Danish Energy Agency technology catalogue, year: 2020, value: 80000.0}
  economics.stack.life_hours.constant: {kind: sourced, source: Danish Energy Agency technology catalogue, year: 2020, value: 65500.0}
  economics.stack.cost_share.pem: {kind: sourced, source: Danish Energy Agency technology catalogue, year: 2020, value: 0.237}
  economics.stack.cost_share.alkaline: {kind: sourced, source: Danish Energy Agency technology catalogue, year: 2020, value: 0.134}
  economics.stack.cost_share.constant: {kind: sourced, source: Danish Energy Agency technology catalogue, year: 2020, value: 0.237}
  economics.stack.degradation_per_1000h.pem: {kind: sourced, source: Danish Energy Agency technology catalogue, year: 2020, value: 0.00172}
  economics.stack.degradation_per_1000h.alkaline: {kind: sourced, source: Danish Energy Agency technology catalogue, year: 2020, value: 0.0013}
  economics.stack.degradation_per_1000h.constant: {kind: sourced, source: Danish Energy Agency technology catalogue, year: 2020, value: 0.00172}
  economics.stack.hours_per_start: {kind: placeholder, value: 1.0}
  economics.replacements.0.year: {kind: placeholder, value: 10}
  economics.replacements.0.cost_share: {kind: placeholder, value: 0.5}
  economics.replacements.1.year: {kind: placeholder, value: 10}
  economics.debt.capital_share: {kind: placeholder, value: 0.5}
  economics.debt.interest_rate: {kind: placeholder, value: 0.055}
  economics.debt.years: {kind: placeholder, value: 15}
  economics.tax.rate: {kind: placeholder, value: 0.22}
  economics.tax.depreciation_years: {kind: placeholder, value: 15}
  economics.carbon.grid_g_per_kwh: {kind: placeholder, value: 120.0}
