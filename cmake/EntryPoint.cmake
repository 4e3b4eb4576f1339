# A tuned binary must look at the CPU before any of its tuned code runs, static constructors included. So all its
# objects are linked into one, a variant, that shows only its entry point and hides its constructors from the loader.
# entry/ then starts it. With CHROMAWALK_DISPATCH, the binary also holds a portable variant of the same source.

# Compiles the sources of `target` once more, for any CPU.
function(chromawalk_portable_twin target)
  if(NOT CHROMAWALK_DISPATCH OR NOT CHROMAWALK_TUNED)
    return()
  endif()
  get_target_property(sources ${target} SOURCES)
  add_library(${target}_portable OBJECT ${sources})
  foreach(property INCLUDE_DIRECTORIES COMPILE_DEFINITIONS COMPILE_OPTIONS)
    set_property(TARGET ${target}_portable PROPERTY ${property} $<TARGET_PROPERTY:${target},${property}>)
  endforeach()
  target_compile_options(${target}_portable PRIVATE "SHELL:-march=x86-64 -w")  # the last one counts
  set_target_properties(${target}_portable PROPERTIES UNITY_BUILD ${CHROMAWALK_FAST_BUILD} UNITY_BUILD_MODE GROUP)
endfunction()

# Makes `target` of the layers and the object library `front`, which defines `symbol`. `stub` is a file in entry/.
function(chromawalk_entry_point target front symbol stub)
  # The linker keeps the first copy of an inline function, so the layers' objects, which are fully optimised, come first.
  set(parts chromawalk_core chromawalk_io chromawalk_mpi ${front})
  target_link_libraries(${target} PRIVATE $<LINK_ONLY:chromawalk::mpi> chromawalk_warnings)
  if(NOT CHROMAWALK_TUNED OR CHROMAWALK_SANITIZERS)
    list(TRANSFORM parts REPLACE ".+" "$<TARGET_OBJECTS:\\0>")
    target_sources(${target} PRIVATE ${parts})
    return()
  endif()

  target_sources(${target} PRIVATE ${PROJECT_SOURCE_DIR}/entry/${stub})
  set(variants tuned)
  if(CHROMAWALK_DISPATCH)
    list(APPEND variants portable)
  endif()
  # KMC's archive must see the constructor that kmc_input.cpp replaces, which a variant hides from the outside.
  set(archives "")
  if(CHROMAWALK_HAS_KMC AND kmc_LIBRARY MATCHES "\\.a$")
    set(archives ${kmc_LIBRARY})
  endif()
  foreach(variant ${variants})
    list(TRANSFORM parts REPLACE ".+" "$<FILTER:$<TARGET_OBJECTS:\\0>,EXCLUDE,gch$>" OUTPUT_VARIABLE objects)
    add_custom_command(OUTPUT ${variant}.o DEPENDS ${parts} ${objects} COMMAND_EXPAND_LISTS VERBATIM
      COMMAND ${CMAKE_LINKER} -r --force-group-allocation ${objects} ${archives} -o ${variant}.o
      COMMAND ${CMAKE_OBJCOPY} --redefine-sym ${symbol}=${variant}_entry --keep-global-symbol ${variant}_entry
              --rename-section .init_array=${variant}_initialisers ${variant}.o)
    target_sources(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/${variant}.o)
    list(TRANSFORM parts APPEND _portable)
  endforeach()
endfunction()
