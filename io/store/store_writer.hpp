#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "chromawalk/io/store/dataset.hpp"
#include "chromawalk/io/system/pending_file.hpp"

namespace chromawalk::io {

/// The stripes that a shared file asks for. Large datasets start at a multiple of this.
inline constexpr std::uint64_t stripe_bytes = 1U << 20;

/// Writes one of our HDF5 files, one dataset after the other. With a communicator it is one file shared
/// through MPI-IO, and every call but `write` and `reserve` is collective, with equal arguments on all ranks.
class StoreWriter {
public:
    /// `path` is overwritten; errors call it `name`. `communicator` is null or points to an
    /// MPI_Comm.
    StoreWriter(const std::string& path, std::string name, Format format, const void* communicator);

    /// Never collective: a shared file that was not closed is left open, as other ranks may not get here.
    ~StoreWriter();
    StoreWriter(const StoreWriter&) = delete;
    StoreWriter& operator=(const StoreWriter&) = delete;

    void set(const Attributes& attributes);

    /// Starts a dataset; its checksum is not yet needed. With `columns`, it is a matrix, stored row by row.
    void begin(const Dataset& dataset, std::uint64_t columns = 0);

    /// Claims the disk space up to this dataset's end, so that a full disk shows here and not inside MPI-IO.
    void reserve();

    /// `offset` and the size must be multiples of the element size.
    void write(std::uint64_t offset, std::span<const std::byte> bytes);

    /// The exclusive or of the checksum_share of this process's writes to the dataset.
    [[nodiscard]] std::uint32_t checksum() const { return dataset_.checksum; }

    void end(std::uint32_t checksum);

    /// A whole dataset from one process.
    void add(const std::string& name, std::string_view bytes);

    /// A whole matrix of 32-bit reals, row by row, from one process.
    void add(const std::string& name, std::span<const float> values, std::uint64_t columns);

    void close(Durability durability = Durability::synced);

    /// After a synced close. What this machine then reads comes from the storage.
    void drop_from_cache() const;

private:
    struct Handles;

    void create(std::int64_t type, std::int64_t space);
    void expect(bool succeeded) const;

    std::string name_;
    bool shared_;
    std::unique_ptr<Handles> handles_;
    Dataset dataset_;
};

}  // namespace chromawalk::io
