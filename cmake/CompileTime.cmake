# Most of a file's compile time goes to parsing and instantiating the same library headers as its neighbours.
option(CHROMAWALK_FAST_BUILD "Use unity groups and precompiled headers" ON)

# Clang's precompiled headers hold absolute paths, so checkouts could not share them through ccache.
if(CHROMAWALK_FAST_BUILD AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  set(CHROMAWALK_PRECOMPILE ON)
endif()

# Compiles each group as one unit. A group is a folder, or folders and files joined by "+"; of two groups that name a
# file, the later gets it. Names that are private to a file must differ within its group. Other files compile alone.
function(chromawalk_unity target)
  if(NOT CHROMAWALK_FAST_BUILD)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  # GCC takes an included source for a header, where a member of a file's private type would be a fault.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  foreach(group ${ARGN})
    string(MAKE_C_IDENTIFIER ${group} name)
    string(REPLACE "+" ";" parts ${group})
    foreach(part ${parts})
      get_filename_component(sources ${part} ABSOLUTE)
      if(IS_DIRECTORY ${sources})
        file(GLOB_RECURSE sources ${sources}/*.cpp)
      elseif(NOT EXISTS ${sources})
        message(FATAL_ERROR "The unity group ${group} names ${sources}, which does not exist")
      endif()
      set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${name})
    endforeach()
  endforeach()
endfunction()

# Precompiles the common library headers, and any that are given. None is ours, so no edit outdates the result, and a
# layer sees no more of the others than before.
function(chromawalk_precompile target)
  if(CHROMAWALK_PRECOMPILE)
    target_precompile_headers(${target} PRIVATE
      <algorithm> <array> <chrono> <cmath> <functional> <map> <memory> <mutex> <numeric> <optional> <span> <string>
      <unordered_map> <vector> <fmt/format.h> ${ARGN})
  endif()
endfunction()
