# Lets `target` and its users include the current folder as "chromawalk/NAME/...".
function(chromawalk_include_root target name)
  set(root ${CMAKE_CURRENT_BINARY_DIR}/include)
  file(MAKE_DIRECTORY ${root}/chromawalk)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${root}/chromawalk/${name} SYMBOLIC)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${root}>)
endfunction()

# Makes the current folder the library chromawalk::NAME.
# Each layer has an include root of its own, so it sees only the layers that it links.
function(chromawalk_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(chromawalk_${name} STATIC ${sources})
  add_library(chromawalk::${name} ALIAS chromawalk_${name})
  set_target_properties(chromawalk_${name} PROPERTIES EXPORT_NAME ${name})
  chromawalk_include_root(chromawalk_${name} ${name})
  target_compile_features(chromawalk_${name} INTERFACE cxx_std_20)
  target_link_libraries(chromawalk_${name} PUBLIC chromawalk_cpu PRIVATE $<BUILD_INTERFACE:chromawalk_warnings>)
  if(CHROMAWALK_WERROR)
    target_compile_options(chromawalk_${name} PRIVATE -Werror)
  endif()
  chromawalk_portable_twin(chromawalk_${name})
endfunction()
