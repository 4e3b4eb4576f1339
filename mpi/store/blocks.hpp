#pragma once

#include <cstdint>
#include <mutex>
#include <span>
#include <string>
#include <vector>

#include "chromawalk/mpi/store/shared_file.hpp"

// Blocks are tagged arrays of 32-bit words in work files. A file has two datasets for each kind of them:
// NAME/words, and NAME/directory with each block's tag and the range of its words.
namespace chromawalk::mpi {

struct BlockEntry {
    std::uint64_t tag;
    Range words;
};

/// Collects blocks from any thread. In the file they stand in the order of their ranks, then of their
/// arrival.
class BlockPieces {
public:
    BlockPieces(Job& job, std::string name) : job_(job), name_(std::move(name)), words_(job) {}

    /// Pads `bytes` with zeros to whole words.
    void add(std::uint64_t tag, std::span<const std::byte> bytes);

    /// Collective. Leaves it empty.
    void write(SharedFile& file);

private:
    Job& job_;
    std::string name_;
    std::mutex mutex_;
    Pieces words_;
    std::vector<BlockEntry> directory_;
};

/// The blocks of one kind in some files, numbered in that order. Any thread may read.
class BlockFiles {
public:
    struct Block : BlockEntry {
        std::size_t file;
    };

    BlockFiles(std::vector<io::StoreReader> files, const std::string& name);

    [[nodiscard]] std::uint64_t size() const { return firsts_.back(); }
    [[nodiscard]] std::uint64_t bytes() const { return bytes_; }

    [[nodiscard]] std::vector<Block> directory(Range blocks) const;
    [[nodiscard]] std::vector<Block> directory() const { return directory({0, size()}); }

    /// Fills `out` from the block's word `first` on.
    void read(const Block& block, std::uint64_t first, std::span<std::byte> out) const;

    [[nodiscard]] std::vector<std::uint32_t> read(const Block& block, Range words) const;
    [[nodiscard]] std::vector<std::uint32_t> read(const Block& block) const {
        return read(block, {0, block.words.size()});
    }

private:
    std::vector<io::StoreReader> files_;
    std::string directory_name_;
    std::string words_name_;
    std::vector<std::uint64_t> firsts_{0};  // the blocks before each file
    std::uint64_t bytes_ = 0;
};

}  // namespace chromawalk::mpi
