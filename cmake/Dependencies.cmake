foreach(name CURL LIBARCHIVE HTSLIB KMC)
  set(CHROMAWALK_WITH_${name} AUTO CACHE STRING "Use this library: ON, OFF, or AUTO for where it is found")
  set_property(CACHE CHROMAWALK_WITH_${name} PROPERTY STRINGS AUTO ON OFF)
endforeach()

include(LibraryDependencies)

# Sets CHROMAWALK_HAS_NAME, and adds an optional library to the lists that io/, the tests and the packages use.
macro(chromawalk_optional name target package feature)
  list(APPEND CHROMAWALK_ALL_WITHOUT CHROMAWALK_WITHOUT_${name})
  if(CHROMAWALK_WITH_${name} AND TARGET ${target})
    set(CHROMAWALK_HAS_${name} ON)
    list(APPEND CHROMAWALK_OPTIONAL_TARGETS ${target})
    list(APPEND CHROMAWALK_OPTIONAL_PACKAGES ${package})
  else()
    set(CHROMAWALK_HAS_${name} OFF)
    list(APPEND CHROMAWALK_WITHOUT CHROMAWALK_WITHOUT_${name})
    if(CHROMAWALK_WITH_${name})
      message(WARNING "This build leaves out ${feature}, since the library was not found (Debian: ${package}). "
                      "-DCHROMAWALK_WITH_${name}=OFF does so without this warning.")
    endif()
  endif()
endmacro()
chromawalk_optional(CURL CURL::libcurl "libcurl4-gnutls-dev | libcurl-dev" "downloads")
chromawalk_optional(LIBARCHIVE deps::archive libarchive-dev "the graphs that come in archives")
chromawalk_optional(HTSLIB deps::hts libhts-dev "SAM, BAM and CRAM")
chromawalk_optional(KMC deps::kmc libkmc-dev "KMC databases")

# The only files that know which of those libraries there are.
set(CHROMAWALK_OPTIONAL_SOURCES graph/download.cpp index/kmc_input.cpp sequence/cram_reference.cpp
                                sequence/hts_source.cpp system/optional_library.cpp text/archive.cpp)
list(TRANSFORM CHROMAWALK_OPTIONAL_SOURCES PREPEND ${PROJECT_SOURCE_DIR}/io/)

# Only the build needs these.
find_package(Boost 1.74 REQUIRED COMPONENTS mpi serialization)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
