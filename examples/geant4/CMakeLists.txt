cmake_minimum_required(VERSION 3.21)
project(navigate CXX)

find_package(tacit REQUIRED)
find_package(Threads REQUIRED)

# The geometry alone, which needs none of Geant4's data sets.
find_path(GEANT4_INCLUDE G4VSolid.hh PATH_SUFFIXES Geant4 REQUIRED)
add_executable(navigate navigate.cpp)
target_include_directories(navigate SYSTEM PRIVATE ${GEANT4_INCLUDE} ${GEANT4_INCLUDE}/..)
foreach(name G4geometry G4graphics_reps G4global CLHEP)
  find_library(LIBRARY_${name} ${name} REQUIRED)
  target_link_libraries(navigate PRIVATE ${LIBRARY_${name}})
endforeach()
# A Geant4 from conda-forge needs the C++ library beside it.
get_filename_component(GEANT4_LIBRARIES ${LIBRARY_G4geometry} DIRECTORY)
target_link_directories(navigate PRIVATE ${GEANT4_LIBRARIES})
target_link_libraries(navigate PRIVATE tacit::tacit Threads::Threads)
