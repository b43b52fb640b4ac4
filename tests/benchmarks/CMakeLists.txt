# The programs that scripts/benchmark and scripts/try-parts run.
include_directories(..)
add_executable(generated_parts generated_parts.cpp)
target_link_libraries(generated_parts PRIVATE tacit_parts)
foreach(program assembly_queries kernel_rates matrix_signs route_times track_rays)
  add_executable(${program} ${program}.cpp)
  target_link_libraries(${program} PRIVATE tacit_internals)
endforeach()

if(TARGET tacit_cad)
  add_executable(kernel_masses kernel_masses.cpp)
  target_link_libraries(kernel_masses PRIVATE tacit_occt ${TACIT_OCCT_TKTopAlgo})
  find_library(TACIT_OCCT_TKMesh TKMesh REQUIRED)
  add_executable(kernel_mesh kernel_mesh.cpp)
  target_link_libraries(kernel_mesh PRIVATE tacit_internals tacit_occt ${TACIT_OCCT_TKMesh})
endif()

# Embree is a peer of the benchmark, and nothing else links it.
find_library(TACIT_EMBREE NAMES embree3)
if(TARGET tacit_cad AND TACIT_EMBREE)
  find_library(TACIT_OCCT_TKGeomAlgo TKGeomAlgo REQUIRED)
  foreach(program solid_peers distance_peers patch_peers kernel_sides)
    add_executable(${program} ${program}.cpp)
    target_link_libraries(${program} PRIVATE tacit_internals tacit_occt ${TACIT_OCCT_TKTopAlgo}
      ${TACIT_OCCT_TKGeomAlgo} ${TACIT_OCCT_TKMesh} ${TACIT_EMBREE} ${CMAKE_DL_LIBS})
  endforeach()
endif()

# So are FCL and SISL.
find_library(TACIT_FCL fcl)
find_library(TACIT_SISL sisl)
if(TARGET tacit_cad AND TACIT_FCL)
  add_executable(clearance_peers clearance_peers.cpp)
  target_link_libraries(clearance_peers PRIVATE tacit_parts tacit_occt ${TACIT_OCCT_TKTopAlgo}
    ${TACIT_OCCT_TKMesh} ${TACIT_FCL} Eigen3::Eigen)
endif()
if(TARGET tacit_cad AND TACIT_SISL)
  find_library(TACIT_OCCT_TKGeomAlgo TKGeomAlgo REQUIRED)
  add_executable(meet_peers meet_peers.cpp)
  target_link_libraries(meet_peers PRIVATE tacit_internals tacit_occt ${TACIT_OCCT_TKGeomAlgo} ${TACIT_SISL})
endif()
