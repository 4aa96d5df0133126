format: 2
name: Texas with a virtual wind farm
currency: USD
supply: both
time:
  start: '2022-01-01'
  days: 30
  step_minutes: 15
  timezone: America/Chicago
site:
  ambient_c: 15.0
  gas_model: lemmon
  fill_heat: false
  loss_share: 0.0
  outage_seed: 1
price:
  column: price_north_per_mwh
  sample: texas
  map_year: false
  match_weekdays: false
wind:
  sample: texas
  map_year: true
  match_weekdays: false
  rated_kw: 8000.0
  capacity_factor: 0.29
  price_per_mwh: 40.0
  take_or_pay: true
  shear_exponent: 0.14285714285714285
  cut_in_m_s: 3.5
  rated_m_s: 14.0
  cut_out_m_s: 25.0
  losses: 0.0
  air_density_kg_m3: 1.225
pv:
  map_year: false
  match_weekdays: false
  rated_kw: 284.0
  profile:
  - 0.0
  - 0.0
  - 0.0
  - 0.0
  - 0.0
  - 0.0
  - 94.0
  - 188.0
  - 284.0
  - 284.0
  - 284.0
  - 284.0
  - 284.0
  - 284.0
  - 284.0
  - 284.0
  - 284.0
  - 284.0
  - 188.0
  - 94.0
  - 0.0
  - 0.0
  - 0.0
  - 0.0
  tilt: 30.0
  losses: 0.14
demand:
  map_year: false
  match_weekdays: false
  kg_per_day: 1500.0
  profile:
  - 0.0
  - 0.0
  - 0.0
  - 0.0
  - 0.0
  - 50.0
  - 100.0
  - 200.0
  - 150.0
  - 100.0
  - 50.0
  - 50.0
  - 50.0
  - 50.0
  - 50.0
  - 50.0
  - 100.0
  - 200.0
  - 150.0
  - 100.0
  - 50.0
  - 0.0
  - 0.0
  - 0.0
  seed: 1
  tank_kg: 5.6
  kg_per_100km: 0.95
  daily_km: 40.0
  refuel_below: 0.35
  opening_hour: 6.0
  closing_hour: 22.0
fleets: []
grid:
  export_limit_kw: 100000.0
  surcharge_per_mwh: 0.0
  own_surcharge_per_mwh: 0.0
  surcharge_exemption: 0.0
  peak_charge_per_kw: 0.0
electrolyser:
  type: constant
  rated_kw: 7125.33
  whole_system: false
  count: 1
  kwh_per_kg: 53.44
  auxiliary_kwh_per_kg: 4.55
  external_heat: false
  min_loads: {}
  max_load: 1.0
  pem_cell: nistor
  cooling_hours: 29.0
  start_cost: 0.0
  rectifier_efficiency: 1.0
  standby_kw: 0.0
storage:
- role: bank
  capacity_kg: 3000.0
  initial_kg: 1500.0
  reserve_kg: 300.0
dispensers: []
control:
  strategy: optimal
  forecast: perfect
  price_forecaster: auto
  wind_forecaster: auto
  pv_forecaster: auto
  demand_forecaster: auto
  noise: 0.2
  noise_seed: 1
  horizon_hours: 168.0
  terminal: free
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
  payback_years: 10.0
  real_discount_rate: 0.08
  inflation: 0.0
  electrolyser_per_kw:
    pem: 1425.0
    alkaline: 1400.0
    constant: 1400.0
  storage_per_kg: 0.0
  compressor_per_kw: 0.0
  compressor_each: 0.0
  dispenser_each: 0.0
  cooling_each: 0.0
  wind_per_kw: 0.0
  pv_per_kw: 0.0
  fuel_cell_per_kw: 0.0
  battery_per_kwh: 0.0
  battery_per_kw: 0.0
  installation: 0.0
  installation_shares: {}
  scaling: {}
  grid_connection_per_kw: 0.0
  grid_connection_each: 0.0
  civil_works: 0.0
  civil_works_per_dispenser: 0.0
  labour_per_year: 0.0
  service_per_year: 0.0
  service_per_kg: 0.0
  upkeep:
    electrolyser: 0.0
    storage: 0.0
    compressor: 0.0
    dispenser: 0.0
    cooling: 0.0
    turbine: 0.0
    pv: 0.0
    fuel_cell: 0.0
    battery: 0.0
  operation: 0.0
  maintenance: 0.0
  insurance: 0.0
  property_tax: 0.0
  petrol_l_per_100km: 6.8
  grants: {}
  support:
    premium_per_kg: 0.0
    premium_years: 10
    strike_years: 15
    us_45v: false
  lifetime:
    basis: nominal
    escalation: 0.0
    construction_years: 1
    ramp_up: []
    water_per_m3: 0.0
    water_l_per_kg: 15.0
    salvage: 0.0
  stack:
    cost_share: 0.0
    degradation_per_1000h: 0.0
    hours_per_start: 0.0
  replacements: []
  debt:
    capital_share: 0.0
    interest_rate: 0.06
  tax:
    rate: 0.0
    depreciation: straight_line
    losses: carry_forward
  carbon:
    map_year: false
    allowance_per_tonne: 0.0
# Where the values come from. A line speaks only for the value it names: one that you change is yours.
assumptions:
  price.sample: {kind: placeholder, value: texas}
  wind.sample: {kind: placeholder, value: texas}
  wind.rated_kw: {kind: sourced, source: Xiao, year: 2009, value: 8000.0}
  wind.capacity_factor: {kind: sourced, source: Xiao, year: 2009, value: 0.29}
  wind.price_per_mwh: {kind: sourced, source: Xiao, year: 2009, value: 40.0}
  wind.take_or_pay: {kind: sourced, source: Xiao, year: 2009, value: true}
  pv.rated_kw: {kind: sourced, source: Xiao, year: 2009, value: 284.0}
  pv.profile: {kind: sourced, source: Xiao, year: 2009, value: [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 94.0, 188.0, 284.0, 284.0, 284.0, 284.0, 284.0, 284.0, 284.0, 284.0, 284.0, 284.0, 188.0, 94.0, 0.0, 0.0, 0.0, 0.0]}
  demand.kg_per_day: {kind: sourced, source: Xiao, year: 2009, value: 1500.0}
  demand.profile: {kind: sourced, source: Xiao, year: 2009, value: [0.0, 0.0, 0.0, 0.0, 0.0, 50.0, 100.0, 200.0, 150.0, 100.0, 50.0, 50.0, 50.0, 50.0, 50.0, 50.0, 100.0, 200.0, 150.0, 100.0, 50.0, 0.0, 0.0, 0.0]}
  grid.export_limit_kw: {kind: sourced, source: Xiao, year: 2009, value: 100000.0}
  electrolyser.type: {kind: sourced, source: Xiao, year: 2009, value: constant}
  electrolyser.rated_kw: {kind: sourced, source: Xiao, year: 2009, value: 7125.33}
  electrolyser.kwh_per_kg: {kind: sourced, source: Xiao, year: 2009, value: 53.44}
  electrolyser.auxiliary_kwh_per_kg: {kind: placeholder, value: 4.55}
  storage.0.capacity_kg: {kind: sourced, source: Xiao, year: 2009, value: 3000.0}
  storage.0.initial_kg: {kind: sourced, source: Xiao, year: 2009, value: 1500.0}
  storage.0.reserve_kg: {kind: sourced, source: Xiao, year: 2009, value: 300.0}
  economics.capital_subsidy: {kind: placeholder, value: 0.0}
  economics.electrolyser_per_kw.pem: {kind: placeholder, value: 1425.0}
  economics.electrolyser_per_kw.alkaline: {kind: placeholder, value: 1400.0}
  economics.electrolyser_per_kw.constant: {kind: placeholder, value: 1400.0}
