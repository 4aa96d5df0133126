format: 2
name: Self-sustaining station, wind
currency: USD
supply: both
time:
  start: '2013-04-30'
  days: 30
  step_minutes: 10
  timezone: America/Denver
site:
  ambient_c: 24.85
  gas_model: ideal
  fill_heat: false
  loss_share: 0.0
  outage_seed: 1
wind:
  sample: mast
  map_year: true
  match_weekdays: false
  rated_kw: 200.0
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
  kg_per_day: 22.89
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
  base_kw: 1.5
  night_kw: 3.0
  dusk_hour: 18.0
  dawn_hour: 6.0
  kwh_per_kg: 2.03
electrolyser:
  type: pem
  rated_kw: 300.0
  whole_system: false
  count: 1
  auxiliary_kwh_per_kg: 0.0
  external_heat: false
  min_loads:
    pem: 0.0
  max_load: 1.2
  pem_cell: zhao
  cooling_hours: 29.0
  start_cost: 0.0
  rectifier_efficiency: 1.0
  standby_kw: 0.0
  outlet_bar: 13.79
compressor:
  rated_kw: 25.0
  stages: 1
  efficiency: 0.8
  polytropic_index: 1.609
  inlet_c: 24.85
  min_inlet_bar: 20.0
  real_gas: false
  count: 1
  spares: 0
  idle_kw: 0.0
storage:
- name: Store
  role: bank
  capacity_kg: 284.6
  initial_kg: 150.4
  reserve_kg: 0.0
  pressure_bar: 350.0
dispensers: []
fuel_cell:
  rated_kw: 50.0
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
  overload_below_bar: 350.0
  off_grid_strategy: 3
economics:
  capital_subsidy: 0.0
  payback_years: 15.0
  real_discount_rate: 0.08
  inflation: 0.0
  electrolyser_per_kw:
    pem: 1600.0
    alkaline: 800.0
    constant: 1600.0
  storage_per_kg: 1200.0
  compressor_per_kw: 5000.0
  compressor_each: 0.0
  dispenser_each: 0.0
  cooling_each: 0.0
  wind_per_kw: 2000.0
  pv_per_kw: 1500.0
  fuel_cell_per_kw: 84.0
  battery_per_kwh: 500.0
  battery_per_kw: 300.0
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
  maintenance: 0.03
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
  site.ambient_c: {kind: sourced, source: Zhao and Brouwer, year: 2015, value: 24.85}
  wind.sample: {kind: placeholder, value: mast}
  wind.rated_kw: {kind: sourced, source: Zhao and Brouwer, year: 2015, value: 200.0}
  demand.kg_per_day: {kind: sourced, source: Zhao and Brouwer, year: 2015, value: 22.89}
  demand.profile: {kind: placeholder, value: chevron}
  station_load.base_kw: {kind: placeholder, value: 1.5}
  station_load.night_kw: {kind: placeholder, value: 3.0}
  station_load.kwh_per_kg: {kind: placeholder, value: 2.03}
  electrolyser.type: {kind: sourced, source: Zhao and Brouwer, year: 2015, value: pem}
  electrolyser.rated_kw: {kind: sourced, source: Zhao and Brouwer, year: 2015, value: 300.0}
  electrolyser.min_loads.pem: {kind: sourced, source: Zhao and Brouwer, year: 2015, value: 0.0}
  electrolyser.max_load: {kind: sourced, source: Zhao and Brouwer, year: 2015, value: 1.2}
  electrolyser.pem_cell: {kind: sourced, source: Zhao and Brouwer, year: 2015, value: zhao}
  electrolyser.outlet_bar: {kind: sourced, source: Zhao and Brouwer, year: 2015, value: 13.79}
  compressor.rated_kw: {kind: placeholder, value: 25.0}
  compressor.stages: {kind: sourced, source: Zhao and Brouwer, year: 2015, value: 1}
  compressor.inlet_c: {kind: sourced, source: Zhao and Brouwer, year: 2015, value: 24.85}
  storage.0.capacity_kg: {kind: sourced, source: Zhao and Brouwer, year: 2015, value: 284.6}
  storage.0.initial_kg: {kind: sourced, source: Zhao and Brouwer, year: 2015, value: 150.4}
  storage.0.pressure_bar: {kind: sourced, source: Zhao and Brouwer, year: 2015, value: 350.0}
  fuel_cell.rated_kw: {kind: sourced, source: Zhao and Brouwer, year: 2015, value: 50.0}
  economics.capital_subsidy: {kind: placeholder, value: 0.0}
  economics.payback_years: {kind: placeholder, value: 15.0}
  economics.real_discount_rate: {kind: placeholder, value: 0.08}
  economics.electrolyser_per_kw.pem: {kind: placeholder, value: 1600.0}
  economics.electrolyser_per_kw.alkaline: {kind: placeholder, value: 800.0}
  economics.electrolyser_per_kw.constant: {kind: placeholder, value: 1600.0}
  economics.storage_per_kg: {kind: placeholder, value: 1200.0}
  economics.compressor_per_kw: {kind: placeholder, value: 5000.0}
  economics.wind_per_kw: {kind: placeholder, value: 2000.0}
  economics.pv_per_kw: {kind: placeholder, value: 1500.0}
  economics.fuel_cell_per_kw: {kind: sourced, source: Zhao and Brouwer, year: 2015, value: 84.0}
  economics.battery_per_kwh: {kind: placeholder, value: 500.0}
  economics.battery_per_kw: {kind: placeholder, value: 300.0}
  economics.maintenance: {kind: placeholder, value: 0.03}
