# What applies to a station by where it stands. An area is a country's code, a country's and a region's (US-CA), or EU.
# It is a guide to what to look into, and no legal advice. `basis` says how well each fact is known: `first-hand` was
# read in the source named, `second-hand` in another's account of it, and `unchecked` is general knowledge.
format: 1
checked: 2026-12-24

eu: [AT, BE, BG, CY, CZ, DE, DK, EE, ES, FI, FR, GR, HR, HU, IE, IT, LT, LU, LV, MT, NL, PL, PT, RO, SE, SI, SK]

credits:
  de_thg: {area: DE, name: "Germany's greenhouse gas quota (THG-Quote)", source: "37. BImSchV, section 3", basis: first-hand}
  nl_ere: {area: NL, name: Dutch emission reduction units (ERE), source: Wet milieubeheer, basis: unchecked}
  uk_rtfo: {area: GB, name: Renewable Transport Fuel Obligation (RTFO), source: RTFO Order 2007, basis: second-hand}
  us_45v: {area: US, name: Clean hydrogen production tax credit (45V), source: 26 U.S.C. § 45V, basis: first-hand}
  ca_lcfs: {area: US-CA, name: "California's Low Carbon Fuel Standard (LCFS)", source: 17 CCR § 95480, basis: second-hand}
  or_cfp: {area: US-OR, name: "Oregon's Clean Fuels Program", source: OAR 340-253, basis: unchecked}
  wa_cfs: {area: US-WA, name: "Washington's Clean Fuel Standard", source: WAC 173-424, basis: unchecked}

# The hydrogen on site, trailers included, from which each applies.
permits:
  - {area: FR, kg: 1000, name: Authorisation as a classified installation (ICPE), source: "INERIS, rubrique 4715", basis: first-hand}
  - {area: GB, kg: 2000, name: Hazardous substances consent, source: Planning (Hazardous Substances) Regulations, basis: unchecked}
  - {area: DE, kg: 3000, name: Permit for storage under the immission control act, source: 4. BImSchV, basis: second-hand}
  - {area: US, kg: 4536, name: Process safety management (OSHA), source: 29 CFR 1910.119, basis: unchecked}
  - {area: EU, kg: 5000, name: "Seveso III, lower tier", source: Directive 2012/18/EU, basis: first-hand}
  - {area: GB, kg: 5000, name: "COMAH, lower tier", source: COMAH Regulations 2015, basis: unchecked}

# The grid's emissions as the EU's rule for renewable fuels counts them. Regulation 2025/2359 has newer figures.
eu_table_a:
  source: Delegated Regulation (EU) 2023/1185, Table A
  basis: second-hand
  year: 2020
  g_per_mj: {
    AT: 39.7, BE: 56.7, BG: 119.2, CY: 206.6, CZ: 132.5, DE: 99.3, DK: 27.1, EE: 139.8, ES: 54.1, FI: 22.9, FR: 19.6,
    GR: 125.2, HR: 55.4, HU: 72.9, IE: 89.4, IT: 92.3, LT: 57.7, LU: 52.0, LV: 39.4, MT: 133.9, NL: 99.9, PL: 196.5,
    PT: 61.6, RO: 86.1, SE: 4.1, SI: 70.1, SK: 45.6}

# Bidding zones, each with its areas. In Denmark, Italy, Norway and Sweden each town has its own, in data/places.
zones:
  own: [AL, AT, BE, BG, CH, CZ, EE, ES, FI, FR, GB, GR, HR, HU, LT, LV, ME, MK, NL, PL, PT, RO, RS, SI, SK]
  shared:
    DE-LU: [DE, LU]
    IE(SEM): [IE, GB-NIR]
    NSW1: [AU-NSW, AU-ACT]
    QLD1: [AU-QLD]
    SA1: [AU-SA]
    TAS1: [AU-TAS]
    VIC1: [AU-VIC]
  # Islands and exclaves with a power system of their own, by time zone or by region.
  outside: [Africa/Ceuta, Atlantic/Azores, Atlantic/Canary, Atlantic/Madeira, FR-COR]

# North America has prices by node. This is the market that serves most of each state or province (unchecked).
markets:
  AESO: [CA-AB]
  CAISO: [US-CA]
  ERCOT: [US-TX]
  IESO: [CA-ON]
  ISO-NE: [US-CT, US-MA, US-ME, US-NH, US-RI, US-VT]
  MISO: [US-AR, US-IA, US-IN, US-LA, US-MI, US-MN, US-WI]
  MISO or PJM: [US-IL]
  MISO or SPP: [US-MO, US-ND, US-SD]
  NYISO: [US-NY]
  PJM: [US-DC, US-DE, US-MD, US-NJ, US-OH, US-PA, US-VA, US-WV]
  SPP: [US-KS, US-NE, US-OK]
