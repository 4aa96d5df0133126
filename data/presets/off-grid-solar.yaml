# The self-sustaining station of Zhao and Brouwer (2015), "Dynamic operation and feasibility study of a
# self-sustainable hydrogen fueling station using renewable energy sources", on sun.
# Values are the paper's unless marked as assumed. There is no grid section, so nothing is bought or sold.
format: 3
name: Self-sustaining station, sun
currency: USD
# The sample's week nearest to the paper's capacity factor of 0.22. For the year, set start to 2013-01-01, days to 365.
time: {start: 2013-11-12, days: 7, step_minutes: 10, timezone: America/Denver}
site: {ambient_c: 24.85, gas_model: ideal}
pv:
  rated_kw: 360
  sample: pv-2013             # In place of the paper's Irvine record of 2001
  map_year: true
demand:
  kg_per_day: 22.89           # The week's 5,340 kWh of hydrogen
  profile: chevron            # Assumed, in place of the Irvine station's record
station_load:                 # Irvine's 5.18 kWh/kg in all; the split is assumed
  base_kw: 1.5
  night_kw: 3
  kwh_per_kg: 2.03
electrolyser:
  type: pem                   # pem | alkaline | constant
  pem_cell: zhao
  rated_kw: 300
  max_load: 1.2
  min_loads: {pem: 0}         # The paper's PEM stack follows any load; alkaline keeps its own 30 %
  outlet_bar: 13.79
compressor: {rated_kw: 25, stages: 1, inlet_c: 24.85}   # The rating is assumed, and never limits
storage:
  - {name: Store, pressure_bar: 350, capacity_kg: 284.6, initial_kg: 150.4}   # 10 m³
fuel_cell: {rated_kw: 50}
control:
  strategy: myopic
  off_grid_strategy: 3        # The fuel cell powers: 1, station and compressor; 2, the station; 3, what nothing else can
  overload_below_bar: 350     # Overload is always allowed
economics:                    # Assumed but for the fuel cell: the paper gives only levelised costs
  capital_subsidy: 0
  payback_years: 15
  real_discount_rate: 0.08
  wind_per_kw: 2000
  pv_per_kw: 1500
  electrolyser_per_kw: {pem: 1600, alkaline: 800, constant: 1600}   # Alkaline at half, as in Nistor et al. (2016)
  storage_per_kg: 1200
  compressor_per_kw: 5000
  fuel_cell_per_kw: 84        # A projection for mass production
  battery_per_kwh: 500
  battery_per_kw: 300
  maintenance: 0.03
  ageing: {pv_per_year: 0}    # The paper's array does not fade
