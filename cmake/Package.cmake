# `cpack` in the build folder makes a Debian package of each component.
set(CPACK_GENERATOR DEB)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The chromawalk maintainers" CACHE STRING "The Maintainer field of the packages")
set(CPACK_PACKAGE_DESCRIPTION "It compresses sequence samples into a searchable k-mer index,
and walks, ranks and analyses graphs: alone, under mpirun or under Slurm.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)

set(CPACK_DEBIAN_PROGRAM_PACKAGE_NAME chromawalk)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_DEPENDS openmpi-bin)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_RECOMMENDS "ca-certificates, python3 (>= 3.11), time")
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SUGGESTS "slurm-client, python3-h5py, bash-completion")

# The packages behind LibraryDependencies.cmake.
set(CPACK_DEBIAN_LIBRARY_PACKAGE_NAME libchromawalk-dev)
set(CPACK_DEBIAN_LIBRARY_PACKAGE_SECTION libdevel)
string(JOIN ", " CPACK_DEBIAN_LIBRARY_PACKAGE_DEPENDS
  libopenmpi-dev libhdf5-openmpi-dev libfmt-dev libsdsl-dev libisal-dev libzstd-dev liblzma-dev libbz2-dev zlib1g-dev
  libxxhash-dev ${CHROMAWALK_OPTIONAL_PACKAGES})

include(CPack)
