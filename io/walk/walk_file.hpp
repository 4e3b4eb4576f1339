#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>

#include "chromawalk/core/graph/edges.hpp"
#include "chromawalk/io/store/dataset.hpp"

namespace chromawalk::io {

inline constexpr Format walks_format{"chromawalk-walks", 1};

/// Writes all of a file of walks but the content of its matrix, and claims the disk space for that. For one
/// process. `path` must exist, and errors call it `name`.
void prepare_walk_file(const std::string& path, const std::string& name, const Attributes& attributes,
                       const graph::Names& names, std::uint64_t walks, std::uint64_t length);

/// Fills the matrix of a prepared file. With a communicator, which is null or points to an MPI_Comm, opening
/// and closing are collective.
class WalkMatrix {
public:
    WalkMatrix(const std::string& path, std::string name, const void* communicator);

    /// Never collective: a shared file that was not closed is left open, as other ranks may not get here.
    ~WalkMatrix();
    WalkMatrix(const WalkMatrix&) = delete;
    WalkMatrix& operator=(const WalkMatrix&) = delete;

    /// `rows` must be under 1 GiB.
    void write(Range walks, std::span<const graph::Node> rows);

    /// The exclusive or of the checksum_share of this process's writes.
    [[nodiscard]] std::uint32_t checksum() const { return checksum_; }

    /// Takes the checksum of the whole matrix. Also flushes this process's writes to the disk.
    void close(std::uint32_t checksum);

private:
    struct Handles;

    std::string name_;
    bool shared_;
    std::unique_ptr<Handles> handles_;
    std::uint32_t checksum_ = 0;
};

}  // namespace chromawalk::io
