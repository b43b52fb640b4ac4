# A user's project. scripts/check-package builds it against an installation and against a repository.
cmake_minimum_required(VERSION 3.21)
project(consumer CXX)

if(TACIT_REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(tacit GIT_REPOSITORY ${TACIT_REPOSITORY} GIT_TAG ${TACIT_REVISION})
  FetchContent_MakeAvailable(tacit)
else()
  find_package(tacit 1.0 REQUIRED)
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE tacit::tacit tacit::polyhedral)
