# find_package(chromawalk) gives the targets chromawalk::core and chromawalk::io.
enable_language(C) # CMake finds MPI and HDF5 through their C compilers
include(${CMAKE_CURRENT_LIST_DIR}/LibraryDependencies.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/chromawalkTargets.cmake)
