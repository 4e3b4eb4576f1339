#pragma once

#include <cstdint>
#include <string_view>

#include "chromawalk/core/bits/coded_blocks.hpp"
#include "chromawalk/mpi/store/shared_file.hpp"

namespace chromawalk::mpi {

/// Collects coded blocks in the order of Pieces, for two datasets: the codes, and where each starts.
class CodedPieces {
public:
    explicit CodedPieces(Job& job) : job_(job), codes_(job), sizes_(job) {}

    void add(std::uint64_t key, const bits::CodedBlocks& blocks);

    /// Collective. The starts, and then the end, have as many bits each as the end needs.
    void write(SharedFile& file, std::string_view codes_name, std::string_view starts_name);

private:
    Job& job_;
    Pieces codes_;
    Pieces sizes_;
};

}  // namespace chromawalk::mpi
