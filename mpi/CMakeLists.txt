chromawalk_layer(mpi)
target_link_libraries(chromawalk_mpi
  PUBLIC chromawalk::io Boost::serialization
  PRIVATE Boost::mpi MPI::MPI_CXX nlohmann_json::nlohmann_json)
