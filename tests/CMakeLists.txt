find_package(GTest REQUIRED)
include(GoogleTest)

set(CMAKE_POSITION_INDEPENDENT_CODE OFF) # else the executables could not reuse the precompiled header of a library

# Open MPI as root, on more ranks than cores, and on loopback only.
set(mpi_environment
  OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
  OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_oob_tcp_if_include=lo OMPI_MCA_btl_tcp_if_include=lo)

file(GLOB_RECURSE support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC .)
target_link_libraries(test_support
  PUBLIC chromawalk::io chromawalk_warnings GTest::gmock nlohmann_json::nlohmann_json
         ZLIB::ZLIB BZip2::BZip2 LibLZMA::LibLZMA deps::zstd)
target_compile_options(test_support PUBLIC -O1)  # tests take longer to compile than to run
target_compile_definitions(test_support PUBLIC CHROMAWALK_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
set_property(SOURCE support/program.cpp PROPERTY COMPILE_DEFINITIONS
  CHROMAWALK_PROGRAM="$<TARGET_FILE:chromawalk>" CHROMAWALK_MPIEXEC="${MPIEXEC_EXECUTABLE}"
  CHROMAWALK_MPI_ENVIRONMENT="$<JOIN:${mpi_environment}, >")
chromawalk_precompile(test_support <filesystem> <fstream> <random> <gmock/gmock.h>)

# One executable for each folder of tests.
function(chromawalk_tests folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${folder}_tests ${sources})
  target_link_libraries(${folder}_tests PRIVATE test_support ${ARGN})
  if(CHROMAWALK_PRECOMPILE)
    target_precompile_headers(${folder}_tests REUSE_FROM test_support)
  endif()
endfunction()

foreach(folder core io apps)
  chromawalk_tests(${folder} GTest::gmock_main)
  gtest_discover_tests(${folder}_tests TEST_PREFIX ${folder}. DISCOVERY_MODE PRE_TEST
                       PROPERTIES TIMEOUT 240 LABELS ${folder})
endforeach()
add_dependencies(apps_tests chromawalk)
chromawalk_unity(core_tests core/bits+core/cohort+core/graph+core/learn+core/overlap+core/walk)
chromawalk_unity(io_tests io)
chromawalk_unity(apps_tests apps/cohort apps/graph+apps/learn+apps/overlap+apps/rwr+apps/walk)

# The variants for a build without the optional libraries. The linker takes these, and the rest of io/ as it is.
chromawalk_tests(without_libraries GTest::gmock_main)
target_sources(without_libraries_tests PRIVATE ${CHROMAWALK_OPTIONAL_SOURCES})
set_source_files_properties(${CHROMAWALK_OPTIONAL_SOURCES} PROPERTIES SKIP_PRECOMPILE_HEADERS ON
  COMPILE_DEFINITIONS "${CHROMAWALK_ALL_WITHOUT}" COMPILE_OPTIONS "$<$<BOOL:${CHROMAWALK_WERROR}>:-Werror>")
add_test(NAME without_libraries COMMAND without_libraries_tests)
set_tests_properties(without_libraries PROPERTIES TIMEOUT 60 LABELS release)

chromawalk_tests(mpi chromawalk::mpi)
chromawalk_unity(mpi_tests mpi/graph+mpi/learn+mpi/overlap+mpi/rwr+mpi/walk)
add_test(NAME mpi.alone COMMAND mpi_tests)
set_tests_properties(mpi.alone PROPERTIES TIMEOUT 600 LABELS mpi)
foreach(ranks 1 2 3 5)
  add_test(NAME mpi.ranks_${ranks} COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${ranks} $<TARGET_FILE:mpi_tests>)
  set_tests_properties(mpi.ranks_${ranks} PROPERTIES TIMEOUT 600 LABELS mpi PROCESSORS ${ranks}
    ENVIRONMENT "${mpi_environment};OMPI_MCA_orte_tmpdir_base=${CMAKE_CURRENT_BINARY_DIR}/ranks_${ranks}")
endforeach()
if(CHROMAWALK_SANITIZERS)
  set_tests_properties(mpi.alone mpi.ranks_1 mpi.ranks_2 mpi.ranks_3 mpi.ranks_5 PROPERTIES TIMEOUT 3600)
endif()

add_subdirectory(fuzz)

add_test(NAME slurm COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/slurm/slurm_test.sh $<TARGET_FILE:chromawalk>)
set_tests_properties(slurm PROPERTIES TIMEOUT 600 LABELS slurm SKIP_RETURN_CODE 77 RUN_SERIAL ON)

add_test(NAME hosts COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/hosts/hosts_test.sh $<TARGET_FILE:chromawalk>)
set_tests_properties(hosts PROPERTIES TIMEOUT 600 LABELS hosts SKIP_RETURN_CODE 77 RUN_SERIAL ON)

add_test(NAME docs COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/release/docs_test.sh $<TARGET_FILE:chromawalk>)
add_test(NAME campaign COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/release/campaign_test.py $<TARGET_FILE:chromawalk>)
set_tests_properties(docs campaign PROPERTIES TIMEOUT 600 LABELS release ENVIRONMENT "${mpi_environment}")

# These are about the build that users get. A clone compiles only what ccache has not seen.
if(NOT CHROMAWALK_SANITIZERS)
  add_test(NAME package COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/release/package_test.sh ${PROJECT_BINARY_DIR})
  add_test(NAME clone COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/release/clone_test.sh)
  add_test(NAME python COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/release/python_test.sh)
  set_tests_properties(package clone python PROPERTIES TIMEOUT 1800 LABELS release SKIP_RETURN_CODE 77
                       ENVIRONMENT "${mpi_environment}")
  set_tests_properties(clone python PROPERTIES RUN_SERIAL ON)  # they compile on all cores
endif()
