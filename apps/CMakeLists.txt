file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(chromawalk_commands OBJECT ${sources})
target_compile_options(chromawalk_commands PRIVATE $<$<CONFIG:Release>:-O1>)  # no hot loop is here
chromawalk_unity(chromawalk_commands . command_line.cpp+manual.cpp)
target_link_libraries(chromawalk_commands
  PRIVATE chromawalk::mpi chromawalk_warnings CLI11::CLI11 nlohmann_json::nlohmann_json)
if(CHROMAWALK_WERROR)
  target_compile_options(chromawalk_commands PRIVATE -Werror)
endif()
chromawalk_portable_twin(chromawalk_commands)

add_executable(chromawalk)
chromawalk_entry_point(chromawalk chromawalk_commands main program.cpp)
set_target_properties(chromawalk PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
