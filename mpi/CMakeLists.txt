chromawalk_layer(mpi)
target_link_libraries(chromawalk_mpi
  PUBLIC chromawalk::io Boost::serialization
  PRIVATE Boost::mpi MPI::MPI_CXX nlohmann_json::nlohmann_json)

chromawalk_precompile(chromawalk_mpi <filesystem> <boost/archive/binary_iarchive.hpp> <boost/archive/binary_oarchive.hpp>)
chromawalk_unity(chromawalk_mpi runtime shuffle+store graph+walk index/check+index/export+index/locate+index/lookup+index/query+index/similarity index/build/layers index/cohort learn overlap+rwr)
