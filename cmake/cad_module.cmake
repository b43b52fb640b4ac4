# The module that links Open CASCADE: a program that the library runs to read a CAD file.
# Open CASCADE's own CMake package demands its viewer and its Tcl tools, so the parts are found here.

set(cad_module "")
if(TACIT_WITH_CAD)
  find_path(TACIT_OCCT_INCLUDE_DIR STEPControl_Reader.hxx PATH_SUFFIXES opencascade NO_SYSTEM_ENVIRONMENT_PATH)
  find_library(TACIT_OCCT_STEP NAMES TKDESTEP TKSTEP NO_SYSTEM_ENVIRONMENT_PATH)
  find_library(TACIT_OCCT_IGES NAMES TKDEIGES TKIGES NO_SYSTEM_ENVIRONMENT_PATH)
endif()
if(TACIT_WITH_CAD AND TACIT_OCCT_INCLUDE_DIR AND TACIT_OCCT_STEP AND TACIT_OCCT_IGES)
  add_library(tacit_occt INTERFACE)
  target_include_directories(tacit_occt SYSTEM INTERFACE ${TACIT_OCCT_INCLUDE_DIR})
  target_link_libraries(tacit_occt INTERFACE ${TACIT_OCCT_STEP} ${TACIT_OCCT_IGES})
  foreach(toolkit TKSTEPBase TKXSBase TKBRep TKGeomBase TKG3d TKG2d TKMath TKernel)
    find_library(TACIT_OCCT_${toolkit} ${toolkit} NO_SYSTEM_ENVIRONMENT_PATH)
    if(TACIT_OCCT_${toolkit}) # TKSTEPBase is part of TKDESTEP from version 7.8 on
      target_link_libraries(tacit_occt INTERFACE ${TACIT_OCCT_${toolkit}})
    endif()
  endforeach()
  add_executable(tacit_cad input/cad/kernel/occt/main.cpp input/cad/kernel/occt/faces.cpp input/cad/kernel/occt/surfaces.cpp base/descriptor.cpp)
  target_include_directories(tacit_cad PRIVATE .)
  target_link_libraries(tacit_cad PRIVATE tacit_occt)
  set_target_properties(tacit_cad PROPERTIES OUTPUT_NAME tacit-cad)
  if(TACIT_SANITIZERS) # it bounds its own address space, of which a sanitizer reserves terabytes
    target_compile_options(tacit_cad PRIVATE -fno-sanitize=all)
    target_link_options(tacit_cad PRIVATE -fno-sanitize=all)
  endif()
  if(NOT PROJECT_IS_TOP_LEVEL) # a parent may build its own targets only
    add_dependencies(tacit tacit_cad)
  endif()
  set(cad_module tacit-cad)
else()
  message(STATUS "Building without Open CASCADE: STEP, IGES and BREP files will be refused")
endif()

# As part of another project, the library finds the module where it was built.
set(cad_build_dir "")
if(NOT PROJECT_IS_TOP_LEVEL)
  set(cad_build_dir ${PROJECT_BINARY_DIR})
endif()
file(RELATIVE_PATH cad_relative_dir ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/tacit)
set_property(SOURCE input/cad/kernel/module.cpp PROPERTY COMPILE_DEFINITIONS
  TACIT_CAD_MODULE="${cad_module}"
  TACIT_CAD_RELATIVE_DIR="${cad_relative_dir}"
  TACIT_CAD_INSTALL_DIR="${CMAKE_INSTALL_FULL_LIBDIR}/tacit"
  TACIT_CAD_BUILD_DIR="${cad_build_dir}")
