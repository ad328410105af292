# esm-chem box dust_plume -o dust_plume.nc
# esm-chem plot multiphase dust_plume.nc
format_version: 1
description: Five days of dust and smoke in polluted air, with two clouds a day
mechanism: mecca
aqueous:
  scheme: ec_earth_aqueous

run:
  start: 2024-07-01 00:00Z
  duration: 5 days

# Round values, chosen and not measured.
box:
  latitude: 20
  longitude: 0
  temperature: 288 K
  pressure: 850 hPa
  relative_humidity: 80 %
  repeat: 1 day
  waters:
    cloud:
      amount:
        {3 h: 0, 3.25 h: 0.3 g m-3, 4.25 h: 0.3 g m-3, 4.5 h: 0,
         13 h: 0, 13.25 h: 0.5 g m-3, 14.25 h: 0.5 g m-3, 14.5 h: 0}
    accumulation: {amount: 10 ug m-3, pH: 2}
    coarse: {amount: 10 ug m-3, pH: 4.5}
  hold:  # the air that the plume passes through
    isoprene: 0.1 ppb
    nitrogen_dioxide: 0.1 ppb
    methane: 1900 ppb

initial:
  ozone: 45 ppb
  carbon_monoxide: 150 ppb
  hydrogen: 550 ppb
  hydrogen_peroxide: 1 ppb
  formaldehyde: 1 ppb
  ethene: 0.5 ppb
  ethyne: 0.5 ppb
  glyoxal: 30 ppt
  glycolaldehyde: 100 ppt
  sulfur_dioxide: 1 ppb
  nitric_acid: 0.5 ppb
  ammonia: 0.5 ppb
  sulfate_accumulation: 2 ug m-3
  ammonium_accumulation: 0.5 ug m-3
  # Minerals and smoke are given by mass, and become the iron in them.
  illite_accumulation: 4 ug m-3
  illite_coarse: 20 ug m-3
  smectite_coarse: 6 ug m-3
  kaolinite_coarse: 10 ug m-3
  feldspars_coarse: 6 ug m-3
  iron_oxides_coarse: 1 ug m-3
  cations_coarse: 1 ug m-3  # calcium
  biomass_burning: 3 ug m-3

output:
  interval: 15 min
