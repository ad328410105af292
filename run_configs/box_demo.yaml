# esm-chem box box_demo -o box.csv
format_version: 1
description: Three summer days in the mixed layer downwind of a city
mechanism: cb05

run:
  start: 2024-07-01 04:00Z
  duration: 3 days

# Round values, chosen and not measured. Names are compounds, so any mechanism can take them.
box:
  latitude: 48
  longitude: 11  # degrees east
  temperature: 295 K
  pressure: 970 hPa
  water_vapor: 1.5 %
  mixing_height: 1200 m
  emissions:
    nitric_oxide: 3e-11 kg m-2 s-1
    carbon_monoxide: 3e-10 kg m-2 s-1
    butane: 5e-11 kg m-2 s-1
    isoprene: 4e-11 kg m-2 s-1
  deposition_velocities:
    ozone: 0.5 cm s-1
    nitrogen_dioxide: 0.2 cm s-1
    nitric_acid: 2 cm s-1
    hydrogen_peroxide: 1 cm s-1

initial:
  ozone: 35 ppb
  nitric_oxide: 1 ppb
  nitrogen_dioxide: 5 ppb
  carbon_monoxide: 180 ppb
  methane: 1900 ppb
  hydrogen: 550 ppb
  formaldehyde: 2 ppb
  ethene: 1 ppb
  propene: 0.3 ppb
  butane: 3 ppb
  toluene: 0.5 ppb

output:
  interval: 15 min
  precision: double
  fields: [cos_zenith]
