# Support schemes and carbon standards, from the sources named. Results built on them are indicative.
format: 1
checked: 2026-12-21

us_45v:
  name: US 45V
  sources:
    - 26 U.S.C. § 45V(b) (the tiers, and indexing from 2022)
    - 26 CFR § 1.45V-4(a) (annual matching, the hourly option from 2030, and the grid's annual mean)
    - Taxpayers for Common Sense, on the Act of 4 July 2025 (construction must start by the end of 2027)
  tiers:                        # Wage rules met, before inflation. The last limit is inclusive and the others are not.
    - {kg_co2e_per_kg: 0.45, usd_per_kg: 3.00}
    - {kg_co2e_per_kg: 1.5, usd_per_kg: 1.00}
    - {kg_co2e_per_kg: 2.5, usd_per_kg: 0.75}
    - {kg_co2e_per_kg: 4.0, usd_per_kg: 0.60}
  window: year
  additional:                   # 26 CFR § 1.45V-4(d)(3), not checked against its text. Nuclear plants and uprates are not modelled
    years_older: 3              # A generator may be this much older than the electrolyser
    waived_in: [US-CA, US-WA]
  years: 10
  base_year: 2022               # The tiers are in this year's dollars, and hydrogen made after it earns them
  inflation_factor: {year: 2025, factor: 1.0611}   # The latest that is published, second-hand
  hourly_from: 2030             # Each hour may then take its own tier, if the year's mean is within the last
  last_construction_start: 2027

eu_rfnbo:
  name: EU RFNBO
  sources:
    - Delegated Regulation (EU) 2023/1184, Articles 4 and 6, in a third party's full quotation (zones, matching, cheap hours)
    - Hydrogen Insight, June 2023, and the Green Hydrogen Organisation, 13 February 2023 (a 70 % saving, 3.4 kg a kg)
  g_co2e_per_mj: 28.2
  window: month
  hourly_from: 2030
  additional:                   # 37. BImSchV, sections 4 to 10, which transpose Regulation 2023/1184
    years_older: 3
    unsubsidised: true
    waived_if_open_before: 2028
    waived_until: 2037
    waived_below_g_per_kwh: 64.8   # A zone under 18 g/MJ needs an agreement, but no new plant
  cheap_eur_per_mwh: 20         # An hour counts as matched at or below this day-ahead price,
  cheap_allowance_share: 0.36   # or below this share of the price of an allowance for one tonne
  renewable_zone_share: 0.9     # Above this, a zone's grid power is renewable, for that share of a year's full-load hours

uk_standard:
  name: UK low-carbon standard
  sources:
    - Osborne Clarke, 27 January 2026, on version 4 of the Low Carbon Hydrogen Standard (30-minute reporting units)
    - Drax, on clustering half-hours into consignments
    - Energy News, 2024 (20 g a MJ, or 2.4 kg a kg)
  g_co2e_per_mj: 20             # A month's half-hours may be averaged: not confirmed against the standard's own text
  window: half_hour

uk_rtfo:
  name: UK RTFO
  sources:
    - Addleshaw Goddard, 2022, on the Department for Transport's guidance (power must be additional, and may cross the grid)
    - The guidance itself was not found, so the limit, the window and the test of age are unchecked
  g_co2e_per_mj: 32.9           # A saving of 65 % against 94
  window: half_hour
  additional: {years_older: 0}

ca_lcfs:
  name: California LCFS
  sources:
    - 17 CCR § 95488.8(i), unchecked. It allows three quarters for book and claim, so one quarter is on the safe side
  window: quarter

uk_har1:
  name: UK first allocation round
  sources:
    - Department for Energy Security and Net Zero, HAR1 successful projects, 14 December 2023
    - Recharge, December 2023 (15 years, on the higher heating value)
  strike_gbp_per_mwh: 241       # The weighted average
  years: 15

eu_hydrogen_bank:
  name: EU Hydrogen Bank pilot
  sources:
    - Veyt, on the auction results of 30 April 2024
  premium_eur_per_kg: [0.37, 0.48]
  years: 10
