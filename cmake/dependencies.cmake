# The libraries that tacit links. Each becomes a target tacit::<name>.

find_package(OpenMP REQUIRED COMPONENTS CXX)

# CMake would also look beside each folder on PATH, and so mix the libraries of a conda environment
# with those of the system. CMAKE_PREFIX_PATH still chooses such an environment on purpose.
function(tacit_find_library name header)
  cmake_parse_arguments(PARSE_ARGV 2 arg "OPTIONAL" "" "NAMES")
  find_path(TACIT_${name}_INCLUDE_DIR ${header} NO_SYSTEM_ENVIRONMENT_PATH)
  find_library(TACIT_${name}_LIBRARY NAMES ${arg_NAMES} ${name} NO_SYSTEM_ENVIRONMENT_PATH)
  mark_as_advanced(TACIT_${name}_INCLUDE_DIR TACIT_${name}_LIBRARY)
  if(TACIT_${name}_INCLUDE_DIR AND TACIT_${name}_LIBRARY)
    tacit_import(${name} ${TACIT_${name}_LIBRARY} ${TACIT_${name}_INCLUDE_DIR})
    # The installed package names the same files, and searches for nothing.
    string(APPEND tacit_imports "tacit_import(${name} \"${TACIT_${name}_LIBRARY}\" \"${TACIT_${name}_INCLUDE_DIR}\")\n")
    set(tacit_imports "${tacit_imports}" PARENT_SCOPE)
  elseif(NOT arg_OPTIONAL)
    message(FATAL_ERROR "tacit needs the library ${name} and its header ${header}")
  endif()
endfunction()

# The same, for a library of headers that only tacit's own sources include.
macro(tacit_find_headers)
  find_package(${ARGN} REQUIRED CONFIG NO_SYSTEM_ENVIRONMENT_PATH)
endmacro()

include(${CMAKE_CURRENT_LIST_DIR}/import.cmake)
set(tacit_imports "")
tacit_find_library(gmp gmp.h)
tacit_find_library(gmpxx gmpxx.h)
tacit_find_library(mpfr mpfr.h)
tacit_find_library(flint flint/flint.h)
# Arb is part of FLINT from version 3 on. Before that, Debian calls it flint-arb.
if(EXISTS ${TACIT_flint_INCLUDE_DIR}/flint/acb.h)
  tacit_find_library(arb flint/acb.h NAMES flint)
else()
  tacit_find_library(arb acb.h NAMES flint-arb arb)
endif()
tacit_find_library(fmt fmt/format.h)
tacit_find_library(png png.h)
tacit_find_library(pugixml pugixml.hpp)
tacit_find_library(z zlib.h)
tacit_find_library(zip zip.h)
tacit_find_library(cddgmp cddlib/cdd.h OPTIONAL)

tacit_find_headers(nlohmann_json 3.9)
tacit_find_headers(Eigen3)
tacit_find_headers(Boost)
