#include "chromawalk/io/walk/walk_file.hpp"

#include <array>
#include <cerrno>
#include <limits>
#include <utility>

#include <fcntl.h>
#include <unistd.h>

#include "chromawalk/io/store/checksum.hpp"
#include "chromawalk/io/store/hdf5.hpp"
#include "chromawalk/io/store/store_writer.hpp"
#include "chromawalk/io/system/descriptor.hpp"
#include "chromawalk/io/system/pending_file.hpp"

namespace chromawalk::io {
namespace {

using hdf5::Handle;
using Shape = std::array<hsize_t, 2>;

constexpr const char* matrix_name = "walks";

void expect(bool succeeded, const std::string& name) {
    if (!succeeded) throw write_error(name, errno == 0 ? EIO : errno);
}

Handle reopen(const std::string& path, const void* communicator) {
    const Handle access = hdf5::file_access();
    H5Pset_libver_bounds(*access, H5F_LIBVER_V18, H5F_LIBVER_V18);
    if (communicator != nullptr) {
        H5Pset_fapl_mpio(*access, *static_cast<const MPI_Comm*>(communicator), MPI_INFO_NULL);
    }
    return Handle(H5Fopen(path.c_str(), H5F_ACC_RDWR, *access));
}

bool add_attribute(hid_t object, const char* name, std::uint64_t value) {
    const Handle scalar(H5Screate(H5S_SCALAR));
    const Handle attribute(H5Acreate2(object, name, H5T_STD_U64LE, *scalar, H5P_DEFAULT, H5P_DEFAULT));
    return H5Awrite(*attribute, H5T_NATIVE_UINT64, &value) >= 0;
}

/// Returns where in the file the matrix ends.
std::uint64_t add_matrix(const std::string& path, const std::string& name, Shape shape) {
    const auto held = hdf5::lock();
    Handle file = reopen(path, nullptr);
    const Handle properties(H5Pcreate(H5P_DATASET_CREATE));
    H5Pset_obj_track_times(*properties, false);
    H5Pset_alloc_time(*properties, H5D_ALLOC_TIME_EARLY);
    H5Pset_fill_time(*properties, H5D_FILL_TIME_NEVER);
    const Handle space(H5Screate_simple(2, shape.data(), nullptr));
    Handle matrix(
        H5Dcreate2(*file, matrix_name, H5T_STD_U32LE, *space, H5P_DEFAULT, *properties, H5P_DEFAULT));
    const std::uint64_t bytes = shape[0] * shape[1] * sizeof(graph::Node);
    expect(matrix.valid() && add_attribute(*matrix, "bits", 8 * bytes), name);
    const std::uint64_t end = bytes == 0 ? 0 : H5Dget_offset(*matrix) + bytes;
    expect(H5Dclose(matrix.release()) >= 0 && H5Fclose(file.release()) >= 0, name);
    return end;
}

}  // namespace

void prepare_walk_file(const std::string& path, const std::string& name, const Attributes& attributes,
                       const graph::Names& names, std::uint64_t walks, std::uint64_t length) {
    constexpr std::uint64_t metadata_bytes = 1U << 14;
    if (walks > std::numeric_limits<std::uint64_t>::max() / 32 / length) throw write_error(name, EFBIG);
    StoreWriter writer(path, name, walks_format, nullptr);
    writer.set(attributes);
    writer.add("nodes/names", names.packed());
    writer.close();

    // A full disk must show here, and not inside MPI-IO. Not every file system can reserve.
    const auto end = static_cast<off_t>(add_matrix(path, name, {walks, length}) + metadata_bytes);
    const Descriptor file(::open(path.c_str(), O_WRONLY | O_CLOEXEC));
    const bool reserved = fallocate(file.get(), FALLOC_FL_KEEP_SIZE, 0, end) == 0;
    expect(reserved || (errno != ENOSPC && errno != EDQUOT && errno != EFBIG), name);
}

struct WalkMatrix::Handles {
    Descriptor descriptor;
    Handle file;
    Handle matrix;
};

WalkMatrix::WalkMatrix(const std::string& path, std::string name, const void* communicator)
    : name_(std::move(name)), shared_(communicator != nullptr), handles_(std::make_unique<Handles>()) {
    handles_->descriptor = Descriptor(::open(path.c_str(), O_WRONLY | O_CLOEXEC));
    const auto held = hdf5::lock();
    handles_->file = reopen(path, communicator);
    handles_->matrix = Handle(H5Dopen2(*handles_->file, matrix_name, H5P_DEFAULT));
    expect(handles_->descriptor.is_open() && handles_->matrix.valid(), name_);
}

WalkMatrix::~WalkMatrix() {
    if (!shared_) return;
    handles_->matrix.release();
    handles_->file.release();
}

void WalkMatrix::write(Range walks, std::span<const graph::Node> rows) {
    if (walks.empty()) return;
    const auto held = hdf5::lock();
    const Handle space(H5Dget_space(*handles_->matrix));
    Shape whole{};
    H5Sget_simple_extent_dims(*space, whole.data(), nullptr);
    const Shape first{walks.begin, 0};
    const Shape shape{walks.size(), whole[1]};
    const Handle memory(H5Screate_simple(2, shape.data(), nullptr));
    expect(H5Sselect_hyperslab(*space, H5S_SELECT_SET, first.data(), nullptr, shape.data(), nullptr) >= 0 &&
               H5Dwrite(*handles_->matrix, H5T_NATIVE_UINT32, *memory, *space, H5P_DEFAULT, rows.data()) >= 0,
           name_);
    checksum_ ^= checksum_share(std::as_bytes(rows), (whole[0] - walks.end) * whole[1] * sizeof(graph::Node));
}

void WalkMatrix::close(std::uint32_t checksum) {
    const auto held = hdf5::lock();
    expect(add_attribute(*handles_->matrix, "crc32", checksum), name_);
    expect(H5Dclose(handles_->matrix.release()) >= 0 && H5Fclose(handles_->file.release()) >= 0, name_);
    expect(fdatasync(handles_->descriptor.get()) == 0, name_);
}

}  // namespace chromawalk::io
