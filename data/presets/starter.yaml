# A present-day station with its own wind and PV, on real Danish day-ahead prices. Copy it and make it yours.
#
# Money is in 2025 euros. Each cost gives its source's figure and price year. Two assumed factors, about the rise in
# consumer prices, bring those to 2025: 1.22 from 2020 and 1.28 from 2016.
#   DEA     Danish Energy Agency, technology catalogue, for 2025. The alkaline cost and upkeep, wind, PV and battery
#           are as restated in PyPSA's technology-data. The PEM and stack figures are second-hand, and differ between
#           editions.
#   Grüger  Grüger et al. (2018), on a station in Berlin: Table 1.
# The three present-day presets price the electrolyser from one curve: DEA's price for a 10 MW plant, installed, scaled to
# the size of one unit with Singlitico et al.'s exponent of 0.79.
# Sizes, demand and everything marked as assumed are placeholders for your own figures.
format: 3
name: Starter station
currency: EUR
time: {start: 2021-01-01, days: 365, step_minutes: 60, timezone: Europe/Copenhagen}
price: {sample: denmark-2021, map_year: true}   # Real day-ahead prices of 2021, not uplifted
wind: {rated_kw: 1500, sample: denmark-2021, map_year: true}
pv: {rated_kw: 500, sample: denmark-2021, map_year: true}
demand: {kg_per_day: 300, profile: chevron}
station_load: {base_kw: 3}
grid:
  import_limit_kw: 1500
  export_limit_kw: 1000
  surcharge_per_mwh: 25       # Assumed, 2025: network charges and levies
electrolyser:
  type: pem
  rated_kw: 1000
  count: 2                    # So that one runs while the other is serviced
  whole_system: true          # At the meter, with the balance of plant. Add a supplier's kwh_per_kg or curve here
  outlet_bar: 50
  outages: {forced_share: 0.03, repair_hours: 48, planned_days: 11}   # DEA, but the length of a repair is assumed
compressor: {rated_kw: 90, max_kg_per_hour: 33.6, min_inlet_bar: 10}   # The flow is that of Grüger's machine
storage:
  - {name: Low-pressure store, role: buffer, pressure_bar: 50, capacity_kg: 1100, initial_kg: 900}
  - {name: High-pressure bank, pressure_bar: 1000, capacity_kg: 150, initial_kg: 150, reserve_kg: 100}
dispenser: {type: A70}
control: {strategy: myopic}
economics:
  price_per_kg: 15            # Düsseldorf's pump price at 700 bar in 2025, second-hand. It may include VAT
  petrol_per_litre: 1.55      # Assumed, 2025, before VAT
  capital_subsidy: 0
  payback_years: 20
  real_discount_rate: 0.06    # Assumed
  inflation: 0.02             # Assumed
  electrolyser_per_kw:
    pem: 3262                 # DEA: 1,425 in 2020 euros, scaled to a 500 kW unit
    alkaline: 3204            # DEA: 1,400 in 2020 euros, scaled likewise
    constant: 3262            # As PEM, 2020
  storage_per_kg: [809, 1464] # Grüger: 632 at 50 bar and 1,144 at 1,000 bar, in 2016 euros
  compressor_each: 504800     # Grüger: 394,398 in 2016 euros
  dispenser_each: 137000      # Grüger: 107,000 in 2016 euros
  cooling_each: 179200        # Grüger: 140,000 in 2016 euros
  wind_per_kw: 1391           # DEA, onshore: 1,140 in 2020 euros
  pv_per_kw: 577              # DEA, utility-scale: 473 in 2020 euros
  battery_per_kwh: 241        # DEA: 198 in 2020 euros. Used once a battery is added
  battery_per_kw: 278         # DEA: 228 in 2020 euros
  installation: 0.4           # Grüger, 2016
  installation_shares: {electrolyser: 0}   # DEA's price, 2020, is installed, with civil works and indirect costs
  scaling:
    electrolyser: {size: 500, exponent: 0.79}   # Singlitico et al. (2021), second-hand
    compressor: {size: 90, exponent: 0.6}  # HDSAM 3.1, 2007 dollars, second-hand. Grüger's machine's power is assumed
  grid_connection_per_kw: 180 # DEA, second-hand: 140, taken as 2015 euros
  civil_works: 150000         # Assumed, 2025
  civil_works_per_dispenser: 50000              # Assumed, 2025
  contingency: 0.15           # Assumed
  labour_per_year: 60000      # HDSAM 3.1, second-hand: 2,380 hours, at an assumed 25 an hour in 2025
  upkeep:
    electrolyser: {pem: 0.02, alkaline: 0.04, constant: 0.02}   # DEA, 2020
    storage: 0.01             # Grüger, 2016
    compressor: 0.05          # Grüger, 2016
    dispenser: 0.05           # Grüger, 2016
    cooling: 0.05             # Grüger, 2016
    turbine: 0.012            # DEA, 2020: the fixed part only
    pv: 0.022                 # DEA, 2020
    battery: 0.0025           # DEA, 2020: the inverter's share
  insurance: 0.005            # Assumed, 2025
  lifetime:
    first_year: 2028
    basis: real
    ramp_up: [0.5, 0.75]      # Assumed
    water_per_m3: 8           # Assumed, 2025
    salvage: 0.05             # Assumed
  stack:
    life_hours: {pem: 65500, alkaline: 80000, constant: 65500}                     # DEA
    cost_share: {pem: 0.237, alkaline: 0.134, constant: 0.237}                     # DEA: 338 and 187 a kW, 2020 euros
    degradation_per_1000h: {pem: 0.00172, alkaline: 0.0013, constant: 0.00172}     # DEA
    hours_per_start: 1        # Assumed
  replacements:               # Assumed
    - {component: compressor, year: 10, cost_share: 0.5}
    - {component: dispenser, year: 10}
  debt: {capital_share: 0.5, interest_rate: 0.055, years: 15}   # Assumed
  tax: {rate: 0.22, depreciation_years: 15}                     # Assumed
  carbon: {grid_g_per_kwh: 120}                                 # Assumed
