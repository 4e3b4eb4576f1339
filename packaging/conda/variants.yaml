c_compiler_version: ["13"]
cxx_compiler_version: ["13"]
c_stdlib: [sysroot]
c_stdlib_version: ["2.28"] # the oldest glibc that the package runs on
python: ["3.12"]
