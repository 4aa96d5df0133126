# The station at Rotherham, from Carr, Zhang, Liu, Du and Maddy (2016), "Optimal operation of a hydrogen refuelling
# station combined with wind power in the electricity market". Values are the paper's unless marked as assumed.
format: 3
name: Rotherham in the electricity market
currency: GBP
time: {start: 2018-08-01, days: 30, step_minutes: 30, timezone: Europe/London}
price:
  sample: germany-2018        # In place of the paper's UK prices, which are not published
  column: price_per_mwh
  mean_per_mwh: 39.06         # The mean that the paper's adjusted profits imply
wind:
  rated_kw: 225               # The paper also tries 815
  sample: denmark-2021        # One plant's modelled output, in place of the paper's series
  map_year: true
  capacity_factor: 0.316
demand: {cars_per_day: 15, profile: chevron}   # 5.6 kg a car
grid: {import_limit_kw: 500, export_limit_kw: 500}
electrolyser:
  type: constant
  rated_kw: 315               # With the compressor and dispenser
  kwh_per_kg: 62.2
  auxiliary_kwh_per_kg: 10.2  # For pem and alkaline: what the paper's 62.2 adds to its stack's 52
storage: [{capacity_kg: 220, initial_kg: 110}]
control: {strategy: optimal, forecast: perfect, horizon_hours: 24, terminal: cyclic}
economics:                    # Assumed: the paper has no capital costs, so these are Nistor et al.'s for the same site
  capital_subsidy: 0
  electrolyser_per_kw: {pem: 1500, alkaline: 750, constant: 1500}
  storage_per_kg: 133
