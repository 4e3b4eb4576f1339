include(LibraryDependencies)

# Only the build needs these.
find_package(Boost 1.74 REQUIRED COMPONENTS mpi serialization)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
