# The Island Hydrogen trial, from Nistor, Dave, Fan and Sooriyabandara (2016), "Technical and economic analysis of
# hydrogen refuelling". Values are the paper's unless marked as assumed. docs/parameters.md lists every key.
format: 3
name: Island Hydrogen
currency: GBP
supply: both                  # both | grid | wind
time: {start: 2016-06-01, days: 365, step_minutes: 15, timezone: Europe/London}
price: {flat_per_mwh: 96.1}   # Medium industrial consumers in the UK, second half of 2014
wind:
  rated_kw: 225               # Vestas V29: starts at 3.5 m/s, full output from 14, stops above 25
  sample: mast                # In place of the paper's Sheffield record, which is not published
  hub_height_m: 31.5          # Assumed
  price_per_mwh: 70           # Assumed: the paper says only that it is below the grid's
  map_year: true              # So that any period can be chosen
demand: {cars_per_day: 25, seed: 1}
grid: {export_limit_kw: 0}    # The turbine has another owner, so wind that is not used is counted as curtailed
electrolyser:
  type: pem                   # pem | alkaline | constant
  rated_kw: 270
  rectifier_efficiency: 0.94
  outlet_bar: 80
compressor: {rated_kw: 20}
storage:                      # Assumed: full at the start
  - {name: Buffer, role: buffer, pressure_bar: 80, capacity_kg: 30, initial_kg: 30}
  - {name: Low-pressure bank, pressure_bar: 450, capacity_kg: 160, initial_kg: 160}
  - {name: High-pressure bank, pressure_bar: 850, capacity_kg: 54, initial_kg: 54}
dispenser: {type: B70}
control: {strategy: myopic}
economics:
  capital_subsidy: 0          # A fraction: 0.4 is 40 %
  payback_years: 10
  real_discount_rate: 0.08
  inflation: 0.01
  electrolyser_per_kw: {pem: 1500, alkaline: 750, constant: 1500}   # Assumed: constant costs the same as PEM
  storage_per_kg: 133
  compressor_per_kw: 333
  operation: 0                # Assumed: the paper leaves it out
  maintenance: 0.02
  insurance: 0.015
  property_tax: 0.005
  petrol_per_litre: 1.15      # April 2015
