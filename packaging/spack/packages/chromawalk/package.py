"""A recipe for Spack 0.23, which builds the checkout that holds it. It is untried: see docs/install.md."""

from pathlib import Path

from spack.package import CMakePackage, depends_on, variant, version  # type: ignore[import-not-found]


class Chromawalk(CMakePackage):  # type: ignore[misc]
    """Searchable k-mer indexes of thousands of samples, and walks and embeddings of biological graphs."""

    git = Path(__file__).resolve().parents[4].as_uri()

    version("main", branch="main")

    variant("htslib", default=True, description="Read SAM, BAM and CRAM")
    variant("fetch", default=True, description="Download public graphs")

    depends_on("c", type="build")
    depends_on("cxx", type="build")
    depends_on("cmake@3.25:", type="build")
    depends_on("boost@1.74: +mpi +serialization")
    depends_on("bzip2")
    depends_on("cli11")
    depends_on("eigen@3.4")
    depends_on("fmt@9:")
    depends_on("hdf5@1.10: +mpi")
    depends_on("isa-l")
    depends_on("mpi")
    depends_on("nlohmann-json")
    depends_on("sdsl-lite@2.1.1")
    depends_on("xxhash")
    depends_on("xz")
    depends_on("zlib-api")
    depends_on("zstd")
    depends_on("htslib", when="+htslib")
    depends_on("curl@7.76:", when="+fetch")
    depends_on("libarchive", when="+fetch")

    def cmake_args(self) -> list[str]:
        return [
            self.define("CHROMAWALK_TESTS", False),
            self.define("CHROMAWALK_PORTABLE", "avx2" not in self.spec.target),
            self.define("CHROMAWALK_WITH_KMC", False),
            self.define_from_variant("CHROMAWALK_WITH_HTSLIB", "htslib"),
            self.define_from_variant("CHROMAWALK_WITH_CURL", "fetch"),
            self.define_from_variant("CHROMAWALK_WITH_LIBARCHIVE", "fetch"),
        ]
