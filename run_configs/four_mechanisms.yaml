# esm-chem plot mechanisms
format_version: 1
description: The same summer air in four mechanisms
mechanism: cb05

run:
  start: 2024-07-01 00:00Z
  duration: 3 days

# Round values, chosen and not measured. Every compound here is represented in raq, cb05, racm_mim_gk and mecca.
box:
  latitude: 45
  longitude: 0
  temperature: 295 K
  pressure: 1000 hPa
  water_vapor: 1.5 %
  mixing_height: 1000 m
  emissions:
    nitric_oxide: 2e-11 kg m-2 s-1
    isoprene: 3e-11 kg m-2 s-1
  deposition_velocities:
    ozone: 0.4 cm s-1
    nitrogen_dioxide: 0.1 cm s-1
    nitric_acid: 2 cm s-1
    hydrogen_peroxide: 1 cm s-1

initial:
  ozone: 30 ppb
  nitrogen_dioxide: 4 ppb
  carbon_monoxide: 150 ppb
  methane: 1900 ppb
  hydrogen: 550 ppb
  formaldehyde: 1 ppb
  ethane: 2 ppb
  propane: 1 ppb
  butane: 2 ppb
  ethene: 1 ppb
  propene: 0.3 ppb

output:
  interval: 15 min
