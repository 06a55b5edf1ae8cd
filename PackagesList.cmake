# TriBITS looks for the list of packages under this name.
include(${CMAKE_CURRENT_LIST_DIR}/PackageList.cmake)
