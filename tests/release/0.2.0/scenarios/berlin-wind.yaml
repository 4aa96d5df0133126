format: 2
name: Berlin, with wind
currency: EUR
supply: both
time:
  start: '2018-01-01'
  days: 30
  step_minutes: 15
  timezone: Europe/Berlin
site:
  ambient_c: 15.0
  gas_model: lemmon
  fill_heat: false
  loss_share: 0.0
  outage_seed: 1
price:
  sample: germany-2018
  map_year: true
  match_weekdays: false
wind:
  sample: denmark-2021
  map_year: true
  match_weekdays: false
  rated_kw: 1600.0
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
  station_class: small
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
  surcharge_per_mwh: 136.04
  own_surcharge_per_mwh: 27.52
  surcharge_exemption: 0.0
  peak_charge_per_kw: 0.0
electrolyser:
  type: alkaline
  rated_kw: 545.0
  whole_system: false
  count: 1
  auxiliary_kwh_per_kg: 0.0
  external_heat: false
  min_loads: {}
  max_load: 1.4
  pem_cell: nistor
  heat_capacity_kwh_per_k: 8.7
  cooling_hours: 29.0
  start_cost: 0.0
  rectifier_efficiency: 0.94
  standby_kw: 0.0
  outlet_bar: 45.0
compressor:
  rated_kw: 120.0
  max_kg_per_hour: 33.6
  stages: 4
  efficiency: 0.8
  polytropic_index: 1.609
  inlet_c: 20.0
  min_inlet_bar: 5.0
  real_gas: false
  count: 1
  spares: 0
  idle_kw: 0.0
storage:
- name: Low-pressure store
  role: buffer
  capacity_kg: 770.0
  initial_kg: 385.0
  reserve_kg: 0.0
  pressure_bar: 45.0
- name: High-pressure store
  role: bank
  capacity_kg: 43.0
  initial_kg: 43.0
  reserve_kg: 9.4
  pressure_bar: 1000.0
dispenser:
  count: 1
  line_loss_bar: 0.0
  handling_minutes: 3.0
  max_wait_minutes: 30.0
  min_fill_kg: 1.0
  cooling_kwh_per_kg: 0.3
  standby_kw: 2.25
  cold_store_kwh: 20.0
  type: A70
dispensers: []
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
  real_discount_rate: 0.05
  inflation: 0.0
  electrolyser_per_kw:
    pem: 2920.0
    alkaline: 1460.0
    constant: 1460.0
  storage_per_kg:
  - 632.0
  - 1144.0
  compressor_per_kw: 0.0
  compressor_each: 394398.0
  dispenser_each: 107000.0
  cooling_each: 140000.0
  wind_per_kw: 1547.0
  pv_per_kw: 0.0
  fuel_cell_per_kw: 0.0
  battery_per_kwh: 0.0
  battery_per_kw: 0.0
  installation: 0.4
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
    electrolyser: 0.03973
    storage: 0.0095
    compressor: 0.05
    dispenser: 0.05
    cooling: 0.05
    turbine: 0.0362
    pv: 0.0
    fuel_cell: 0.0
    battery: 0.0
  operation: 0.0
  maintenance: 0.0
  insurance: 0.0
  property_tax: 0.0
  petrol_l_per_100km: 6.8
  price_per_kg: 7.98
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
  wind.sample: {kind: placeholder, value: denmark-2021}
  wind.rated_kw: {kind: sourced, source: Grüger et al., year: 2018, value: 1600.0}
  demand.station_class: {kind: sourced, source: Grüger et al., year: 2018, value: small}
  grid.export_limit_kw: {kind: placeholder, value: 100000.0}
  grid.surcharge_per_mwh: {kind: sourced, source: Grüger et al., year: 2018, value: 136.04}
  grid.own_surcharge_per_mwh: {kind: sourced, source: Grüger et al., year: 2018, value: 27.52}
  electrolyser.type: {kind: sourced, source: Grüger et al., year: 2018, value: alkaline}
  electrolyser.rated_kw: {kind: sourced, source: Grüger et al., year: 2018, value: 545.0}
  electrolyser.max_load: {kind: sourced, source: Grüger et al., year: 2018, value: 1.4}
  electrolyser.heat_capacity_kwh_per_k: {kind: placeholder, value: 8.7}
  electrolyser.rectifier_efficiency: {kind: placeholder, value: 0.94}
  electrolyser.outlet_bar: {kind: sourced, source: Grüger et al., year: 2018, value: 45.0}
  compressor.rated_kw: {kind: placeholder, value: 120.0}
  compressor.max_kg_per_hour: {kind: sourced, source: Grüger et al., year: 2018, value: 33.6}
  compressor.stages: {kind: placeholder, value: 4}
  compressor.min_inlet_bar: {kind: placeholder, value: 5.0}
  storage.0.capacity_kg: {kind: sourced, source: Grüger et al., year: 2018, value: 770.0}
  storage.0.initial_kg: {kind: placeholder, value: 385.0}
  storage.0.pressure_bar: {kind: sourced, source: Grüger et al., year: 2018, value: 45.0}
  storage.1.capacity_kg: {kind: sourced, source: Grüger et al., year: 2018, value: 43.0}
  storage.1.initial_kg: {kind: placeholder, value: 43.0}
  storage.1.reserve_kg: {kind: placeholder, value: 9.4}
  storage.1.pressure_bar: {kind: sourced, source: Grüger et al., year: 2018, value: 1000.0}
  dispenser.cooling_kwh_per_kg: {kind: sourced, source: Grüger et al., year: 2018, value: 0.3}
  dispenser.standby_kw: {kind: sourced, source: Grüger et al., year: 2018, value: 2.25}
  dispenser.type: {kind: sourced, source: Grüger et al., year: 2018, value: A70}
  economics.capital_subsidy: {kind: sourced, source: Grüger et al., year: 2018, value: 0.0}
  economics.payback_years: {kind: placeholder, value: 20.0}
  economics.real_discount_rate: {kind: placeholder, value: 0.05}
  economics.electrolyser_per_kw.pem: {kind: placeholder, value: 2920.0}
  economics.electrolyser_per_kw.alkaline: {kind: sourced, source: Grüger et al., year: 2018, value: 1460.0}
  economics.electrolyser_per_kw.constant: {kind: placeholder, value: 1460.0}
  economics.storage_per_kg: {kind: sourced, source: Grüger et al., year: 2018, value: [632.0, 1144.0]}
  economics.compressor_each: {kind: sourced, source: Grüger et al., year: 2018, value: 394398.0}
  economics.dispenser_each: {kind: sourced, source: Grüger et al., year: 2018, value: 107000.0}
  economics.cooling_each: {kind: sourced, source: Grüger et al., year: 2018, value: 140000.0}
  economics.wind_per_kw: {kind: sourced, source: Grüger et al., year: 2018, value: 1547.0}
  economics.installation: {kind: sourced, source: Grüger et al., year: 2018, value: 0.4}
  economics.upkeep.electrolyser: {kind: sourced, source: Grüger et al., year: 2018, value: 0.03973}
  economics.upkeep.storage: {kind: sourced, source: Grüger et al., year: 2018, value: 0.0095}
  economics.upkeep.compressor: {kind: sourced, source: Grüger et al., year: 2018, value: 0.05}
  economics.upkeep.dispenser: {kind: sourced, source: Grüger et al., year: 2018, value: 0.05}
  economics.upkeep.cooling: {kind: sourced, source: Grüger et al., year: 2018, value: 0.05}
  economics.upkeep.turbine: {kind: sourced, source: Grüger et al., year: 2018, value: 0.0362}
  economics.price_per_kg: {kind: sourced, source: Grüger et al., year: 2018, value: 7.98}
