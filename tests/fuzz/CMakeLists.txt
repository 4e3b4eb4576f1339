# The targets run under libFuzzer in the preset `fuzz`, and otherwise for a short seeded run.
option(CHROMAWALK_LIBFUZZER "Drive the fuzz targets with libFuzzer, which needs clang" OFF)

file(GLOB targets CONFIGURE_DEPENDS targets/*.cpp)
add_executable(fuzz_tests target.cpp ${targets})
target_include_directories(fuzz_tests PRIVATE ..)
target_link_libraries(fuzz_tests PRIVATE chromawalk::io chromawalk_warnings)
target_compile_options(fuzz_tests PRIVATE -O0)  # the time goes to the readers
chromawalk_unity(fuzz_tests targets)

if(CHROMAWALK_LIBFUZZER)
  target_sources(fuzz_tests PRIVATE guided.cpp)
  target_link_options(fuzz_tests PRIVATE -fsanitize=fuzzer)
else()
  target_sources(fuzz_tests PRIVATE seeded.cpp)
  add_test(NAME fuzz.seeded COMMAND fuzz_tests)
  set_tests_properties(fuzz.seeded PROPERTIES TIMEOUT 300 LABELS fuzz)
endif()
