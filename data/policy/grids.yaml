# The yearly mean emissions of electricity in gCO₂e/kWh, by country and by US state or Canadian province,
# and the renewable share of a country's generation. Written by data/build_places.py.
format: 1
sources: {ember: 'Ember and the Energy Institute, through Our World in Data (CC BY 4.0)', egrid: 'US Environmental Protection
    Agency, eGRID', eccc: 'Environment and Climate Change Canada, National Inventory Report'}
areas:
  AE: {g_per_kwh: 468, year: 2024, source: ember, renewable_share: 0.088}
  AF: {g_per_kwh: 131, year: 2024, source: ember, renewable_share: 0.869}
  AG: {g_per_kwh: 595, year: 2024, source: ember, renewable_share: 0.081}
  AL: {g_per_kwh: 25, year: 2024, source: ember, renewable_share: 1.0}
  AM: {g_per_kwh: 212, year: 2025, source: ember, renewable_share: 0.39}
  AO: {g_per_kwh: 185, year: 2024, source: ember, renewable_share: 0.737}
  AR: {g_per_kwh: 346, year: 2025, source: ember, renewable_share: 0.346}
  AS: {g_per_kwh: 611, year: 2024, source: ember, renewable_share: 0.056}
  AT: {g_per_kwh: 117, year: 2025, source: ember, renewable_share: 0.836}
  AU: {g_per_kwh: 525, year: 2025, source: ember, renewable_share: 0.386}
  AW: {g_per_kwh: 550, year: 2024, source: ember, renewable_share: 0.17}
  AZ: {g_per_kwh: 632, year: 2025, source: ember, renewable_share: 0.121}
  BA: {g_per_kwh: 571, year: 2025, source: ember, renewable_share: 0.436}
  BB: {g_per_kwh: 595, year: 2024, source: ember, renewable_share: 0.09}
  BD: {g_per_kwh: 696, year: 2025, source: ember, renewable_share: 0.021}
  BE: {g_per_kwh: 150, year: 2025, source: ember, renewable_share: 0.389}
  BF: {g_per_kwh: 562, year: 2024, source: ember, renewable_share: 0.172}
  BG: {g_per_kwh: 276, year: 2025, source: ember, renewable_share: 0.328}
  BH: {g_per_kwh: 902, year: 2024, source: ember, renewable_share: 0.003}
  BI: {g_per_kwh: 184, year: 2024, source: ember, renewable_share: 0.755}
  BJ: {g_per_kwh: 584, year: 2024, source: ember, renewable_share: 0.04}
  BM: {g_per_kwh: 639, year: 2024, source: ember, renewable_share: 0.016}
  BN: {g_per_kwh: 892, year: 2024, source: ember, renewable_share: 0.002}
  BO: {g_per_kwh: 481, year: 2025, source: ember, renewable_share: 0.361}
  BR: {g_per_kwh: 110, year: 2025, source: ember, renewable_share: 0.866}
  BS: {g_per_kwh: 653, year: 2024, source: ember, renewable_share: 0.009}
  BT: {g_per_kwh: 24, year: 2024, source: ember, renewable_share: 1.0}
  BW: {g_per_kwh: 851, year: 2024, source: ember, renewable_share: 0.003}
  BY: {g_per_kwh: 309, year: 2025, source: ember, renewable_share: 0.048}
  BZ: {g_per_kwh: 170, year: 2024, source: ember, renewable_share: 0.872}
  CA: {g_per_kwh: 191, year: 2025, source: ember, renewable_share: 0.639}
  CA-AB: {g_per_kwh: 346, year: 2024, source: eccc}
  CA-BC: {g_per_kwh: 18, year: 2024, source: eccc}
  CA-MB: {g_per_kwh: 3, year: 2024, source: eccc}
  CA-NB: {g_per_kwh: 375, year: 2024, source: eccc}
  CA-NL: {g_per_kwh: 17, year: 2024, source: eccc}
  CA-NS: {g_per_kwh: 628, year: 2024, source: eccc}
  CA-NT: {g_per_kwh: 490, year: 2024, source: eccc}
  CA-NU: {g_per_kwh: 760, year: 2024, source: eccc}
  CA-ON: {g_per_kwh: 73, year: 2024, source: eccc}
  CA-PE: {g_per_kwh: 265, year: 2024, source: eccc}
  CA-QC: {g_per_kwh: 3, year: 2024, source: eccc}
  CA-SK: {g_per_kwh: 581, year: 2024, source: eccc}
  CA-YT: {g_per_kwh: 134, year: 2024, source: eccc}
  CD: {g_per_kwh: 28, year: 2024, source: ember, renewable_share: 1.0}
  CG: {g_per_kwh: 716, year: 2024, source: ember, renewable_share: 0.209}
  CH: {g_per_kwh: 39, year: 2025, source: ember, renewable_share: 0.678}
  CI: {g_per_kwh: 405, year: 2024, source: ember, renewable_share: 0.289}
  CK: {g_per_kwh: 250, year: 2024, source: ember, renewable_share: 0.5}
  CL: {g_per_kwh: 289, year: 2025, source: ember, renewable_share: 0.664}
  CM: {g_per_kwh: 226, year: 2024, source: ember, renewable_share: 0.731}
  CN: {g_per_kwh: 525, year: 2025, source: ember, renewable_share: 0.37}
  CO: {g_per_kwh: 187, year: 2025, source: ember, renewable_share: 0.77}
  CR: {g_per_kwh: 24, year: 2025, source: ember, renewable_share: 1.0}
  CU: {g_per_kwh: 643, year: 2024, source: ember, renewable_share: 0.04}
  CV: {g_per_kwh: 462, year: 2024, source: ember, renewable_share: 0.308}
  CY: {g_per_kwh: 489, year: 2025, source: ember, renewable_share: 0.277}
  CZ: {g_per_kwh: 401, year: 2025, source: ember, renewable_share: 0.168}
  DE: {g_per_kwh: 330, year: 2025, source: ember, renewable_share: 0.591}
  DJ: {g_per_kwh: 450, year: 2024, source: ember, renewable_share: 0.35}
  DK: {g_per_kwh: 114, year: 2025, source: ember, renewable_share: 0.912}
  DM: {g_per_kwh: 600, year: 2023, source: ember, renewable_share: 0.133}
  DO: {g_per_kwh: 537, year: 2025, source: ember, renewable_share: 0.238}
  DZ: {g_per_kwh: 633, year: 2024, source: ember, renewable_share: 0.011}
  EC: {g_per_kwh: 159, year: 2025, source: ember, renewable_share: 0.794}
  EE: {g_per_kwh: 319, year: 2025, source: ember, renewable_share: 0.596}
  EG: {g_per_kwh: 563, year: 2025, source: ember, renewable_share: 0.13}
  EH: {g_per_kwh: 667, year: 2009, source: ember, renewable_share: 0.0}
  ER: {g_per_kwh: 578, year: 2024, source: ember, renewable_share: 0.111}
  ES: {g_per_kwh: 154, year: 2025, source: ember, renewable_share: 0.559}
  ET: {g_per_kwh: 23, year: 2025, source: ember, renewable_share: 1.0}
  FI: {g_per_kwh: 57, year: 2025, source: ember, renewable_share: 0.565}
  FJ: {g_per_kwh: 278, year: 2024, source: ember, renewable_share: 0.635}
  FK: {g_per_kwh: 1000, year: 2023, source: ember, renewable_share: 0.0}
  FO: {g_per_kwh: 347, year: 2023, source: ember, renewable_share: 0.469}
  FR: {g_per_kwh: 41, year: 2025, source: ember, renewable_share: 0.261}
  GA: {g_per_kwh: 523, year: 2024, source: ember, renewable_share: 0.354}
  GB: {g_per_kwh: 217, year: 2025, source: ember, renewable_share: 0.52}
  GD: {g_per_kwh: 667, year: 2024, source: ember, renewable_share: 0.0}
  GE: {g_per_kwh: 146, year: 2025, source: ember, renewable_share: 0.796}
  GF: {g_per_kwh: 245, year: 2023, source: ember, renewable_share: 0.653}
  GH: {g_per_kwh: 469, year: 2024, source: ember, renewable_share: 0.362}
  GI: {g_per_kwh: 591, year: 2024, source: ember, renewable_share: 0.0}
  GL: {g_per_kwh: 150, year: 2024, source: ember, renewable_share: 0.833}
  GM: {g_per_kwh: 667, year: 2024, source: ember, renewable_share: 0.0}
  GN: {g_per_kwh: 181, year: 2024, source: ember, renewable_share: 0.752}
  GP: {g_per_kwh: 497, year: 2023, source: ember, renewable_share: 0.353}
  GQ: {g_per_kwh: 644, year: 2024, source: ember, renewable_share: 0.268}
  GR: {g_per_kwh: 315, year: 2025, source: ember, renewable_share: 0.497}
  GT: {g_per_kwh: 301, year: 2024, source: ember, renewable_share: 0.683}
  GU: {g_per_kwh: 608, year: 2024, source: ember, renewable_share: 0.086}
  GW: {g_per_kwh: 625, year: 2024, source: ember, renewable_share: 0.0}
  GY: {g_per_kwh: 645, year: 2024, source: ember, renewable_share: 0.029}
  HK: {g_per_kwh: 675, year: 2024, source: ember, renewable_share: 0.01}
  HN: {g_per_kwh: 322, year: 2024, source: ember, renewable_share: 0.554}
  HR: {g_per_kwh: 158, year: 2025, source: ember, renewable_share: 0.763}
  HT: {g_per_kwh: 535, year: 2024, source: ember, renewable_share: 0.186}
  HU: {g_per_kwh: 163, year: 2025, source: ember, renewable_share: 0.353}
  ID: {g_per_kwh: 680, year: 2024, source: ember, renewable_share: 0.181}
  IE: {g_per_kwh: 257, year: 2025, source: ember, renewable_share: 0.481}
  IL: {g_per_kwh: 493, year: 2025, source: ember, renewable_share: 0.169}
  IN: {g_per_kwh: 670, year: 2025, source: ember, renewable_share: 0.241}
  IQ: {g_per_kwh: 683, year: 2024, source: ember, renewable_share: 0.016}
  IR: {g_per_kwh: 660, year: 2025, source: ember, renewable_share: 0.038}
  IS: {g_per_kwh: 28, year: 2024, source: ember, renewable_share: 1.0}
  IT: {g_per_kwh: 285, year: 2025, source: ember, renewable_share: 0.488}
  JM: {g_per_kwh: 563, year: 2024, source: ember, renewable_share: 0.126}
  JO: {g_per_kwh: 530, year: 2024, source: ember, renewable_share: 0.241}
  JP: {g_per_kwh: 477, year: 2025, source: ember, renewable_share: 0.236}
  KE: {g_per_kwh: 95, year: 2025, source: ember, renewable_share: 0.9}
  KG: {g_per_kwh: 153, year: 2025, source: ember, renewable_share: 0.847}
  KH: {g_per_kwh: 499, year: 2025, source: ember, renewable_share: 0.409}
  KI: {g_per_kwh: 500, year: 2024, source: ember, renewable_share: 0.25}
  KM: {g_per_kwh: 643, year: 2023, source: ember, renewable_share: 0.0}
  KN: {g_per_kwh: 609, year: 2024, source: ember, renewable_share: 0.087}
  KP: {g_per_kwh: 341, year: 2024, source: ember, renewable_share: 0.634}
  KR: {g_per_kwh: 417, year: 2025, source: ember, renewable_share: 0.104}
  KW: {g_per_kwh: 635, year: 2025, source: ember, renewable_share: 0.022}
  KY: {g_per_kwh: 634, year: 2024, source: ember, renewable_share: 0.042}
  KZ: {g_per_kwh: 805, year: 2025, source: ember, renewable_share: 0.149}
  LA: {g_per_kwh: 232, year: 2024, source: ember, renewable_share: 0.767}
  LB: {g_per_kwh: 390, year: 2024, source: ember, renewable_share: 0.438}
  LC: {g_per_kwh: 650, year: 2024, source: ember, renewable_share: 0.025}
  LK: {g_per_kwh: 329, year: 2025, source: ember, renewable_share: 0.616}
  LR: {g_per_kwh: 316, year: 2024, source: ember, renewable_share: 0.544}
  LS: {g_per_kwh: 21, year: 2022, source: ember, renewable_share: 1.0}
  LT: {g_per_kwh: 138, year: 2025, source: ember, renewable_share: 0.776}
  LU: {g_per_kwh: 123, year: 2025, source: ember, renewable_share: 0.916}
  LV: {g_per_kwh: 139, year: 2025, source: ember, renewable_share: 0.73}
  LY: {g_per_kwh: 827, year: 2024, source: ember, renewable_share: 0.0}
  MA: {g_per_kwh: 596, year: 2025, source: ember, renewable_share: 0.24}
  MD: {g_per_kwh: 633, year: 2025, source: ember, renewable_share: 0.112}
  ME: {g_per_kwh: 264, year: 2025, source: ember, renewable_share: 0.756}
  MG: {g_per_kwh: 432, year: 2024, source: ember, renewable_share: 0.424}
  MK: {g_per_kwh: 441, year: 2025, source: ember, renewable_share: 0.472}
  ML: {g_per_kwh: 539, year: 2024, source: ember, renewable_share: 0.195}
  MM: {g_per_kwh: 503, year: 2024, source: ember, renewable_share: 0.479}
  MN: {g_per_kwh: 816, year: 2025, source: ember, renewable_share: 0.084}
  MO: {g_per_kwh: 474, year: 2024, source: ember, renewable_share: 0.308}
  MQ: {g_per_kwh: 530, year: 2023, source: ember, renewable_share: 0.258}
  MR: {g_per_kwh: 512, year: 2024, source: ember, renewable_share: 0.227}
  MS: {g_per_kwh: 1000, year: 2024, source: ember, renewable_share: 0.0}
  MT: {g_per_kwh: 484, year: 2025, source: ember, renewable_share: 0.16}
  MU: {g_per_kwh: 642, year: 2024, source: ember, renewable_share: 0.179}
  MV: {g_per_kwh: 612, year: 2024, source: ember, renewable_share: 0.071}
  MW: {g_per_kwh: 55, year: 2024, source: ember, renewable_share: 0.956}
  MX: {g_per_kwh: 474, year: 2025, source: ember, renewable_share: 0.231}
  MY: {g_per_kwh: 602, year: 2025, source: ember, renewable_share: 0.207}
  MZ: {g_per_kwh: 129, year: 2024, source: ember, renewable_share: 0.834}
  NA: {g_per_kwh: 49, year: 2024, source: ember, renewable_share: 0.976}
  NC: {g_per_kwh: 561, year: 2024, source: ember, renewable_share: 0.269}
  NE: {g_per_kwh: 674, year: 2024, source: ember, renewable_share: 0.032}
  NG: {g_per_kwh: 456, year: 2025, source: ember, renewable_share: 0.313}
  NI: {g_per_kwh: 301, year: 2024, source: ember, renewable_share: 0.624}
  NL: {g_per_kwh: 254, year: 2025, source: ember, renewable_share: 0.512}
  'NO': {g_per_kwh: 28, year: 2025, source: ember, renewable_share: 0.99}
  NP: {g_per_kwh: 24, year: 2024, source: ember, renewable_share: 1.0}
  NR: {g_per_kwh: 600, year: 2024, source: ember, renewable_share: 0.2}
  NZ: {g_per_kwh: 93, year: 2025, source: ember, renewable_share: 0.885}
  OM: {g_per_kwh: 544, year: 2025, source: ember, renewable_share: 0.045}
  PA: {g_per_kwh: 221, year: 2024, source: ember, renewable_share: 0.68}
  PE: {g_per_kwh: 238, year: 2025, source: ember, renewable_share: 0.636}
  PF: {g_per_kwh: 431, year: 2024, source: ember, renewable_share: 0.347}
  PG: {g_per_kwh: 514, year: 2024, source: ember, renewable_share: 0.237}
  PH: {g_per_kwh: 588, year: 2025, source: ember, renewable_share: 0.233}
  PK: {g_per_kwh: 347, year: 2025, source: ember, renewable_share: 0.427}
  PL: {g_per_kwh: 589, year: 2025, source: ember, renewable_share: 0.315}
  PM: {g_per_kwh: 600, year: 2023, source: ember, renewable_share: 0.0}
  PR: {g_per_kwh: 655, year: 2025, source: ember, renewable_share: 0.064}
  PS: {g_per_kwh: 414, year: 2024, source: ember, renewable_share: 0.394}
  PT: {g_per_kwh: 128, year: 2025, source: ember, renewable_share: 0.81}
  PY: {g_per_kwh: 25, year: 2025, source: ember, renewable_share: 1.0}
  QA: {g_per_kwh: 582, year: 2025, source: ember, renewable_share: 0.041}
  RE: {g_per_kwh: 394, year: 2023, source: ember, renewable_share: 0.567}
  RO: {g_per_kwh: 251, year: 2025, source: ember, renewable_share: 0.47}
  RS: {g_per_kwh: 696, year: 2025, source: ember, renewable_share: 0.278}
  RU: {g_per_kwh: 450, year: 2025, source: ember, renewable_share: 0.174}
  RW: {g_per_kwh: 354, year: 2024, source: ember, renewable_share: 0.496}
  SA: {g_per_kwh: 692, year: 2024, source: ember, renewable_share: 0.022}
  SB: {g_per_kwh: 636, year: 2024, source: ember, renewable_share: 0.091}
  SC: {g_per_kwh: 556, year: 2024, source: ember, renewable_share: 0.159}
  SD: {g_per_kwh: 154, year: 2024, source: ember, renewable_share: 0.797}
  SE: {g_per_kwh: 35, year: 2025, source: ember, renewable_share: 0.712}
  SG: {g_per_kwh: 497, year: 2025, source: ember, renewable_share: 0.055}
  SH: {g_per_kwh: 1000, year: 2023, source: ember, renewable_share: 0.0}
  SI: {g_per_kwh: 183, year: 2025, source: ember, renewable_share: 0.396}
  SK: {g_per_kwh: 95, year: 2025, source: ember, renewable_share: 0.187}
  SL: {g_per_kwh: 48, year: 2024, source: ember, renewable_share: 0.952}
  SN: {g_per_kwh: 540, year: 2024, source: ember, renewable_share: 0.198}
  SO: {g_per_kwh: 512, year: 2024, source: ember, renewable_share: 0.209}
  SR: {g_per_kwh: 322, year: 2024, source: ember, renewable_share: 0.529}
  SS: {g_per_kwh: 643, year: 2024, source: ember, renewable_share: 0.018}
  ST: {g_per_kwh: 556, year: 2023, source: ember, renewable_share: 0.111}
  SV: {g_per_kwh: 139, year: 2025, source: ember, renewable_share: 0.865}
  SY: {g_per_kwh: 706, year: 2024, source: ember, renewable_share: 0.035}
  SZ: {g_per_kwh: 131, year: 2024, source: ember, renewable_share: 0.967}
  TC: {g_per_kwh: 630, year: 2024, source: ember, renewable_share: 0.037}
  TD: {g_per_kwh: 622, year: 2024, source: ember, renewable_share: 0.054}
  TG: {g_per_kwh: 423, year: 2024, source: ember, renewable_share: 0.296}
  TH: {g_per_kwh: 546, year: 2025, source: ember, renewable_share: 0.166}
  TJ: {g_per_kwh: 73, year: 2025, source: ember, renewable_share: 0.944}
  TL: {g_per_kwh: 667, year: 2024, source: ember, renewable_share: 0.0}
  TM: {g_per_kwh: 1306, year: 2024, source: ember, renewable_share: 0.0}
  TN: {g_per_kwh: 560, year: 2025, source: ember, renewable_share: 0.04}
  TO: {g_per_kwh: 571, year: 2024, source: ember, renewable_share: 0.143}
  TR: {g_per_kwh: 475, year: 2025, source: ember, renewable_share: 0.433}
  TT: {g_per_kwh: 682, year: 2024, source: ember, renewable_share: 0.001}
  TW: {g_per_kwh: 633, year: 2025, source: ember, renewable_share: 0.122}
  TZ: {g_per_kwh: 345, year: 2024, source: ember, renewable_share: 0.329}
  UA: {g_per_kwh: 250, year: 2022, source: ember, renewable_share: 0.164}
  UG: {g_per_kwh: 59, year: 2024, source: ember, renewable_share: 0.971}
  US: {g_per_kwh: 384, year: 2025, source: ember, renewable_share: 0.256}
  US-AK: {g_per_kwh: 369, year: 2023, source: egrid}
  US-AL: {g_per_kwh: 324, year: 2023, source: egrid}
  US-AR: {g_per_kwh: 453, year: 2023, source: egrid}
  US-AZ: {g_per_kwh: 313, year: 2023, source: egrid}
  US-CA: {g_per_kwh: 179, year: 2023, source: egrid}
  US-CO: {g_per_kwh: 495, year: 2023, source: egrid}
  US-CT: {g_per_kwh: 245, year: 2023, source: egrid}
  US-DC: {g_per_kwh: 179, year: 2023, source: egrid}
  US-DE: {g_per_kwh: 319, year: 2023, source: egrid}
  US-FL: {g_per_kwh: 358, year: 2023, source: egrid}
  US-GA: {g_per_kwh: 325, year: 2023, source: egrid}
  US-HI: {g_per_kwh: 633, year: 2023, source: egrid}
  US-IA: {g_per_kwh: 288, year: 2023, source: egrid}
  US-ID: {g_per_kwh: 142, year: 2023, source: egrid}
  US-IL: {g_per_kwh: 215, year: 2023, source: egrid}
  US-IN: {g_per_kwh: 665, year: 2023, source: egrid}
  US-KS: {g_per_kwh: 333, year: 2023, source: egrid}
  US-KY: {g_per_kwh: 792, year: 2023, source: egrid}
  US-LA: {g_per_kwh: 346, year: 2023, source: egrid}
  US-MA: {g_per_kwh: 377, year: 2023, source: egrid}
  US-MD: {g_per_kwh: 237, year: 2023, source: egrid}
  US-ME: {g_per_kwh: 144, year: 2023, source: egrid}
  US-MI: {g_per_kwh: 362, year: 2023, source: egrid}
  US-MN: {g_per_kwh: 341, year: 2023, source: egrid}
  US-MO: {g_per_kwh: 660, year: 2023, source: egrid}
  US-MS: {g_per_kwh: 376, year: 2023, source: egrid}
  US-MT: {g_per_kwh: 483, year: 2023, source: egrid}
  US-NC: {g_per_kwh: 284, year: 2023, source: egrid}
  US-ND: {g_per_kwh: 589, year: 2023, source: egrid}
  US-NE: {g_per_kwh: 465, year: 2023, source: egrid}
  US-NH: {g_per_kwh: 125, year: 2023, source: egrid}
  US-NJ: {g_per_kwh: 213, year: 2023, source: egrid}
  US-NM: {g_per_kwh: 351, year: 2023, source: egrid}
  US-NV: {g_per_kwh: 292, year: 2023, source: egrid}
  US-NY: {g_per_kwh: 212, year: 2023, source: egrid}
  US-OH: {g_per_kwh: 485, year: 2023, source: egrid}
  US-OK: {g_per_kwh: 294, year: 2023, source: egrid}
  US-OR: {g_per_kwh: 166, year: 2023, source: egrid}
  US-PA: {g_per_kwh: 294, year: 2023, source: egrid}
  US-RI: {g_per_kwh: 381, year: 2023, source: egrid}
  US-SC: {g_per_kwh: 254, year: 2023, source: egrid}
  US-SD: {g_per_kwh: 152, year: 2023, source: egrid}
  US-TN: {g_per_kwh: 300, year: 2023, source: egrid}
  US-TX: {g_per_kwh: 350, year: 2023, source: egrid}
  US-UT: {g_per_kwh: 645, year: 2023, source: egrid}
  US-VA: {g_per_kwh: 245, year: 2023, source: egrid}
  US-VT: {g_per_kwh: 24, year: 2023, source: egrid}
  US-WA: {g_per_kwh: 121, year: 2023, source: egrid}
  US-WI: {g_per_kwh: 528, year: 2023, source: egrid}
  US-WV: {g_per_kwh: 893, year: 2023, source: egrid}
  US-WY: {g_per_kwh: 832, year: 2023, source: egrid}
  UY: {g_per_kwh: 80, year: 2025, source: ember, renewable_share: 0.978}
  UZ: {g_per_kwh: 1000, year: 2025, source: ember, renewable_share: 0.194}
  VC: {g_per_kwh: 600, year: 2024, source: ember, renewable_share: 0.133}
  VE: {g_per_kwh: 86, year: 2024, source: ember, renewable_share: 0.911}
  VG: {g_per_kwh: 647, year: 2023, source: ember, renewable_share: 0.0}
  VI: {g_per_kwh: 632, year: 2023, source: ember, renewable_share: 0.029}
  VN: {g_per_kwh: 461, year: 2025, source: ember, renewable_share: 0.454}
  VU: {g_per_kwh: 500, year: 2023, source: ember, renewable_share: 0.25}
  WS: {g_per_kwh: 375, year: 2024, source: ember, renewable_share: 0.438}
  YE: {g_per_kwh: 592, year: 2024, source: ember, renewable_share: 0.112}
  ZA: {g_per_kwh: 699, year: 2025, source: ember, renewable_share: 0.136}
  ZM: {g_per_kwh: 120, year: 2024, source: ember, renewable_share: 0.875}
  ZW: {g_per_kwh: 384, year: 2024, source: ember, renewable_share: 0.571}
