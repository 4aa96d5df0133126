# Scenario 2 of Grüger, Hoch, Hartmann, Robinius and Stolten (2018), "Optimized electrolyzer operation": a station in
# Berlin with its own wind turbine. Values are the paper's, in 2016 euros, unless marked as assumed.
format: 3
name: Berlin, with wind
currency: EUR
time: {start: 2018-01-01, days: 365, step_minutes: 15, timezone: Europe/Berlin}
price: {sample: germany-2018, map_year: true}   # Day-ahead prices, in place of the paper's intraday prices of 2015
# A modelled Danish plant with its day-ahead forecast. As in the paper, wind and prices are from different years
wind: {rated_kw: 1600, sample: denmark-2021, map_year: true}
demand: {station_class: small, seed: 1}
grid:
  surcharge_per_mwh: 136.04
  own_surcharge_per_mwh: 27.52
  export_limit_kw: 100000       # Assumed: all surplus is sold, whatever the turbine
electrolyser:
  type: alkaline                # The paper's curve is not published, so this is Nistor's cell
  rated_kw: 545
  max_load: 1.4                 # Assumed: as in scenario 1
  rectifier_efficiency: 0.94    # Assumed: Nistor's
  heat_capacity_kwh_per_k: 8.7  # Assumed: that of berlin-spot, in proportion
  outlet_bar: 45
compressor:
  rated_kw: 120                 # Assumed: enough for its flow from an almost empty store
  max_kg_per_hour: 33.6
  stages: 4                     # Assumed
  min_inlet_bar: 5              # Assumed: below the 10 bar at which the myopic rule allows overload
storage:                        # Assumed: half full and full at the start
  - {name: Low-pressure store, role: buffer, pressure_bar: 45, capacity_kg: 770, initial_kg: 385}
  # Assumed: an hour's highest demand can be drawn, and the rest keeps up the pressure
  - {name: High-pressure store, pressure_bar: 1000, capacity_kg: 43, initial_kg: 43, reserve_kg: 9.4}
dispenser: {type: A70, cooling_kwh_per_kg: 0.3, standby_kw: 2.25}
control: {strategy: optimal, forecast: realistic, horizon_hours: 24}
economics:
  capital_subsidy: 0
  payback_years: 20             # Assumed, with the rate: the paper gives no annuity, and its figures imply 0.0806
  real_discount_rate: 0.05
  # Assumed for other types: PEM at twice the alkaline price, as in Nistor et al. (2016)
  electrolyser_per_kw: {alkaline: 1460, pem: 2920, constant: 1460}
  storage_per_kg: [632, 1144]
  compressor_each: 394398
  dispenser_each: 107000
  cooling_each: 140000
  wind_per_kw: 1547
  installation: 0.4
  upkeep:                       # Table 1's yearly costs, over its capital costs
    electrolyser: 0.03973       # 58 a kW
    storage: 0.0095             # 6 and 11 a kg
    compressor: 0.05
    dispenser: 0.05
    cooling: 0.05
    turbine: 0.0362             # 56 a kW
  price_per_kg: 7.98
