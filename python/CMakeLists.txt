# The package is put together in python/tacit of the build folder.
find_package(Python 3.9 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.10 CONFIG REQUIRED)

set(package ${PROJECT_BINARY_DIR}/python/tacit)
function(add_extension target name)
  list(TRANSFORM ARGN REPLACE ".+" "bindings/\\0.cpp")
  pybind11_add_module(${target} NO_EXTRAS ${ARGN})
  # The time goes to pybind11's headers and templates, and the work is done in the library.
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${name} LIBRARY_OUTPUT_DIRECTORY ${package} UNITY_BUILD ON)
  target_compile_options(${target} PRIVATE -O1)
  target_link_libraries(${target} PRIVATE tacit) # so it can include only the public headers
  target_link_options(${target} PRIVATE LINKER:--as-needed,--gc-sections)
endfunction()

add_extension(tacit_python _core core trees patches equations matrices ideals jobs info pairs queries solids)
if(TARGET tacit_polyhedral)
  add_extension(tacit_python_polyhedral _polyhedral polyhedral)
  target_link_libraries(tacit_python_polyhedral PRIVATE tacit_polyhedral)
  add_dependencies(tacit_python tacit_python_polyhedral)
endif()

file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/tacit tacit/*.py tacit/*.pyi tacit/py.typed)
foreach(file ${modules})
  configure_file(tacit/${file} ${package}/${file} COPYONLY)
endforeach()
if(TARGET tacit_cad) # the library looks for it beside itself
  add_dependencies(tacit_python tacit_cad)
  add_custom_command(OUTPUT ${package}/tacit-cad DEPENDS tacit_cad
    COMMAND ${CMAKE_COMMAND} -E copy $<TARGET_FILE:tacit_cad> ${package})
  target_sources(tacit_python PRIVATE ${package}/tacit-cad)
endif()

if(TACIT_BUILD_TESTS)
  add_test(NAME python COMMAND ${Python_EXECUTABLE} -B -m pytest -q -p no:cacheprovider ${PROJECT_SOURCE_DIR}/tests/python)
  set_tests_properties(python PROPERTIES ENVIRONMENT PYTHONPATH=${PROJECT_BINARY_DIR}/python)
endif()
