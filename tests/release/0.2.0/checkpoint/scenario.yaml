format: 2
name: Starter station
currency: EUR
supply: both
time:
  start: '2021-01-01'
  days: 3
  step_minutes: 60
  timezone: Europe/Copenhagen
site:
  ambient_c: 15.0
  gas_model: lemmon
  fill_heat: false
  loss_share: 0.0
  outage_seed: 1
price:
  sample: denmark-2021
  map_year: true
  match_weekdays: false
wind:
  sample: denmark-2021
  map_year: true
  match_weekdays: false
  rated_kw: 1500.0
  price_per_mwh: 0.0
  take_or_pay: false
  shear_exponent: 0.14285714285714285
  cut_in_m_s: 3.5
  rated_m_s: 14.0
  cut_out_m_s: 25.0
  losses: 0.0
  air_density_kg_m3: 1.225
pv:
  sample: denmark-2021
  map_year: true
  match_weekdays: false
  rated_kw: 500.0
  tilt: 30.0
  losses: 0.14
demand:
  map_year: false
  match_weekdays: false
  kg_per_day: 300.0
  profile: chevron
  seed: 1
  tank_kg: 5.6
  kg_per_100km: 0.95
  daily_km: 40.0
  refuel_below: 0.35
  opening_hour: 6.0
  closing_hour: 22.0
fleets: []
station_load:
  map_year: false
  match_weekdays: false
  base_kw: 3.0
  night_kw: 0.0
  dusk_hour: 18.0
  dawn_hour: 6.0
  kwh_per_kg: 0.0
grid:
  import_limit_kw: 1500.0
  export_limit_kw: 1000.0
  surcharge_per_mwh: 25.0
  own_surcharge_per_mwh: 0.0
  surcharge_exemption: 0.0
  peak_charge_per_kw: 0.0
electrolyser:
  type: pem
  rated_kw: 1000.0
  whole_system: true
  count: 1
  auxiliary_kwh_per_kg: 0.0
  external_heat: false
  min_loads: {}
  max_load: 1.0
  pem_cell: nistor
  cooling_hours: 29.0
  start_cost: 0.0
  rectifier_efficiency: 1.0
  standby_kw: 0.0
  outlet_bar: 50.0
  outages:
    forced_share: 0.03
    repair_hours: 48.0
    planned_days: 11.0
    planned_stops: 2
compressor:
  rated_kw: 90.0
  max_kg_per_hour: 33.6
  stages: 2
  efficiency: 0.8
  polytropic_index: 1.609
  inlet_c: 20.0
  min_inlet_bar: 10.0
  real_gas: false
  count: 1
  spares: 0
  idle_kw: 0.0
storage:
- name: Low-pressure store
  role: buffer
  capacity_kg: 600.0
  initial_kg: 350.0
  reserve_kg: 0.0
  pressure_bar: 50.0
- name: High-pressure bank
  role: bank
  capacity_kg: 150.0
  initial_kg: 150.0
  reserve_kg: 100.0
  pressure_bar: 1000.0
dispenser:
  count: 1
  line_loss_bar: 0.0
  handling_minutes: 3.0
  max_wait_minutes: 30.0
  min_fill_kg: 1.0
  standby_kw: 0.0
  cold_store_kwh: 20.0
  type: A70
dispensers: []
control:
  strategy: myopic
  forecast: perfect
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
    pem: 1739.0
    alkaline: 1708.0
    constant: 1739.0
  storage_per_kg:
  - 809.0
  - 1464.0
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
    compressor:
      size: 90.0
      exponent: 0.6
  grid_connection_per_kw: 180.0
  grid_connection_each: 0.0
  civil_works: 0.0
  civil_works_per_dispenser: 0.0
  labour_per_year: 60000.0
  service_per_year: 0.0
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
  petrol_per_litre: 1.55
  petrol_l_per_100km: 6.8
  price_per_kg: 13.0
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
    ramp_up:
    - 0.5
    - 0.75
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
  price.sample: {kind: placeholder, value: denmark-2021}
  wind.sample: {kind: placeholder, value: denmark-2021}
  wind.rated_kw: {kind: placeholder, value: 1500.0}
  pv.sample: {kind: placeholder, value: denmark-2021}
  pv.rated_kw: {kind: placeholder, value: 500.0}
  demand.kg_per_day: {kind: placeholder, value: 300.0}
  demand.profile: {kind: placeholder, value: chevron}
  station_load.base_kw: {kind: placeholder, value: 3.0}
  grid.import_limit_kw: {kind: placeholder, value: 1500.0}
  grid.export_limit_kw: {kind: placeholder, value: 1000.0}
  grid.surcharge_per_mwh: {kind: placeholder, value: 25.0}
  electrolyser.type: {kind: placeholder, value: pem}
  electrolyser.rated_kw: {kind: placeholder, value: 1000.0}
  electrolyser.whole_system: {kind: placeholder, value: true}
  electrolyser.outlet_bar: {kind: placeholder, value: 50.0}
  electrolyser.outages.forced_share: {kind: sourced, source: Danish Energy Agency technology catalogue, year: 2020, value: 0.03}
  electrolyser.outages.repair_hours: {kind: placeholder, value: 48.0}
  electrolyser.outages.planned_days: {kind: sourced, source: Danish Energy Agency technology catalogue, year: 2020, value: 11.0}
  compressor.rated_kw: {kind: placeholder, value: 90.0}
  compressor.max_kg_per_hour: {kind: placeholder, value: 33.6}
  compressor.min_inlet_bar: {kind: placeholder, value: 10.0}
  storage.0.capacity_kg: {kind: placeholder, value: 600.0}
  storage.0.initial_kg: {kind: placeholder, value: 350.0}
  storage.0.pressure_bar: {kind: placeholder, value: 50.0}
  storage.1.capacity_kg: {kind: placeholder, value: 150.0}
  storage.1.initial_kg: {kind: placeholder, value: 150.0}
  storage.1.reserve_kg: {kind: placeholder, value: 100.0}
  storage.1.pressure_bar: {kind: placeholder, value: 1000.0}
  dispenser.type: {kind: placeholder, value: A70}
  economics.capital_subsidy: {kind: placeholder, value: 0.0}
  economics.payback_years: {kind: placeholder, value: 20.0}
  economics.real_discount_rate: {kind: placeholder, value: 0.06}
  economics.inflation: {kind: placeholder, value: 0.02}
  economics.electrolyser_per_kw.pem: {kind: sourced, source: Danish Energy Agency technology catalogue, year: 2020, value: 1739.0}
  economics.electrolyser_per_kw.alkaline: {kind: sourced, source: Danish Energy Agency technology catalogue, year: 2020, value: 1708.0}
  economics.electrolyser_per_kw.constant: {kind: sourced, source: Danish Energy Agency technology catalogue, year: 2020, value: 1739.0}
  economics.storage_per_kg: {kind: sourced, source: Grüger et al., year: 2018, value: [809.0, 1464.0]}
  economics.compressor_each: {kind: sourced, source: Grüger et al., year: 2018, value: 504800.0}
  economics.dispenser_each: {kind: sourced, source: Grüger et al., year: 2018, value: 137000.0}
  economics.cooling_each: {kind: sourced, source: Grüger et al., year: 2018, value: 179200.0}
  economics.wind_per_kw: {kind: sourced, source: Danish Energy Agency technology catalogue, year: 2020, value: 1391.0}
  economics.pv_per_kw: {kind: sourced, source: Danish Energy Agency technology catalogue, year: 2020, value: 577.0}
  economics.battery_per_kwh: {kind: sourced, source: Danish Energy Agency technology catalogue, year: 2020, value: 241.0}
  economics.battery_per_kw: {kind: sourced, source: Danish Energy Agency technology catalogue, year: 2020, value: 278.0}
  economics.installation: {kind: sourced, source: Grüger et al., year: 2018, value: 0.4}
  economics.installation_shares.electrolyser: {kind: sourced, source: Danish Energy Agency technology catalogue, year: 2020, value: 0.0}
  economics.scaling.compressor.size: {kind: placeholder, value: 90.0}
  economics.scaling.compressor.exponent: {kind: sourced, source: HDSAM 3.1, value: 0.6}
  economics.grid_connection_per_kw: {kind: sourced, source: Danish Energy Agency technology catalogue, year: 2020, value: 180.0}
  economics.labour_per_year: {kind: sourced, source: HDSAM 3.1, value: 60000.0}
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
  economics.petrol_per_litre: {kind: placeholder, value: 1.55}
  economics.price_per_kg: {kind: placeholder, value: 13.0}
  economics.lifetime.first_year: {kind: placeholder, value: 2028}
  economics.lifetime.basis: {kind: placeholder, value: real}
  economics.lifetime.ramp_up: {kind: placeholder, value: [0.5, 0.75]}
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
