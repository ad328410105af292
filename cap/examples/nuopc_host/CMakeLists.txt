# cmake -S . -B build -DCMAKE_PREFIX_PATH=<where the cap is installed> && cmake --build build
cmake_minimum_required(VERSION 3.22)
project(example_host LANGUAGES C Fortran)

find_package(esm_chem REQUIRED COMPONENTS nuopc)

add_library(example_atmosphere example_weather.F90 example_geometry.F90 example_fields.F90 example_exchange_list.F90
                               example_atmosphere.F90)
target_include_directories(example_atmosphere PUBLIC "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(example_atmosphere PUBLIC ESMF::ESMF)
# Unfused, the host's tracer + step * tendency has the bits that numpy gives, and the two can be compared.
target_compile_options(example_atmosphere PRIVATE $<$<Fortran_COMPILER_ID:GNU>:-ffp-contract=off>)

# Under ESMX this folder gives the atmosphere alone, and ESMX is the driver.
if(PROJECT_IS_TOP_LEVEL)
  add_executable(example_host example_driver.F90)
  target_link_libraries(example_host PRIVATE example_atmosphere esm_chem::nuopc)
endif()
