#pragma once

#include <mutex>
#include <string>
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

[[nodiscard]] Handle open_to_read(const std::string& path);

[[nodiscard]] hid_t element_type(const Dataset& dataset);

/// Selects a first part of `elements` in the space of an array or of a matrix, which counts row by row.
/// Returns how many it took, which are few enough for MPI-IO; 0 on failure.
[[nodiscard]] hsize_t select_front(hid_t space, unsigned element_bytes, Range elements);

/// Calls `transfer(memory space, file space, first byte)` for pieces of the `bytes` of a dataset. False as
/// soon as one call fails.
template <class Transfer>
[[nodiscard]] bool in_pieces(hid_t dataset, unsigned element_bytes, Range bytes, Transfer transfer) {
    for (Range left{bytes.begin / element_bytes, bytes.end / element_bytes}; !left.empty();) {
        const Handle file(H5Dget_space(dataset));
        const hsize_t count = select_front(*file, element_bytes, left);
        const Handle memory(H5Screate_simple(1, &count, nullptr));
        if (count == 0 || transfer(*memory, *file, left.begin * element_bytes - bytes.begin) < 0)
            return false;
        left.begin += count;
    }
    return true;
}

}  // namespace chromawalk::io::hdf5
