# What setup.py installs into the folder of the Python package: two libraries, without the links that a wheel cannot hold.
foreach(library rfddes rfddes_c)
  set_property(TARGET ${library} PROPERTY VERSION)
  set_property(TARGET ${library} PROPERTY SOVERSION)
  set_target_properties(${library} PROPERTIES INSTALL_RPATH $ORIGIN INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS ${library} LIBRARY DESTINATION .)
endforeach()

# The first launcher on the user's path may be that of another MPI.
file(CONFIGURE OUTPUT launcher.txt CONTENT "${MPIEXEC_EXECUTABLE}")
install(FILES ${RFDDES_BINARY_DIR}/launcher.txt DESTINATION .)
