# A public station for trucks and cars at 700 bar, of the tonne a day that the EU's AFIR asks for, on real Danish prices.
#
# Money is in 2025 euros: 2020 figures times 1.22, and 2016 figures times 1.28 (both assumed).
#   DEA     Danish Energy Agency, technology catalogue, for 2025. Its electrolyser is a 10 MW plant, installed.
#   Grüger  Grüger et al. (2018), on a car station in Berlin: Table 1. Its prices are assumed to hold for trucks.
#   HDSAM   Argonne's Hydrogen Delivery Scenario Analysis Model 3.1, second-hand.
# The three present-day presets price the electrolyser from one curve: DEA's price for a 10 MW plant, installed, scaled to
# the size of one unit with Singlitico et al.'s exponent of 0.79.
# Sizes and everything marked as assumed are placeholders for your own figures.
format: 3
name: Truck stop
currency: EUR
time: {start: 2021-01-01, days: 365, step_minutes: 60, timezone: Europe/Copenhagen}
site:
  fill_heat: true
  loss_share: 0.01            # Assumed
price: {sample: denmark-2021, map_year: true}   # Real day-ahead prices of 2021, not uplifted
fleets:
  - name: Trucks
    vehicles_per_day: 20
    pressure_bar: 700
    tank_kg: 70               # Tanks hold 60 to 80 kg
    kg_per_fill: 50           # Assumed, as is the spread
    fill_spread: 0.25
    kg_per_100km: 8           # DEA's 50 t semi-trailer, second-hand
    fuel: diesel
    fuel_l_per_100km: 30      # Assumed
    arrivals: random
    from_hour: 5
    to_hour: 23
  - name: Cars
    vehicles_per_day: 25
    pressure_bar: 700
    tank_kg: 5.6
    kg_per_fill: 3.5          # Kim et al. (2023), at a Korean station, second-hand
    fill_spread: 0.3          # Assumed
    kg_per_100km: 0.95
    fuel: petrol
    arrivals: random
    from_hour: 6
    to_hour: 22
station_load: {base_kw: 10}   # Assumed
grid:
  import_limit_kw: 4500
  surcharge_per_mwh: 25       # Assumed: network charges and levies
electrolyser:
  type: pem
  rated_kw: 4000
  whole_system: true
  count: 2
  standby_kw: 40              # Assumed
  outlet_bar: 30
  outages: {forced_share: 0.03, repair_hours: 48, planned_days: 11}   # DEA; the length of a repair is assumed
compressor:
  rated_kw: 110
  real_gas: true
  count: 2
  idle_kw: 1                  # Assumed
  outages: {forced_share: 0.03, repair_hours: 48, planned_days: 4}    # Assumed
booster:
  rated_kw: 160
  max_kg_per_hour: 240        # Assumed
  min_inlet_bar: 100          # Assumed
  real_gas: true
  count: 2
  idle_kw: 1                  # Assumed
  outages: {forced_share: 0.03, repair_hours: 48, planned_days: 4}    # Assumed
storage:
  - {name: Medium-pressure store, role: medium, pressure_bar: 500, capacity_kg: 2400, initial_kg: 2000}
  - {name: First bank, pressure_bar: 950, capacity_kg: 250, initial_kg: 250}
  - {name: Second bank, pressure_bar: 950, capacity_kg: 250, initial_kg: 250}
  - {name: Third bank, pressure_bar: 950, capacity_kg: 250, initial_kg: 250}
dispensers:
  - pressure_bar: 700
    count: 3
    precooling: T40
    max_g_per_s: 90           # A nozzle of ISO 17268, second-hand
    line_loss_bar: 20         # Assumed
    standby_kw: 7             # 2.25 for each hose, from the Reiner Lemoine Institut's smooth model
    cold_store_kwh: 60        # Assumed
    outages: {forced_share: 0.02, repair_hours: 24, planned_days: 2}  # Assumed
trailer: {price_per_kg: 11, load_kg: 900, reorder_kg: 1350, lead_hours: 24}   # Assumed
control: {strategy: optimal, forecast: realistic}
economics:
  price_per_kg: 15            # Düsseldorf's pump price at 700 bar in 2025, second-hand. It may include VAT
  diesel_per_litre: 1.35      # Assumed, before VAT
  petrol_per_litre: 1.55      # Assumed, before VAT
  payback_years: 20
  real_discount_rate: 0.06    # Assumed
  inflation: 0.02             # Assumed
  electrolyser_per_kw: {pem: 2438, alkaline: 2395, constant: 2438}   # DEA's 1,425 and 1,400, scaled to a 2 MW unit
  storage_per_kg: [1120, 1430, 1430, 1430]      # Grüger, between 632 at 50 bar and 1,144 at 1,000 bar
  compressor_each: 504800     # Grüger: 394,398, for a machine assumed to be of 90 kW
  dispenser_each: 137000      # Grüger: 107,000
  cooling_each: 179200        # Grüger: 140,000
  liquid_tank_per_kg: 250     # Assumed, as is the next. Used once liquid is delivered
  liquid_pump_each: 600000
  wind_per_kw: 1391           # DEA, onshore: 1,140. This and the next three are used once the part is added
  pv_per_kw: 577              # DEA, utility-scale: 473
  battery_per_kwh: 241        # DEA: 198
  battery_per_kw: 278         # DEA: 228
  scaling:
    electrolyser: {size: 2000, exponent: 0.79}   # Singlitico et al. (2021), second-hand
    compressor: {size: 90, exponent: 0.6}       # HDSAM
  installation: 0.4           # Grüger
  installation_shares: {electrolyser: 0}        # DEA's price holds it already
  grid_connection_per_kw: 180 # DEA, second-hand
  civil_works: 150000         # Assumed
  civil_works_per_dispenser: 50000              # Assumed
  contingency: 0.15           # Assumed
  labour_per_year: 82000      # HDSAM's hours for 1,100 kg a day, at an assumed 25 an hour
  service_per_year: 30000     # Assumed: call-outs and inspections
  upkeep:
    electrolyser: {pem: 0.02, alkaline: 0.04, constant: 0.02}   # DEA
    storage: 0.01             # Grüger, as are the next three
    compressor: 0.05
    dispenser: 0.05
    cooling: 0.05
    turbine: 0.012            # DEA, as are the next two
    pv: 0.022
    battery: 0.0025
  insurance: 0.005            # Assumed
  lifetime: {first_year: 2028, basis: real, ramp_up: [0.5, 0.75], water_per_m3: 8, salvage: 0.05}   # Assumed
  stack:
    life_hours: {pem: 65500, alkaline: 80000, constant: 65500}                     # DEA
    cost_share: {pem: 0.237, alkaline: 0.134, constant: 0.237}                     # DEA
    degradation_per_1000h: {pem: 0.00172, alkaline: 0.0013, constant: 0.00172}     # DEA
    hours_per_start: 1        # Assumed
  replacements:               # Assumed
    - {component: compressor, year: 10, cost_share: 0.5}
    - {component: dispenser, year: 10}
  debt: {capital_share: 0.5, interest_rate: 0.055, years: 15}   # Assumed
  tax: {rate: 0.22, depreciation_years: 15}                     # Assumed
  carbon: {grid_g_per_kwh: 120}                                 # Assumed
