# A folder uses only those in the rows above its own. docs/architecture.md has the tour.

add_library(tacit STATIC
  runtime/parallel.cpp runtime/rope.cpp runtime/status.cpp runtime/strings.cpp
  arithmetic/big_float.cpp arithmetic/crt.cpp arithmetic/dispatch.cpp arithmetic/doubles.cpp
  arithmetic/flint_pool.cpp arithmetic/kernels_portable.cpp arithmetic/lane_field.cpp
  arithmetic/multimodular.cpp arithmetic/primes.cpp arithmetic/word_field.cpp
  polynomial/algebra.cpp polynomial/boxed.cpp polynomial/monomial_table.cpp polynomial/order.cpp
  polynomial/order_syntax.cpp polynomial/polynomial.cpp polynomial/spelling.cpp
  polynomial/terms.cpp polynomial/weight.cpp
  geometry/bezier.cpp geometry/local_frame.cpp geometry/net.cpp geometry/parametrization.cpp
  geometry/patch.cpp geometry/spline.cpp
  groebner/divisors.cpp groebner/f4.cpp groebner/fglm.cpp groebner/homogenization.cpp
  groebner/macaulay_matrix.cpp groebner/pairs.cpp groebner/prime_algebra.cpp
  groebner/rational_algebra.cpp groebner/reduction.cpp groebner/replay_floats.cpp
  groebner/replay_lanes.cpp groebner/ring.cpp groebner/solve.cpp groebner/trace.cpp
  walk/elimination.cpp walk/path.cpp walk/walk.cpp
  certify/certificate.cpp certify/distance.cpp certify/evaluator.cpp certify/exact_basis.cpp
  certify/grid.cpp certify/irreducibility.cpp certify/quotient_rings.cpp certify/slices.cpp
  certify/vanishing.cpp certify/zero_test.cpp
  implicit/direct.cpp implicit/implicitize.cpp implicit/line_family.cpp implicit/plan.cpp
  implicit/simplex.cpp implicit/walk_route.cpp
  ideal/arrangement.cpp ideal/field.cpp ideal/groebner_basis.cpp ideal/normal_form.cpp
  ideal/recipe.cpp
  approximate/approximate.cpp approximate/fit.cpp approximate/least_squares.cpp
  approximate/pieces.cpp
  lattice/buchberger.cpp lattice/knapsack.cpp lattice/lattice_walk.cpp lattice/move_index.cpp
  lattice/moves.cpp
  formats/control_nets.cpp formats/expander.cpp formats/expression.cpp formats/formulas.cpp
  formats/ideals.cpp formats/json_writer.cpp formats/lexer.cpp formats/model.cpp
  formats/number.cpp formats/records.cpp formats/results.cpp formats/scope.cpp
  formats/statements.cpp formats/table.cpp formats/text.cpp formats/version.cpp
  formats/wavefront.cpp
  cad/exact_faces.cpp cad/exact_frame.cpp cad/exchange.cpp cad/module.cpp)
add_library(tacit::tacit ALIAS tacit)
target_compile_features(tacit PUBLIC cxx_std_20)
target_include_directories(tacit
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
  PRIVATE .)
target_link_libraries(tacit
  PUBLIC tacit::gmpxx tacit::gmp
  PRIVATE tacit::flint tacit::mpfr fmt::fmt OpenMP::OpenMP_CXX ${CMAKE_DL_LIBS}
    $<BUILD_INTERFACE:nlohmann_json::nlohmann_json> $<BUILD_INTERFACE:Eigen3::Eigen>)
target_compile_definitions(tacit PRIVATE EIGEN_DONT_PARALLELIZE EIGEN_MPL2_ONLY)
target_precompile_headers(tacit PRIVATE ${PROJECT_SOURCE_DIR}/cmake/precompiled.hpp)
set_source_files_properties(formats/version.cpp PROPERTIES COMPILE_DEFINITIONS TACIT_VERSION="${PROJECT_VERSION}")

# Only these files may use wider instructions. The processor is asked at run time. Arithmetic on
# doubles is exact only as it is written, whatever flags a parent project sets.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64|amd64")
  function(add_vector_path name)
    target_sources(tacit PRIVATE arithmetic/kernels_${name}.cpp)
    set_source_files_properties(arithmetic/kernels_${name}.cpp PROPERTIES
      COMPILE_OPTIONS "${ARGN}" SKIP_PRECOMPILE_HEADERS ON)
  endfunction()
  add_vector_path(avx2 -mavx2 -mfma -fno-fast-math)
  add_vector_path(avx512f -mavx512f -mavx512dq -fno-fast-math)
  add_vector_path(avx512 -mavx512f -mavx512dq -mavx512ifma)
endif()

# What the other targets of this project need in order to use the library's own headers.
add_library(tacit_internals INTERFACE)
target_include_directories(tacit_internals INTERFACE .)
target_link_libraries(tacit_internals INTERFACE tacit tacit::flint tacit::mpfr fmt::fmt OpenMP::OpenMP_CXX)

include(${PROJECT_SOURCE_DIR}/cmake/cad_module.cmake)

# cddlib is under the GPL, so what needs it is a library of its own.
if(TARGET tacit::cddgmp)
  add_library(tacit_polyhedral STATIC
  polyhedra/cdd.cpp polyhedra/weight_cone.cpp
  fan/fan.cpp fan/mora_robbiano.cpp fan/traversal.cpp
  dynamic/dynamic.cpp dynamic/hilbert.cpp dynamic/refiner.cpp)
  add_library(tacit::polyhedral ALIAS tacit_polyhedral)
  set_target_properties(tacit_polyhedral PROPERTIES EXPORT_NAME polyhedral)
  target_link_libraries(tacit_polyhedral PUBLIC tacit PRIVATE tacit::cddgmp $<BUILD_INTERFACE:tacit_internals>)
elseif(TACIT_BUILD_COMMAND)
  message(FATAL_ERROR "The tacit command needs cddlib with GMP")
endif()

if(TACIT_BUILD_COMMAND)
  find_package(CLI11 REQUIRED)
  find_package(PNG REQUIRED)
  add_library(tacit_cli STATIC
  export/algebra_systems.cpp export/exporter.cpp export/numeric_code.cpp export/povray.cpp
  export/rounding_error.cpp
  render/camera.cpp render/fan_picture.cpp render/png.cpp render/ray_caster.cpp
  render/shading.cpp render/sheet.cpp
  cli/approximate.cpp cli/arguments.cpp cli/convert.cpp cli/export.cpp cli/fan.cpp
  cli/groebner.cpp cli/implicitize.cpp cli/job.cpp cli/journal.cpp cli/knapsack.cpp
  cli/ledger.cpp cli/merge.cpp cli/output.cpp cli/pipeline.cpp cli/process.cpp cli/progress.cpp
  cli/render.cpp cli/reports.cpp cli/selection.cpp cli/single.cpp cli/verify.cpp)
  target_precompile_headers(tacit_cli PRIVATE ${PROJECT_SOURCE_DIR}/cmake/precompiled.hpp)
  target_link_libraries(tacit_cli PUBLIC tacit_internals tacit_polyhedral PNG::PNG PRIVATE CLI11::CLI11)

  add_executable(tacit_command cli/main.cpp)
  set_target_properties(tacit_command PROPERTIES OUTPUT_NAME tacit)
  target_link_libraries(tacit_command PRIVATE tacit_cli)
  target_link_options(tacit_command PRIVATE LINKER:--as-needed,--gc-sections)
endif()
