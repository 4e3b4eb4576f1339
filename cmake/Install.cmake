# The component `program` is all that a user of the commands needs; `library` is for C++ programs.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME program)

# The program keeps the paths of the libraries that it was built with, such as those of a cluster's modules.
set_target_properties(chromawalk PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS chromawalk)

# The scripts find each other, and the program, by these relative paths.
set(shared share/chromawalk)
install(DIRECTORY slurm bench DESTINATION ${shared} USE_SOURCE_PERMISSIONS
        PATTERN __pycache__ EXCLUDE PATTERN *.cpp EXCLUDE PATTERN CMakeLists.txt EXCLUDE)
install(PROGRAMS scripts/get-data DESTINATION ${shared}/scripts)
install(FILES scripts/common.sh DESTINATION ${shared}/scripts)

install(FILES README.md CHANGELOG.md CITATION.cff LICENSE TYPE DOC)
install(DIRECTORY docs TYPE DOC)

# Installs what `chromawalk OPTION` prints.
function(chromawalk_install_output option name destination)
  set(file ${PROJECT_BINARY_DIR}/generated/${name})
  install(CODE "
    file(REMOVE \"${file}\")
    execute_process(COMMAND \"$<TARGET_FILE:chromawalk>\" ${option} OUTPUT_FILE \"${file}\" COMMAND_ERROR_IS_FATAL ANY)")
  install(FILES ${file} DESTINATION ${destination})
endfunction()
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/generated) # now, so that an installation as root does not own it
chromawalk_install_output(--man-page chromawalk.1 ${CMAKE_INSTALL_MANDIR}/man1)
chromawalk_install_output(--bash-completion chromawalk ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

# The headers that docs/library.md promises. Those that they include are appended, and all are installed.
set(headers core/error.hpp core/graph/graph.hpp core/index/read_batch.hpp core/walk/generator.hpp
            io/index/index_file.hpp)
set(waiting ${headers})
while(waiting)
  list(POP_FRONT waiting header)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${header})
  cmake_path(GET header PARENT_PATH folder)
  install(FILES ${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/chromawalk/${folder} COMPONENT library)
  file(STRINGS ${header} included REGEX "^#include \"chromawalk/")
  list(TRANSFORM included REPLACE "^#include \"chromawalk/([^\"]*)\".*" "\\1")
  list(REMOVE_ITEM included ${headers})
  list(APPEND headers ${included})
  list(APPEND waiting ${included})
endwhile()

set(package ${CMAKE_INSTALL_LIBDIR}/cmake/chromawalk)
set_target_properties(chromawalk_cpu PROPERTIES EXPORT_NAME cpu)
install(TARGETS chromawalk_core chromawalk_io chromawalk_cpu EXPORT chromawalkTargets COMPONENT library
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT chromawalkTargets NAMESPACE chromawalk:: DESTINATION ${package} COMPONENT library)
write_basic_package_version_file(chromawalkConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
configure_file(cmake/chromawalkConfig.cmake.in generated/chromawalkConfig.cmake @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/generated/chromawalkConfig.cmake cmake/LibraryDependencies.cmake
              ${PROJECT_BINARY_DIR}/chromawalkConfigVersion.cmake DESTINATION ${package} COMPONENT library)
