# With CMAKE_PREFIX_PATH set to where the cap is installed, run ESMX_Builder in a copy of this folder.
application:
  disable_comps: ESMX_Data
  link_packages: esm_chem

components:
  example_atmosphere:
    source_dir: .
  chemistry:
    build_type: none
    cmake_target: esm_chem::nuopc
    fort_module: esm_chem_nuopc.mod
