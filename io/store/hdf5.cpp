#include "chromawalk/io/store/hdf5.hpp"

namespace chromawalk::io {

std::string_view program_version() {
    return CHROMAWALK_VERSION;
}

namespace hdf5 {

std::unique_lock<std::recursive_mutex> lock() {
    static std::recursive_mutex mutex;
    static std::once_flag started;
    std::call_once(started, [] {
        H5dont_atexit();  // its clean-up crashes on a file that could not be closed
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

hid_t element_type(unsigned bytes) {
    if (bytes == 1) return H5T_STD_U8LE;
    return bytes == 4 ? H5T_STD_U32LE : H5T_STD_U64LE;
}

}  // namespace hdf5
}  // namespace chromawalk::io
