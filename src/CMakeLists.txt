# A folder uses only those in the rows above its own. docs/architecture.md has the tour.

# The sources of some folders. Those of the vector paths are added below, with their flags.
function(sources_of result)
  list(TRANSFORM ARGN APPEND /*.cpp)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${ARGN})
  list(FILTER sources EXCLUDE REGEX "kernels_avx|cli/main|/occt/")
  set(${result} ${sources} PARENT_SCOPE)
endfunction()

sources_of(sources base algebra geometry implicit ideals/bases solid input output jobs)
add_library(tacit STATIC ${sources})
add_library(tacit::tacit ALIAS tacit)
target_compile_features(tacit PUBLIC cxx_std_20)
target_include_directories(tacit
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
  PRIVATE .)
target_link_libraries(tacit
  PUBLIC tacit::gmpxx tacit::gmp
  PRIVATE tacit::arb tacit::flint tacit::mpfr tacit::fmt tacit::png tacit::pugixml tacit::z
    OpenMP::OpenMP_CXX ${CMAKE_DL_LIBS}
    $<BUILD_INTERFACE:nlohmann_json::nlohmann_json> $<BUILD_INTERFACE:Eigen3::Eigen>
    $<BUILD_INTERFACE:Boost::headers>)
target_compile_definitions(tacit PRIVATE EIGEN_DONT_PARALLELIZE EIGEN_MPL2_ONLY)
target_precompile_headers(tacit PRIVATE ${PROJECT_SOURCE_DIR}/cmake/precompiled.hpp)
set_source_files_properties(jobs/version.cpp PROPERTIES COMPILE_DEFINITIONS TACIT_VERSION="${PROJECT_VERSION}")

# These have functions that inline all they call. In a batch that would take in their neighbours too, and minutes.
set_source_files_properties(solid/query/point_batch.cpp solid/query/raycast.cpp solid/query/solid.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# libzip is loaded on demand, by the name that has its major version.
file(REAL_PATH ${TACIT_zip_LIBRARY} libzip)
string(REGEX REPLACE "(\\.so\\.[0-9]+)\\..*" "\\1" libzip ${libzip})
set_source_files_properties(base/compression.cpp PROPERTIES COMPILE_DEFINITIONS TACIT_LIBZIP="${libzip}")
target_include_directories(tacit SYSTEM PRIVATE ${TACIT_zip_INCLUDE_DIR})

# An installed tacit reruns the talk wherever it is, so those inputs are built in.
foreach(file teapot.bpt hoffmann.param envelope.param tran-rational.param)
  get_filename_component(name ${file} NAME_WE)
  file(READ ${PROJECT_SOURCE_DIR}/patches/${file} ${name})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/patches/${file})
endforeach()
configure_file(jobs/talk_inputs.hpp.in jobs/talk_inputs.hpp @ONLY)
target_include_directories(tacit PRIVATE ${CMAKE_CURRENT_BINARY_DIR})

# Only these files may use wider instructions. The processor is asked at run time.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64|amd64")
  function(add_vector_path name)
    target_sources(tacit PRIVATE algebra/arithmetic/kernels_${name}.cpp)
    set_source_files_properties(algebra/arithmetic/kernels_${name}.cpp PROPERTIES
      COMPILE_OPTIONS "${ARGN}" SKIP_PRECOMPILE_HEADERS ON)
  endfunction()
  add_vector_path(avx2 -mavx2 -mfma)
  add_vector_path(avx512f -mavx512f -mavx512dq)
  add_vector_path(avx512 -mavx512f -mavx512dq -mavx512ifma)
endif()

# What the other targets of this project need in order to use the library's own headers.
add_library(tacit_internals INTERFACE)
target_include_directories(tacit_internals INTERFACE .)
target_link_libraries(tacit_internals INTERFACE tacit tacit::arb tacit::flint tacit::mpfr tacit::fmt OpenMP::OpenMP_CXX)

include(${PROJECT_SOURCE_DIR}/cmake/cad_module.cmake)

# cddlib is under the GPL, so what needs it is a library of its own.
if(TARGET tacit::cddgmp)
  sources_of(sources ideals/polyhedra ideals/fan ideals/dynamic)
  add_library(tacit_polyhedral STATIC ${sources})
  add_library(tacit::polyhedral ALIAS tacit_polyhedral)
  set_target_properties(tacit_polyhedral PROPERTIES EXPORT_NAME polyhedral)
  target_link_libraries(tacit_polyhedral PUBLIC tacit PRIVATE tacit::cddgmp $<BUILD_INTERFACE:tacit_internals>)
elseif(TACIT_BUILD_COMMAND)
  message(FATAL_ERROR "The tacit command needs cddlib with GMP")
endif()

if(TACIT_BUILD_COMMAND)
  tacit_find_headers(CLI11)
  sources_of(sources cli)
  add_library(tacit_cli STATIC ${sources})
  target_precompile_headers(tacit_cli PRIVATE ${PROJECT_SOURCE_DIR}/cmake/precompiled.hpp)
  target_link_libraries(tacit_cli PUBLIC tacit_internals tacit_polyhedral PRIVATE CLI11::CLI11)
  if(TACIT_SANITIZERS)
    target_compile_definitions(tacit_cli PRIVATE TACIT_HAS_SANITIZERS)
  endif()

  add_executable(tacit_command cli/main.cpp)
  set_target_properties(tacit_command PROPERTIES OUTPUT_NAME tacit)
  target_link_libraries(tacit_command PRIVATE tacit_cli)
  target_link_options(tacit_command PRIVATE LINKER:--as-needed,--gc-sections)
endif()
