# For rattler-build, from conda-forge alone. scripts/conda-package builds it and tries the result.
context:
  version: "0.2.0"

package:
  name: chromawalk
  version: ${{ version }}

source:
  path: ../..

build:
  number: 0
  # pip builds the program and the module; the same build folder then gives the manual and the batch scripts.
  script:
    - export SKBUILD_BUILD_DIR=build-conda CMAKE_GENERATOR=Ninja
    - export CMAKE_ARGS="$CMAKE_ARGS -DCHROMAWALK_DISPATCH=ON -DCHROMAWALK_WITH_HTSLIB=OFF -DCHROMAWALK_WITH_KMC=OFF
      -DCHROMAWALK_WITH_CURL=ON -DCHROMAWALK_WITH_LIBARCHIVE=ON"
    - $PYTHON -m pip install --no-deps --no-build-isolation --verbose .
    - cmake --install build-conda --prefix "$PREFIX" --component program --strip

requirements:
  build:
    - ${{ compiler("c") }}
    - ${{ compiler("cxx") }}
    - ${{ stdlib("c") }}
    - cmake >=3.25
    - ninja
  host:
    - bzip2
    - cli11
    - eigen 3.4.*
    - fmt
    - hdf5 1.14.* mpi_openmpi_*
    - isa-l
    - libarchive
    - libboost-devel 1.86.*
    - libboost-mpi 1.86.*
    - libcurl
    - liblzma-devel
    - nlohmann_json
    - openmpi 5.*
    - pip
    - pybind11
    - python
    - scikit-build-core
    - sdsl-lite 2.1.*
    - xxhash
    - zlib
    - zstd
  run:
    - hdf5 * mpi_openmpi_*
    - libboost-mpi 1.86.*
    - numpy >=1.23
    - python

tests:
  - script:
      - chromawalk --version | grep -F "${{ version }}"
  - python:
      imports: [chromawalk]

about:
  summary: Searchable k-mer indexes of thousands of samples, and walks, rankings and embeddings of biological graphs
  license: GPL-3.0-or-later
  license_file: LICENSE
