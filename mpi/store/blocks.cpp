#include "chromawalk/mpi/store/blocks.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <utility>

namespace chromawalk::mpi {

void BlockPieces::add(std::uint64_t tag, std::span<const std::byte> bytes) {
    constexpr std::array<std::byte, 3> zeros{};
    const std::scoped_lock lock(mutex_);
    const std::uint64_t first = words_.bits() / 32;
    words_.add(0, bytes);
    if (bytes.size() % 4 != 0) words_.add(0, std::span(zeros).first(4 - bytes.size() % 4));
    directory_.push_back({tag, {first, words_.bits() / 32}});
}

void BlockPieces::write(SharedFile& file) {
    const std::uint64_t before = job_.cluster.exscan(words_.bits() / 32).begin;
    for (BlockEntry& entry : directory_) entry.words = {before + entry.words.begin, before + entry.words.end};
    Pieces directory(job_);
    directory.add(0, std::exchange(directory_, {}));
    file.add(name_ + "/directory", directory);
    file.add<std::uint32_t>(name_ + "/words", words_);
}

BlockFiles::BlockFiles(std::vector<io::StoreReader> files, const std::string& name)
    : files_(std::move(files)), directory_name_(name + "/directory"), words_name_(name + "/words") {
    for (const io::StoreReader& file : files_) {
        firsts_.push_back(size() + file.dataset(directory_name_).bytes() / sizeof(BlockEntry));
        bytes_ += file.dataset(words_name_).bytes();
    }
}

std::vector<BlockFiles::Block> BlockFiles::directory(Range blocks) const {
    std::vector<Block> found;
    while (!blocks.empty()) {
        const std::size_t file = std::ranges::upper_bound(firsts_, blocks.begin) - firsts_.begin() - 1;
        const Range within{blocks.begin - firsts_[file],
                           std::min(blocks.end, firsts_[file + 1]) - firsts_[file]};
        for (const BlockEntry& entry : files_[file].read<BlockEntry>(directory_name_, within))
            found.push_back({entry, file});
        blocks.begin += within.size();
    }
    return found;
}

void BlockFiles::read(const Block& block, std::uint64_t first, std::span<std::byte> out) const {
    assert(4 * first + out.size() <= 4 * block.words.size());
    files_[block.file].read_bytes(words_name_, 4 * (block.words.begin + first), out);
}

std::vector<std::uint32_t> BlockFiles::read(const Block& block, Range words) const {
    std::vector<std::uint32_t> values(words.size());
    read(block, words.begin, std::as_writable_bytes(std::span(values)));
    return values;
}

}  // namespace chromawalk::mpi
