#include "chromawalk/io/store/store_writer.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <utility>

#include <fcntl.h>
#include <unistd.h>

#include "chromawalk/io/store/checksum.hpp"
#include "chromawalk/io/store/hdf5.hpp"
#include "chromawalk/io/system/descriptor.hpp"

namespace chromawalk::io {
namespace {

using hdf5::Handle;

/// Aligning a dataset of this size wastes less than 1%.
constexpr std::uint64_t least_aligned_bytes = 128 * stripe_bytes;

/// A file system without stripes ignores the hints. Metadata is written collectively, in a few large pieces.
void share_through_mpi(hid_t access, MPI_Comm ranks) {
    constexpr int most_stripes = 16;
    int count = 0;
    MPI_Comm_size(ranks, &count);
    MPI_Info hints = MPI_INFO_NULL;
    MPI_Info_create(&hints);
    MPI_Info_set(hints, "striping_unit", std::to_string(stripe_bytes).c_str());
    MPI_Info_set(hints, "striping_factor", std::to_string(std::min(count, most_stripes)).c_str());
    H5Pset_fapl_mpio(access, ranks, hints);
    H5Pset_coll_metadata_write(access, true);
    MPI_Info_free(&hints);
}

/// Without time stamps, equal content makes equal files.
Handle timeless(hid_t property_class) {
    Handle properties(H5Pcreate(property_class));
    H5Pset_obj_track_times(*properties, false);
    return properties;
}

bool write_attribute(hid_t object, const std::string& name, hid_t type, const void* value) {
    const Handle scalar(H5Screate(H5S_SCALAR));
    const Handle attribute(H5Acreate2(object, name.c_str(), type, *scalar, H5P_DEFAULT, H5P_DEFAULT));
    return H5Awrite(*attribute, type, value) >= 0;
}

bool set_attribute(hid_t object, const std::string& name, std::uint64_t value) {
    return write_attribute(object, name, H5T_STD_U64LE, &value);
}

/// Of fixed length: parallel HDF5 cannot write any other, and HDF5 keeps no checksum for those.
bool set_attribute(hid_t object, const std::string& name, const std::string& value) {
    const Handle type(H5Tcopy(H5T_C_S1));
    H5Tset_size(*type, value.size() + 1);
    H5Tset_cset(*type, H5T_CSET_UTF8);
    return write_attribute(object, name, *type, value.c_str());
}

}  // namespace

struct StoreWriter::Handles {
    Descriptor descriptor;
    Handle file;
    Handle dataset;
};

StoreWriter::StoreWriter(const std::string& path, std::string name, Format format, const void* communicator)
    : name_(std::move(name)), shared_(communicator != nullptr), handles_(std::make_unique<Handles>()) {
    const auto held = hdf5::lock();
    const Handle access = hdf5::file_access();
    H5Pset_libver_bounds(*access, H5F_LIBVER_V18,
                         H5F_LIBVER_V18);  // the oldest layout with checksummed metadata
    H5Pset_alignment(*access, least_aligned_bytes, stripe_bytes);
    if (shared_) share_through_mpi(*access, *static_cast<const MPI_Comm*>(communicator));
    handles_->file = Handle(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, *timeless(H5P_FILE_CREATE), *access));
    expect(handles_->file.valid());
    handles_->descriptor = Descriptor(::open(path.c_str(), O_WRONLY | O_CLOEXEC));
    expect(handles_->descriptor.is_open());
    set({{"format", std::string(format.name)},
         {"format_version", format.version},
         {"program_version", std::string(program_version())}});
}

StoreWriter::~StoreWriter() {
    if (!shared_) return;
    handles_->dataset.release();
    handles_->file.release();
}

void StoreWriter::set(const Attributes& attributes) {
    const auto held = hdf5::lock();
    for (const auto& attribute : attributes) {
        const auto write_value = [&](const auto& value) {
            return set_attribute(*handles_->file, attribute.first, value);
        };
        expect(std::visit(write_value, attribute.second));
    }
}

void StoreWriter::begin(const Dataset& dataset, std::uint64_t columns) {
    const auto held = hdf5::lock();
    dataset_ = dataset;
    dataset_.checksum = 0;
    const std::array<hsize_t, 2> shape{dataset.elements() / (columns == 0 ? 1 : columns), columns};
    create(hdf5::element_type(dataset),
           *Handle(H5Screate_simple(columns == 0 ? 1 : 2, shape.data(), nullptr)));
}

void StoreWriter::create(hid_t type, hid_t space) {
    const hid_t file = *handles_->file;
    if (const std::size_t slash = dataset_.name.find('/'); slash != std::string::npos) {
        const std::string group = dataset_.name.substr(0, slash);
        if (H5Lexists(file, group.c_str(), H5P_DEFAULT) <= 0) {
            expect(
                Handle(H5Gcreate2(file, group.c_str(), H5P_DEFAULT, *timeless(H5P_GROUP_CREATE), H5P_DEFAULT))
                    .valid());
        }
    }
    const Handle properties = timeless(H5P_DATASET_CREATE);
    H5Pset_alloc_time(*properties, H5D_ALLOC_TIME_EARLY);
    H5Pset_fill_time(*properties, H5D_FILL_TIME_NEVER);
    handles_->dataset =
        Handle(H5Dcreate2(file, dataset_.name.c_str(), type, space, H5P_DEFAULT, *properties, H5P_DEFAULT));
    expect(handles_->dataset.valid());
}

void StoreWriter::reserve() {
    constexpr std::uint64_t metadata_bytes = 1U << 14;
    const auto held = hdf5::lock();
    const haddr_t offset = H5Dget_offset(*handles_->dataset);
    const auto end =
        static_cast<off_t>((offset == HADDR_UNDEF ? 0 : offset + dataset_.bytes()) + metadata_bytes);
    const bool reserved = fallocate(handles_->descriptor.get(), FALLOC_FL_KEEP_SIZE, 0, end) == 0;
    expect(reserved || (errno != ENOSPC && errno != EDQUOT && errno != EFBIG));  // not every file system can
}

void StoreWriter::write(std::uint64_t offset, std::span<const std::byte> bytes) {
    const hid_t id = *handles_->dataset;
    const auto transfer = [&](hid_t memory, hid_t file, std::uint64_t first) {
        return H5Dwrite(id, hdf5::element_type(dataset_), memory, file, H5P_DEFAULT, &bytes[first]);
    };
    const auto held = hdf5::lock();
    expect(hdf5::in_pieces(id, dataset_.element_bytes, {offset, offset + bytes.size()}, transfer));
    dataset_.checksum ^= checksum_share(bytes, dataset_.bytes() - offset - bytes.size());
}

void StoreWriter::end(std::uint32_t checksum) {
    const auto held = hdf5::lock();
    expect(set_attribute(*handles_->dataset, "bits", dataset_.bits));
    expect(set_attribute(*handles_->dataset, "crc32", checksum));
    expect(H5Dclose(handles_->dataset.release()) >= 0);
}

void StoreWriter::add(const std::string& name, std::string_view bytes) {
    begin({name, 1, 8 * bytes.size()});
    reserve();
    write(0, std::as_bytes(std::span(bytes)));
    end(checksum());
}

void StoreWriter::add(const std::string& name, std::span<const float> values, std::uint64_t columns) {
    begin({.name = name, .element_bytes = sizeof(float), .bits = 8 * values.size_bytes(), .is_real = true},
          columns);
    reserve();
    write(0, std::as_bytes(values));
    end(checksum());
}

void StoreWriter::close(Durability durability) {
    const auto held = hdf5::lock();
    expect(H5Fclose(handles_->file.release()) >= 0);
    expect(durability == Durability::cached || fdatasync(handles_->descriptor.get()) == 0);
}

void StoreWriter::drop_from_cache() const {
    posix_fadvise(handles_->descriptor.get(), 0, 0, POSIX_FADV_DONTNEED);
}

void StoreWriter::expect(bool succeeded) const {
    if (!succeeded) throw write_error(name_, errno == 0 ? EIO : errno);
}

}  // namespace chromawalk::io
