chromawalk_layer(io)
target_compile_definitions(chromawalk_io PRIVATE CHROMAWALK_VERSION="${PROJECT_VERSION}")
target_link_libraries(chromawalk_io
  PUBLIC chromawalk::core
  PRIVATE HDF5::HDF5 MPI::MPI_CXX ZLIB::ZLIB BZip2::BZip2 LibLZMA::LibLZMA deps::isal deps::zstd
          $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
target_link_libraries(chromawalk_io PRIVATE ${CHROMAWALK_OPTIONAL_TARGETS})
set_source_files_properties(${CHROMAWALK_OPTIONAL_SOURCES} PROPERTIES
  COMPILE_DEFINITIONS "${CHROMAWALK_WITHOUT}" SKIP_UNITY_BUILD_INCLUSION ON SKIP_PRECOMPILE_HEADERS ON)

chromawalk_precompile(chromawalk_io <filesystem>)
chromawalk_unity(chromawalk_io system+store text+table+sequence graph cohort+html+rwr+walk index learn overlap)
