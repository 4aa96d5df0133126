# Scenario 1 of Grüger, Hoch, Hartmann, Robinius and Stolten (2018), "Optimized electrolyzer operation": a station in
# Berlin that buys on the spot market. Values are the paper's, in 2016 euros, unless marked as assumed.
format: 3
name: Berlin, spot market
currency: EUR
time: {start: 2018-01-01, days: 365, step_minutes: 15, timezone: Europe/Berlin}
price: {sample: germany-2018, map_year: true}   # Day-ahead prices, in place of the paper's intraday prices of 2015
demand: {station_class: small, seed: 1}
grid: {surcharge_per_mwh: 136.04}
electrolyser:
  type: alkaline                # The paper's curve is not published, so this is Nistor's cell
  rated_kw: 450
  max_load: 1.4                 # 630 kW
  rectifier_efficiency: 0.94    # Assumed: Nistor's
  heat_capacity_kwh_per_k: 7.2  # Assumed: in the paper's example, making 10 kg from 560 kWh adds 23 K
  outlet_bar: 45
compressor:
  rated_kw: 120                 # Assumed: enough for its flow from an almost empty store
  max_kg_per_hour: 33.6
  stages: 4                     # Assumed
  min_inlet_bar: 5              # Assumed: below the 10 bar at which the myopic rule allows overload
storage:                        # Assumed: half full and full at the start
  - {name: Low-pressure store, role: buffer, pressure_bar: 45, capacity_kg: 380, initial_kg: 190}
  # Assumed: an hour's highest demand can be drawn, and the rest keeps up the pressure
  - {name: High-pressure store, pressure_bar: 1000, capacity_kg: 43, initial_kg: 43, reserve_kg: 9.4}
dispenser: {type: A70, cooling_kwh_per_kg: 0.3, standby_kw: 2.25}
control: {strategy: optimal, forecast: realistic, horizon_hours: 24}
economics:
  capital_subsidy: 0
  payback_years: 20             # Assumed, with the rate: the paper gives no annuity, and its figures imply 0.0806
  real_discount_rate: 0.05
  # Assumed for other types: PEM at twice the alkaline price, as in Nistor et al. (2016)
  electrolyser_per_kw: {alkaline: 1492, pem: 2984, constant: 1492}
  storage_per_kg: [632, 1144]
  compressor_each: 394398
  dispenser_each: 107000
  cooling_each: 140000
  installation: 0.4
  upkeep:                       # Table 1's yearly costs, over its capital costs
    electrolyser: 0.04021       # 60 a kW
    storage: 0.0095             # 6 and 11 a kg
    compressor: 0.05
    dispenser: 0.05
    cooling: 0.05
  price_per_kg: 7.98
