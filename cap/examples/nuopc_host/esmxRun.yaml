# Read by ESMX, and by the example's own driver.
ESMX:
  App:
    startTime: 2024-07-01T09:00:00
    stopTime: 2024-07-01T12:00:00
    logKindFlag: ESMF_LOGKIND_Multi
    logAppendFlag: false
  Driver:
    componentList: [ATM, CHM]
    # Without redist, fields that are not shared would be interpolated from the host's columns onto themselves.
    runSequence: |
      @900
        ATM phase1
        ATM -> CHM :remapMethod=redist
        CHM
        CHM -> ATM :remapMethod=redist
        ATM phase2
      @

ATM:
  model: example_atmosphere
  attributes:
    Mode: native            # or ufs_aerosol or ufs_air_quality, with the same coupling.field_set for the chemistry
    Geometry: grid          # or separable_grid, cubed_sphere or mesh
    Size: 24                # rows of latitude, or cells along the edge of a tile
    Levels: 10
    DEs: 2                  # of the grid, or of each tile
    Precision: double       # or single
    Halo: 1
    Sharing: share          # or "not share"
    Tracers: tracers.txt
    Diagnostics: O3_dry_deposition_flux HNO3_wet_deposition_flux
    Record: true            # write each exchange to record.PET.bin

CHM:
  model: chemistry
  # petList: [2, 3]         # to give the chemistry PETs of its own, give both components a petList
  attributes:
    ResourceFile: esm_chem.yaml
