format: 2
name: Rotherham in the electricity market
currency: GBP
supply: both
time:
  start: '2018-08-01'
  days: 30
  step_minutes: 30
  timezone: Europe/London
site:
  ambient_c: 15.0
  gas_model: lemmon
  fill_heat: false
  loss_share: 0.0
  outage_seed: 1
price:
  column: price_per_mwh
  sample: germany-2018
  map_year: false
  match_weekdays: false
  mean_per_mwh: 39.06
wind:
  sample: denmark-2021
  map_year: true
  match_weekdays: false
  rated_kw: 225.0
  capacity_factor: 0.316
  price_per_mwh: 0.0
  take_or_pay: false
  shear_exponent: 0.14285714285714285
  cut_in_m_s: 3.5
  rated_m_s: 14.0
  cut_out_m_s: 25.0
  losses: 0.0
  air_density_kg_m3: 1.225
demand:
  map_year: false
  match_weekdays: false
  cars_per_day: 15.0
  profile: chevron
  seed: 1
  tank_kg: 5.6
  kg_per_100km: 0.95
  daily_km: 40.0
  refuel_below: 0.35
  opening_hour: 6.0
  closing_hour: 22.0
fleets: []
grid:
  import_limit_kw: 500.0
  export_limit_kw: 500.0
  surcharge_per_mwh: 0.0
  own_surcharge_per_mwh: 0.0
  surcharge_exemption: 0.0
  peak_charge_per_kw: 0.0
electrolyser:
  type: constant
  rated_kw: 315.0
  whole_system: false
  count: 1
  kwh_per_kg: 62.2
  auxiliary_kwh_per_kg: 10.2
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
  capacity_kg: 220.0
  initial_kg: 110.0
  reserve_kg: 0.0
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
  horizon_hours: 24.0
  terminal: cyclic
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
    pem: 1500.0
    alkaline: 750.0
    constant: 1500.0
  storage_per_kg: 133.0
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
  price.sample: {kind: placeholder, value: germany-2018}
  price.mean_per_mwh: {kind: sourced, source: Carr et al., year: 2016, value: 39.06}
  wind.sample: {kind: placeholder, value: denmark-2021}
  wind.rated_kw: {kind: sourced, source: Carr et al., year: 2016, value: 225.0}
  wind.capacity_factor: {kind: sourced, source: Carr et al., year: 2016, value: 0.316}
  demand.cars_per_day: {kind: sourced, source: Carr et al., year: 2016, value: 15.0}
  demand.profile: {kind: sourced, source: Carr et al., year: 2016, value: chevron}
  grid.import_limit_kw: {kind: sourced, source: Carr et al., year: 2016, value: 500.0}
  grid.export_limit_kw: {kind: sourced, source: Carr et al., year: 2016, value: 500.0}
  electrolyser.type: {kind: sourced, source: Carr et al., year: 2016, value: constant}
  electrolyser.rated_kw: {kind: sourced, source: Carr et al., year: 2016, value: 315.0}
  electrolyser.kwh_per_kg: {kind: sourced, source: Carr et al., year: 2016, value: 62.2}
  electrolyser.auxiliary_kwh_per_kg: {kind: sourced, source: Carr et al., year: 2016, value: 10.2}
  storage.0.capacity_kg: {kind: sourced, source: Carr et al., year: 2016, value: 220.0}
  storage.0.initial_kg: {kind: sourced, source: Carr et al., year: 2016, value: 110.0}
  economics.capital_subsidy: {kind: placeholder, value: 0.0}
  economics.electrolyser_per_kw.pem: {kind: placeholder, value: 1500.0}
  economics.electrolyser_per_kw.alkaline: {kind: placeholder, value: 750.0}
  economics.electrolyser_per_kw.constant: {kind: placeholder, value: 1500.0}
  economics.storage_per_kg: {kind: placeholder, value: 133.0}
