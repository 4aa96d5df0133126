# What a kilogram earns under each fuel credit. places.yaml has each scheme's name and area, and rules.yaml the rule by
# which a kilogram qualifies. `basis` is as in places.yaml. Results built on these figures are indicative.
#
# A scheme that pays by the tonne of CO₂e gives, for each kilogram,
#     multiplier × 120 MJ × (ratio × comparator × (1 − target) − drive × the hydrogen's g/MJ) / 1,000,000
# It is taken to pay nothing in a year for which it lists no target.
format: 1
checked: 2026-12-24
mj_per_kg: 120

schemes:
  de_thg:
    short_name: THG quota
    rule: eu_rfnbo
    unit: tonne
    sources:
      - {source: "37. BImSchV, section 3 (the station's operator earns the quota)", basis: first-hand}
      - {source: "A certifier's table of the reform of June 2026, whose text was not found. One other source ends the multiplier of 3 in 2031", basis: second-hand}
    cap: {price: 600, currency: EUR, what: the penalty for missing the quota}
    vehicles:
      diesel: {comparator_g_per_mj: 94, ratio: 1}
      petrol: {comparator_g_per_mj: 94, ratio: 1}
    drive: 0.4                # For a fuel cell
    least_g_per_mj: 5         # Assumed, for what the simulation leaves out: water, chemicals and leaks
    target: {2026: 0.12, 2027: 0.175, 2028: 0.195, 2029: 0.225, 2030: 0.265, 2031: 0.30, 2032: 0.33, 2033: 0.36,
             2034: 0.38, 2035: 0.41, 2036: 0.46, 2037: 0.51, 2038: 0.56, 2039: 0.61, 2040: 0.65}
    multiplier: {2036: 3, 2037: 2.5, 2038: 2, 2039: 1.5, 2040: 1}   # The first holds for earlier years too

  ca_lcfs:
    short_name: LCFS
    rule: ca_lcfs
    unit: tonne
    sources:
      - {source: "Trinity Consultants and Tricord Consulting, on the amendments of July 2025 (the benchmarks of 2025 and 2026, and the targets of 2030 and 2045)", basis: second-hand}
      - {source: "17 CCR § 95484 to 95488 (the other years' targets, the ratios, the intensity and the cap)", basis: unchecked}
    cap: {price: 269, currency: USD, what: "the highest price of the credit clearance market in 2025"}
    vehicles:                 # The comparators are those that give the published benchmarks of 2025 and 2026
      diesel: {comparator_g_per_mj: 105.76, ratio: 1.9}
      petrol: {comparator_g_per_mj: 99.15, ratio: 2.5}
    drive: 1
    least_g_per_mj: 10.51     # The standard pathway for electrolysis on wind or sun
    target: {2025: 0.2275, 2026: 0.242, 2027: 0.2565, 2028: 0.271, 2029: 0.2855, 2030: 0.30, 2031: 0.345, 2032: 0.39,
             2033: 0.435, 2034: 0.48, 2035: 0.525, 2036: 0.57, 2037: 0.615, 2038: 0.66, 2039: 0.705, 2040: 0.75,
             2041: 0.78, 2042: 0.81, 2043: 0.84, 2044: 0.87, 2045: 0.90}
    multiplier: {2025: 1}

  uk_rtfo:
    short_name: RTFO
    rule: uk_rtfo
    unit: certificate
    sources:
      - {source: "RTFO Order 2007, as amended (development fuel certificates and their buy-out price)", basis: second-hand}
    cap: {price: 0.80, currency: GBP, what: the buy-out price}
    units_per_kg: 9.16
