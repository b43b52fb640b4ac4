# Installation, the CMake package, and the Debian package.

include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/tacit)

install(TARGETS tacit EXPORT tacit)
if(TARGET tacit_polyhedral)
  install(TARGETS tacit_polyhedral EXPORT tacit_polyhedral)
  install(EXPORT tacit_polyhedral NAMESPACE tacit:: FILE polyhedral-targets.cmake DESTINATION ${package_dir})
endif()
if(TARGET tacit_cad)
  install(TARGETS tacit_cad DESTINATION ${CMAKE_INSTALL_LIBDIR}/tacit)
endif()
install(DIRECTORY include/tacit TYPE INCLUDE)
install(EXPORT tacit NAMESPACE tacit:: FILE tacit-targets.cmake DESTINATION ${package_dir})
write_basic_package_version_file(tacit-config-version.cmake COMPATIBILITY AnyNewerVersion)
configure_file(cmake/tacit-config.cmake.in package/tacit-config.cmake @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/package/tacit-config.cmake ${PROJECT_BINARY_DIR}/tacit-config-version.cmake cmake/import.cmake
  DESTINATION ${package_dir})

if(TARGET tacit_command)
  install(TARGETS tacit_command)
  install(FILES docs/tacit.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES scripts/completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME tacit)
  install(DIRECTORY patches scripts/recipes DESTINATION ${CMAKE_INSTALL_DATADIR}/tacit USE_SOURCE_PERMISSIONS)
endif()
install(FILES README.md CHANGELOG.md LICENSE TYPE DOC)
install(DIRECTORY docs TYPE DOC PATTERN tacit.1 EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The tacit authors")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libzip4 | libzip5") # loaded on demand, so no scan finds it
# Only a program that links the library needs these.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libgmp-dev, libmpfr-dev, libflint-dev, libflint-dev (>= 3) | libflint-arb-dev, libfmt-dev,\
 libpng-dev, zlib1g-dev, libpugixml-dev, libcdd-dev")
include(CPack)
