set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

# The same objects serve the program and the Python module. Nothing replaces their functions at load time, and
# EntryPoint.cmake must be able to hide all their symbols.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
add_compile_options(-fno-semantic-interposition $<$<CXX_COMPILER_ID:GNU>:-fno-gnu-unique>)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)

find_program(CCACHE ccache)
if(CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  # With relative paths, all checkouts of the same source share their objects.
  # ccache keeps precompiled headers, and what is compiled with them, only with this sloppiness. Python may set a locale.
  set(CMAKE_CXX_COMPILER_LAUNCHER
      env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} CCACHE_SLOPPINESS=pch_defines,time_macros,locale ${CCACHE})
endif()

option(CHROMAWALK_WERROR "Treat warnings in the program's source as errors" OFF)
add_library(chromawalk_warnings INTERFACE)
target_compile_options(chromawalk_warnings INTERFACE -Wall -Wextra -Wshadow -Wconversion -Wno-sign-conversion)

# The tuned build needs AVX2, BMI2 and popcount, and says so on a CPU without them (EntryPoint.cmake).
option(CHROMAWALK_DISPATCH "Add a portable variant to the tuned binaries, for the CPUs that need it" OFF)
option(CHROMAWALK_PORTABLE "Build for any CPU of this architecture, without AVX2 and BMI2" OFF)
add_library(chromawalk_cpu INTERFACE)
if(NOT CHROMAWALK_PORTABLE AND CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set(CHROMAWALK_TUNED ON)
  target_compile_options(chromawalk_cpu INTERFACE -march=x86-64-v3)
endif()

set(CHROMAWALK_SANITIZERS "" CACHE STRING "Value for -fsanitize=, such as address,undefined")
if(CHROMAWALK_SANITIZERS)
  add_compile_options(-fsanitize=${CHROMAWALK_SANITIZERS} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${CHROMAWALK_SANITIZERS})
endif()
