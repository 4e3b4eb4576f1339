# What a build from source needs, without root: see docs/install.md.
name: chromawalk
channels:
  - conda-forge
  - nodefaults
dependencies:
  - bzip2
  - cli11
  - cmake>=3.25
  - eigen=3.4
  - fmt
  - gcc_linux-64=13
  - gxx_linux-64=13
  - hdf5=1.14.*=mpi_openmpi_*
  - isa-l
  - libarchive
  - libboost-devel=1.86
  - libboost-mpi=1.86
  - libcurl
  - liblzma-devel
  - ninja
  - nlohmann_json
  - numpy
  - openmpi=5
  - pip
  - python=3.12
  - sdsl-lite=2.1
  - sysroot_linux-64=2.28
  - xxhash
  - zlib
  - zstd
