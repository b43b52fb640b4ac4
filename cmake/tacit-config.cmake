# find_package(tacit) gives tacit::tacit, and tacit::polyhedral where cddlib is installed.

include(${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/tacit-targets.cmake)
if(TARGET tacit::cddgmp)
  include(${CMAKE_CURRENT_LIST_DIR}/polyhedral-targets.cmake OPTIONAL)
endif()
