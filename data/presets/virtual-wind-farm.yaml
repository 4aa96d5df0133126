# From Xiao (2009), "Optimization of hydrogen filling station": wind bought under contract from a distant farm.
# Values are the thesis's unless marked as assumed.
format: 3
name: Texas with a virtual wind farm
currency: USD
time: {start: 2022-01-01, days: 31, step_minutes: 15, timezone: America/Chicago}
price: {sample: texas, column: price_north_per_mwh}   # Day-ahead prices of 2022, in place of real-time ones of 2007
wind:
  rated_kw: 8000
  sample: texas               # Modelled wind at Amarillo, in place of the thesis's farm
  map_year: true
  capacity_factor: 0.29
  price_per_mwh: 40
  take_or_pay: true           # Paid whether it is used or resold
pv:                           # Table 4.1
  rated_kw: 284
  profile: [0, 0, 0, 0, 0, 0, 94, 188, 284, 284, 284, 284, 284, 284, 284, 284, 284, 284, 188, 94, 0, 0, 0, 0]
demand:                       # Table 4.2
  kg_per_day: 1500
  profile: [0, 0, 0, 0, 0, 50, 100, 200, 150, 100, 50, 50, 50, 50, 50, 50, 100, 200, 150, 100, 50, 0, 0, 0]
grid: {export_limit_kw: 100000}   # No limit
electrolyser:
  type: constant
  rated_kw: 7125.33           # 3,200 kg a day
  kwh_per_kg: 53.44           # A whole system's
  auxiliary_kwh_per_kg: 4.55  # For pem and alkaline, assumed: Wang et al.'s (2023) balance of plant at full load
storage: [{capacity_kg: 3000, initial_kg: 1500, reserve_kg: 300}]
control: {strategy: optimal, forecast: perfect, horizon_hours: 168, terminal: free}
economics:                    # Assumed: the thesis has no capital costs
  capital_subsidy: 0
  electrolyser_per_kw: {pem: 1425, alkaline: 1400, constant: 1400}
