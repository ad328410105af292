# The C interface, the Fortran module and the NUOPC cap. `esm-chem cap build` runs this with the right Python.
cmake_minimum_required(VERSION 3.22)
project(esm_chem LANGUAGES C Fortran)

if(ESMFMKFILE OR NOT "$ENV{ESMFMKFILE}" STREQUAL "")
  set(has_esmf ON)
endif()
option(ESM_CHEM_NUOPC "Build the NUOPC cap, with the ESMF that ESMFMKFILE names" ${has_esmf})

include(CMakePackageConfigHelpers)
find_package(MPI REQUIRED COMPONENTS C)
find_package(Python3 3.11 REQUIRED COMPONENTS Interpreter Development.Embed)
find_package(Threads REQUIRED)

set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_Fortran_MODULE_DIRECTORY "${PROJECT_BINARY_DIR}/modules")
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)
set(CMAKE_INSTALL_RPATH "${CMAKE_INSTALL_PREFIX}/lib")
set(package_folder lib/cmake/esm_chem)

# Shared, so that hosts need not know of libpython.
add_library(esm_chem SHARED c/esm_chem.c c/interpreter.c)
target_compile_features(esm_chem PRIVATE c_std_11)
target_compile_definitions(esm_chem PRIVATE ESM_CHEM_DEFAULT_PYTHON="${Python3_EXECUTABLE}")
target_include_directories(esm_chem PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/c> $<INSTALL_INTERFACE:include>)
target_link_libraries(esm_chem PRIVATE MPI::MPI_C Python3::Python Threads::Threads m ${CMAKE_DL_LIBS}
                               INTERFACE $<TARGET_NAME_IF_EXISTS:MPI::MPI_C>)
# CMake drops its own run path from a host that it installs, as ESMX_Builder does, and keeps this one.
target_link_options(esm_chem INTERFACE "$<INSTALL_INTERFACE:LINKER:-rpath,$<INSTALL_PREFIX>/lib>")
set_target_properties(esm_chem PROPERTIES EXPORT_NAME c)

add_library(esm_chem_fortran STATIC fortran/esm_chem_views.F90 fortran/esm_chem.F90)
target_include_directories(esm_chem_fortran PUBLIC $<BUILD_INTERFACE:${CMAKE_Fortran_MODULE_DIRECTORY}>)
target_link_libraries(esm_chem_fortran PUBLIC esm_chem)
set_target_properties(esm_chem_fortran PROPERTIES EXPORT_NAME fortran)

install(TARGETS esm_chem esm_chem_fortran EXPORT esm_chem-targets DESTINATION lib)
install(EXPORT esm_chem-targets NAMESPACE esm_chem:: DESTINATION ${package_folder})

if(ESM_CHEM_NUOPC)
  include(cmake/esm_chem_find_esmf.cmake)
  esm_chem_find_esmf()

  # Static, so that a host with a static ESMF ends up with one copy of it.
  add_library(esm_chem_nuopc STATIC nuopc/esm_chem_log.F90 nuopc/esm_chem_field_views.F90 nuopc/esm_chem_geometry.F90
                                    nuopc/esm_chem_states.F90 nuopc/esm_chem_decomposition.F90
                                    nuopc/esm_chem_nuopc.F90)
  target_link_libraries(esm_chem_nuopc PUBLIC esm_chem_fortran ESMF::ESMF)
  set_target_properties(esm_chem_nuopc PROPERTIES EXPORT_NAME nuopc)
  install(TARGETS esm_chem_nuopc EXPORT esm_chem-nuopc-targets DESTINATION lib)
  install(EXPORT esm_chem-nuopc-targets NAMESPACE esm_chem:: DESTINATION ${package_folder})

  if(NOT ESMF_LIBRARY_LOCATION MATCHES "\\.a$")
    add_library(esm_chem_loadable MODULE nuopc/entry_points.F90)
    target_link_libraries(esm_chem_loadable PRIVATE esm_chem_nuopc)
    install(TARGETS esm_chem_loadable DESTINATION lib)
  endif()
endif()

configure_package_config_file(cmake/esm_chem-config.cmake.in esm_chem-config.cmake INSTALL_DESTINATION ${package_folder})
install(FILES "${PROJECT_BINARY_DIR}/esm_chem-config.cmake" cmake/esm_chem_find_esmf.cmake DESTINATION ${package_folder})
install(DIRECTORY examples DESTINATION share/esm_chem PATTERN __pycache__ EXCLUDE)
install(FILES c/esm_chem.h DESTINATION include)
install(DIRECTORY "${CMAKE_Fortran_MODULE_DIRECTORY}/" DESTINATION include)
