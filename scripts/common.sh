# shellcheck shell=bash
# Sourced by the scripts beside it.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

note() { echo "${0##*/}: $*" >&2; }

die() {
    note "$@"
    exit 1
}

# True where root's rights can be had without asking for a password.
has_root() { ((EUID == 0)) || sudo -n true 2>/dev/null; }

as_root() {
    if ((EUID == 0)); then
        "$@"
    else
        command -v sudo >/dev/null || die "this needs root, and there is no sudo: $*"
        sudo "$@"
    fi
}

missing_packages() {
    local package
    for package; do
        dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed || echo "$package"
    done
}

install_packages() {
    local missing
    if ! command -v dpkg-query >/dev/null; then
        note "this is not Debian; assuming that you have the equivalents of: $*"
        return
    fi
    mapfile -t missing < <(missing_packages "$@")
    ((${#missing[@]} > 0)) || return 0
    note "installing ${missing[*]}"
    as_root apt-get -qq update >&2 || note "some package lists could not be updated"
    as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300 \
        install --no-install-recommends "${missing[@]}" >&2
}

# The number of compilers to run at once: one per core, as long as each has 1.5 GB.
compile_jobs() {
    awk -v cores="$(nproc)" '/^MemAvailable:/ { fit = int($2 / 1500000) }
        END { print (fit < 1 ? 1 : fit < cores ? fit : cores) }' /proc/meminfo
}

build() { cmake --build "$root/build" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(compile_jobs)}" "$@"; }

cpu_is_below_x86_64_v3() {
    local flag
    [[ $(uname -m) == x86_64 ]] || return 1
    for flag in abm avx avx2 bmi1 bmi2 f16c fma movbe xsave; do
        grep -qw "$flag" /proc/cpuinfo || return 0
    done
    return 1
}

# Prints the packages that the user chose, and that installing the given ones would remove.
chosen_packages_in_the_way() {
    command -v apt-get >/dev/null && [[ -n $(missing_packages "$@") ]] || return 0
    comm -12 <(apt-get -s install "$@" 2>/dev/null | awk '$1 == "Remv" { print $2 }' | sort) <(apt-mark showmanual | sort)
}

# Installs what the build needs, and sets up build/. The tests are configured wherever they can be.
configure() {
    # HDF5 takes any libcurl-dev, but htslib only that for GnuTLS, and there can be just one. So htslib comes first.
    local htslib=(libhts-dev) in_the_way
    in_the_way=$(chosen_packages_in_the_way libhts-dev)
    if [[ -n $in_the_way ]]; then
        note "libhts-dev, for SAM, BAM and CRAM, would remove ${in_the_way//$'\n'/ }; install it yourself if that may go"
        htslib=()
    fi
    install_packages "${htslib[@]}" g++ cmake ninja-build ccache openmpi-bin libopenmpi-dev libboost-mpi-dev \
        libboost-serialization-dev libhdf5-openmpi-dev libsdsl-dev libcli11-dev libfmt-dev nlohmann-json3-dev \
        libisal-dev libzstd-dev liblzma-dev libbz2-dev zlib1g-dev libxxhash-dev libkmc-dev libarchive-dev libeigen3-dev
    local options=(-DCHROMAWALK_TESTS=ON)
    [[ -z $(missing_packages libgtest-dev libgmock-dev) ]] || options=(-DCHROMAWALK_TESTS=OFF)
    if cpu_is_below_x86_64_v3; then
        note "this CPU lacks AVX2 or BMI2, so the build is the portable one"
        options+=(-DCHROMAWALK_PORTABLE=ON)
    fi
    # CMake refuses to change the generator of a folder that was configured by hand.
    if [[ -f $root/build/CMakeCache.txt && ! -f $root/build/build.ninja ]]; then options+=(--fresh); fi
    cmake -S "$root" --preset release --log-level=WARNING "${options[@]}" "$@" >/dev/null
}
