file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/cpu_guard\\.cpp$")
# The linker keeps the first copy of an inline function, so the layers' objects, which are fully optimised, come first.
add_executable(chromawalk $<TARGET_OBJECTS:chromawalk_core> $<TARGET_OBJECTS:chromawalk_io>
                          $<TARGET_OBJECTS:chromawalk_mpi> ${sources})
target_compile_options(chromawalk PRIVATE $<$<CONFIG:Release>:-O1>)  # no hot loop is here
chromawalk_unity(chromawalk . command_line.cpp+manual.cpp)
set_target_properties(chromawalk PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(chromawalk PRIVATE chromawalk::mpi chromawalk_warnings CLI11::CLI11 nlohmann_json::nlohmann_json)
if(CHROMAWALK_WERROR)
  target_compile_options(chromawalk PRIVATE -Werror)
endif()

# Compiled without the instructions that it checks for.
if(CHROMAWALK_TUNED)
  add_library(chromawalk_cpu_guard OBJECT cpu_guard.cpp)
  target_link_libraries(chromawalk_cpu_guard PRIVATE chromawalk_warnings)
  target_link_libraries(chromawalk PRIVATE chromawalk_cpu_guard)
endif()
