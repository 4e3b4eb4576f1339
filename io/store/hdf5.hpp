#pragma once

#include <mutex>
#include <utility>

#include <hdf5.h>

#include "chromawalk/io/store/dataset.hpp"

// What the store's reader and writer share. No other file sees HDF5.
namespace chromawalk::io::hdf5 {

/// Parallel HDF5 is not thread-safe: hold this around every call. It also silences HDF5's own error reports.
[[nodiscard]] std::unique_lock<std::recursive_mutex> lock();

/// Owns an identifier of any kind. A negative one stands for a failed call.
class Handle {
public:
    explicit Handle(hid_t id = H5I_INVALID_HID) : id_(id) {}
    Handle(Handle&& other) noexcept : id_(other.release()) {}
    Handle& operator=(Handle&& other) noexcept {
        std::swap(id_, other.id_);
        return *this;
    }
    ~Handle();

    [[nodiscard]] bool valid() const { return id_ >= 0; }
    [[nodiscard]] hid_t operator*() const { return id_; }
    hid_t release() { return std::exchange(id_, H5I_INVALID_HID); }

private:
    hid_t id_;
};

/// Access without file locks, which fail on NFS and Lustre and which whole-or-absent files do not need.
[[nodiscard]] Handle file_access();

[[nodiscard]] hid_t element_type(unsigned bytes);

/// Calls `transfer(memory space, file space, first byte)` for pieces of the `bytes` of a dataset that are
/// small enough for MPI-IO. False as soon as one call fails.
template <class Transfer>
[[nodiscard]] bool in_pieces(hid_t dataset, unsigned element_bytes, Range bytes, Transfer transfer) {
    constexpr std::uint64_t piece_bytes = std::uint64_t{1} << 29;
    for (std::uint64_t index = 0; index < divide_up(bytes.size(), piece_bytes); ++index) {
        const Range piece = bytes.block(index, piece_bytes);
        const hsize_t first = piece.begin / element_bytes;
        const hsize_t count = piece.size() / element_bytes;
        const Handle memory(H5Screate_simple(1, &count, nullptr));
        const Handle file(H5Dget_space(dataset));
        if (H5Sselect_hyperslab(*file, H5S_SELECT_SET, &first, nullptr, &count, nullptr) < 0 ||
            transfer(*memory, *file, piece.begin - bytes.begin) < 0) {
            return false;
        }
    }
    return true;
}

}  // namespace chromawalk::io::hdf5
