# Installs the library, its public headers, the program, the manual, and the files for find_package and pkg-config.
include(CMakePackageConfigHelpers)

# A relative search path lets the installed tree be moved as a whole.
file(RELATIVE_PATH program_to_library ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_property(TARGET rfddes_program APPEND PROPERTY INSTALL_RPATH $ORIGIN/${program_to_library})
set_property(TARGET rfddes_c APPEND PROPERTY INSTALL_RPATH $ORIGIN)
set_target_properties(rfddes rfddes_c rfddes_program PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)

# rfddes_tpetra holds the paths found here, so users link the very Trilinos that the library was built with.
install(TARGETS rfddes rfddes_tpetra EXPORT RFDDESTargets)
install(TARGETS rfddes_c EXPORT RFDDESTargets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(TARGETS rfddes_program)
install(FILES ${public_headers} ${c_headers} TYPE INCLUDE)
install(FILES LICENSE README.md TYPE DOC)
install(DIRECTORY doc example TYPE DOC REGEX "/example/CMakeLists.txt$" EXCLUDE)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/RFDDES)
install(EXPORT RFDDESTargets NAMESPACE RFDDES:: DESTINATION ${package_dir})
write_basic_package_version_file(RFDDESConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
configure_file(cmake/RFDDESConfig.cmake.in RFDDESConfig.cmake @ONLY)
install(FILES ${RFDDES_BINARY_DIR}/RFDDESConfig.cmake ${RFDDES_BINARY_DIR}/RFDDESConfigVersion.cmake
  DESTINATION ${package_dir})

set(pkgconfig_dir ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig)
file(RELATIVE_PATH pkgconfig_to_prefix ${pkgconfig_dir} ${CMAKE_INSTALL_PREFIX})
file(RELATIVE_PATH pkgconfig_to_headers ${pkgconfig_dir} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
list(JOIN instrumentation " " pkgconfig_instrumentation)
configure_file(cmake/rfddes.pc.in rfddes.pc @ONLY)
install(FILES ${RFDDES_BINARY_DIR}/rfddes.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
