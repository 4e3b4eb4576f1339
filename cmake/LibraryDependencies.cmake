# What a program that links the installed libraries needs too. The CMake package includes this file.
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS C CXX)
find_package(Threads REQUIRED)
find_package(fmt REQUIRED)

set(HDF5_PREFER_PARALLEL ON)
find_package(HDF5 REQUIRED COMPONENTS C)
if(NOT HDF5_IS_PARALLEL)
  message(FATAL_ERROR "chromawalk needs HDF5 built with MPI (Debian: libhdf5-openmpi-dev)")
endif()

find_package(CURL 7.85 REQUIRED)
find_package(ZLIB REQUIRED)
find_package(BZip2 REQUIRED)
find_package(LibLZMA REQUIRED)

# Makes the target deps::NAME for a library that ships no CMake package.
function(chromawalk_find name header)
  if(TARGET deps::${name})
    return()
  endif()
  find_path(${name}_INCLUDE_DIR ${header} REQUIRED)
  find_library(${name}_LIBRARY NAMES ${ARGN} REQUIRED)
  add_library(deps::${name} INTERFACE IMPORTED)
  target_include_directories(deps::${name} INTERFACE ${${name}_INCLUDE_DIR})
  target_link_libraries(deps::${name} INTERFACE ${${name}_LIBRARY})
endfunction()

# The shared sdsl fills tables for coders that we do not use at every start; the archive leaves them out.
chromawalk_find(sdsl sdsl/int_vector.hpp libsdsl.a sdsl)
chromawalk_find(isal isa-l/igzip_lib.h isal)
chromawalk_find(kmc kmc/kmc_file.h kmc)
chromawalk_find(zstd zstd.h zstd)
chromawalk_find(xxhash xxhash.h xxhash)
