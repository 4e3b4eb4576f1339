cmake_minimum_required(VERSION 3.25)
project(chromawalk VERSION 0.2.0 DESCRIPTION "Labelled biological graphs on MPI" LANGUAGES C CXX)

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(CompilerSettings)
include(CompileTime)
include(Dependencies)
include(EntryPoint)
include(Layer)

add_subdirectory(core)
add_subdirectory(io)
add_subdirectory(mpi)
add_subdirectory(apps)
add_subdirectory(bench)

option(CHROMAWALK_PYTHON "Build the Python module" OFF)
if(CHROMAWALK_PYTHON)
  add_subdirectory(python)
endif()

include(Install)
include(Package)

option(CHROMAWALK_TESTS "Build the tests" ON)
if(CHROMAWALK_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
