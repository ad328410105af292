# esm-chem box cloud_parcel -o cloud_parcel.nc
# esm-chem plot multiphase cloud_parcel.nc
format_version: 1
description: The rising parcel of Kreidenweis et al. (2003), from cloud base on, with the whole aqueous scheme
mechanism: cb05
aqueous:
  scheme: ec_earth_aqueous
  settings: {CARBON_DIOXIDE: 3.6e-4}

run:
  start: 2024-07-01 00:00Z
  duration: 40 min
  time_step: 30 s

# It rises at 0.5 m s-1. The ramps are fitted to a moist adiabat. The case has no light, so it is night.
box:
  latitude: 45
  longitude: 0
  temperature: {0 s: 284.2 K, 40 min: 277.9 K}
  pressure: {0 s: 939 hPa, 40 min: 812 hPa}
  relative_humidity: 100 %
  waters:
    cloud:
      amount: {0 s: 0.001 g kg-1, 40 min: 2.17 g kg-1}

initial:
  sulfur_dioxide: 0.2 ppb
  hydrogen_peroxide: 0.5 ppb
  ozone: 50 ppb
  nitric_acid: 0.1 ppb
  ammonia: 0.1 ppb
  sulfate_accumulation: 0.5 ppb  # ammonium bisulfate
  ammonium_accumulation: 0.5 ppb

output:
  interval: 30 s
  precision: double
