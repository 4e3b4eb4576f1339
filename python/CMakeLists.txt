# The extension module chromawalk._native. pip builds it, through pyproject.toml.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.10 CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS native/*.cpp)
add_library(chromawalk_bindings OBJECT ${sources})
chromawalk_include_root(chromawalk_bindings python)
chromawalk_unity(chromawalk_bindings native)
set_target_properties(chromawalk_bindings PROPERTIES CXX_VISIBILITY_PRESET hidden)
target_link_libraries(chromawalk_bindings PUBLIC chromawalk::mpi pybind11::headers Python::Module
                      PRIVATE chromawalk_warnings)
if(CHROMAWALK_WERROR)
  target_compile_options(chromawalk_bindings PRIVATE -Werror)
endif()
chromawalk_portable_twin(chromawalk_bindings)

Python_add_library(chromawalk_native MODULE WITH_SOABI)
# The archive of sdsl that the program takes need not be position-independent. Named first, a shared one serves instead.
# An archive must not stand there: it would pull in tuned objects of the layers, and their constructors.
find_library(sdsl_SHARED_LIBRARY sdsl REQUIRED)
if(NOT sdsl_SHARED_LIBRARY MATCHES "\\.a$")
  target_link_libraries(chromawalk_native PRIVATE ${sdsl_SHARED_LIBRARY})
endif()
chromawalk_entry_point(chromawalk_native chromawalk_bindings PyInit__native module.cpp)
set_target_properties(chromawalk_native PROPERTIES OUTPUT_NAME _native INSTALL_RPATH_USE_LINK_PATH ON)
target_link_options(chromawalk_native PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/native/exports.map)

if(SKBUILD)
  install(TARGETS chromawalk_native DESTINATION chromawalk COMPONENT python)
  install(TARGETS chromawalk DESTINATION ${SKBUILD_SCRIPTS_DIR} COMPONENT python)
endif()
