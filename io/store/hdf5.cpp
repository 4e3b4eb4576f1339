#include "chromawalk/io/store/hdf5.hpp"

#include <algorithm>
#include <array>

#include "chromawalk/core/error.hpp"

namespace chromawalk::io {

std::string_view program_version() {
    return CHROMAWALK_VERSION;
}

namespace hdf5 {
namespace {

static_assert(H5_VERSION_GE(1, 10, 7), "HDF5 must be 1.10.7 or later, to do without file locks");

/// Another series has other structures, and HDF5's own check would abort with no remedy.
void require_same_version() {
    unsigned major = 0;
    unsigned minor = 0;
    unsigned release = 0;
    H5get_libversion(&major, &minor, &release);
    if (major == H5_VERS_MAJOR && minor == H5_VERS_MINOR && (minor != 10 || release >= 7)) return;
    throw Error(
        "HDF5 {}.{}.{} was loaded, but chromawalk was built with {}.{}.{} (load the modules that it was "
        "built with)",
        major, minor, release, H5_VERS_MAJOR, H5_VERS_MINOR, H5_VERS_RELEASE);
}

}  // namespace

std::unique_lock<std::recursive_mutex> lock() {
    static std::recursive_mutex mutex;
    static std::once_flag started;
    std::call_once(started, [] {
        H5dont_atexit();  // its clean-up crashes on a file that could not be closed
        require_same_version();
        H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
    });
    return std::unique_lock(mutex);
}

Handle::~Handle() {
    if (!valid()) return;
    const auto held = lock();
    H5Idec_ref(id_);
}

Handle file_access() {
    Handle access(H5Pcreate(H5P_FILE_ACCESS));
    H5Pset_file_locking(*access, false, true);
    return access;
}

// HDF5 refuses to open a file twice with one driver but other locking, as h5py would in the same process. The
// logging driver, with nothing to log, is the usual one under another name.
Handle open_to_read(const std::string& path) {
    const Handle access = file_access();
    H5Pset_fapl_log(*access, nullptr, 0, 0);
    return Handle(H5Fopen(path.c_str(), H5F_ACC_RDONLY, *access));
}

hid_t element_type(const Dataset& dataset) {
    if (dataset.is_real) return dataset.element_bytes == 4 ? H5T_IEEE_F32LE : H5T_IEEE_F64LE;
    if (dataset.element_bytes == 1) return H5T_STD_U8LE;
    return dataset.element_bytes == 4 ? H5T_STD_U32LE : H5T_STD_U64LE;
}

hsize_t select_front(hid_t space, unsigned element_bytes, Range elements) {
    constexpr std::uint64_t piece_bytes = std::uint64_t{1} << 29;
    std::array<hsize_t, 2> extent{0, 1};
    const int dimensions = H5Sget_simple_extent_ndims(space);
    if (dimensions < 1 || dimensions > 2) return 0;
    H5Sget_simple_extent_dims(space, extent.data(), nullptr);
    const hsize_t width = std::max<hsize_t>(extent[1], 1);
    const hsize_t most = std::min(elements.size(), piece_bytes / element_bytes);
    const std::array<hsize_t, 2> first{elements.begin / width, elements.begin % width};
    const bool whole_rows = first[1] == 0 && most >= width;
    const std::array<hsize_t, 2> shape{whole_rows ? most / width : 1, std::min(most, width - first[1])};
    const bool selected =
        H5Sselect_hyperslab(space, H5S_SELECT_SET, first.data(), nullptr, shape.data(), nullptr) >= 0;
    return selected ? shape[0] * shape[1] : 0;
}

}  // namespace hdf5
}  // namespace chromawalk::io
