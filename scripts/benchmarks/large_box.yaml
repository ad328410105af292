# The box of scripts/benchmark_large. Round values, chosen and not measured.
format_version: 1
description: A summer day where a city's air meets a forest
mechanism: cb05

run:
  start: 2024-07-01 04:00Z
  duration: 1 day

box:
  latitude: 48
  longitude: 11
  temperature: 295 K
  pressure: 970 hPa
  water_vapor: 1.5 %
  mixing_height: 1200 m
  dilution:
    lifetime: 1 day
    background: {ozone: 35 ppb, carbon_monoxide: 120 ppb, methane: 1900 ppb, hydrogen: 550 ppb}
  emissions:
    nitric_oxide: 3e-11 kg m-2 s-1
    isoprene: 4e-10 kg m-2 s-1
    alpha_pinene: 1e-10 kg m-2 s-1

initial:
  ozone: 35 ppb
  nitric_oxide: 1 ppb
  nitrogen_dioxide: 5 ppb
  carbon_monoxide: 180 ppb
  methane: 1900 ppb
  hydrogen: 550 ppb
  formaldehyde: 2 ppb
  acetone: 2 ppb
  methanol: 4 ppb
  ethane: 2 ppb
  propane: 1 ppb
  butane: 3 ppb
  hexane: 0.3 ppb
  decane: 0.1 ppb
  ethene: 1 ppb
  propene: 0.3 ppb
  benzene: 0.3 ppb
  toluene: 0.5 ppb
  m_xylene: 0.2 ppb
  isoprene: 2 ppb
  alpha_pinene: 0.3 ppb
  beta_pinene: 0.2 ppb
  limonene: 0.1 ppb

output:
  interval: 15 min
