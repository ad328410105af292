# esm-chem box isopleths -o isopleths.nc && esm-chem plot isopleths isopleths.nc
format_version: 1
description: Ozone after a summer day, over a range of morning NOx and hydrocarbons
mechanism: racm_mim_gk

run:
  start: 2024-07-01 06:00Z
  duration: 12 h

# Round values, chosen and not measured.
box:
  latitude: 40
  longitude: 0
  temperature: 298 K
  pressure: 1000 hPa
  water_vapor: 1.5 %
  deposition_lifetime: 24 h  # of every species that is not held
  hold: {methane: 1900 ppb, hydrogen: 550 ppb}

initial:
  ozone: 30 ppb
  nitric_oxide: 5 ppb
  nitrogen_dioxide: 5 ppb
  carbon_monoxide: 200 ppb
  formaldehyde: 2 ppb
  butane: 10 ppb
  ethene: 3 ppb
  propene: 1.5 ppb
  toluene: 2 ppb
  isoprene: 0.5 ppb

sweep:
  NOx:
    scale: [nitric_oxide, nitrogen_dioxide]
    factors: [0.05, 10]
    count: 25
  VOC:
    scale: [formaldehyde, butane, ethene, propene, toluene, isoprene]
    factors: [0.1, 10]
    count: 25

output:
  interval: 30 min
