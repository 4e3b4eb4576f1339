#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "chromawalk/core/annotation/label_set.hpp"
#include "chromawalk/core/block_cache.hpp"
#include "chromawalk/core/coordinates/postings.hpp"
#include "chromawalk/core/coordinates/way.hpp"

namespace chromawalk::coordinates {

/// Blocks have 32-bit numbers.
inline constexpr std::uint64_t most_letters = block_positions << 32;

/// The coordinates of an index, loaded as they are needed.
struct Coordinates {
    [[nodiscard]] std::uint64_t record_count() const { return records.blocking().total; }
    [[nodiscard]] std::uint64_t block_count() const { return ways.blocking().total; }

    std::uint64_t letters;  // of all records
    annotation::Label labels;
    WayCode way_code;
    BlockCache<bits::CodedBlocks> records;   // each is a block
    BlockCache<bits::CodedBlocks> ways;      // by block of positions
    BlockCache<bits::CodedBlocks> postings;  // by tile of nodes
};

struct Record {
    std::uint64_t number = 0;
    Range positions;
    annotation::Label label = 0;
};

/// Appends the code of a record. It ends where the next one starts.
void append_record(std::uint64_t start, annotation::Label label, std::string_view name, bits::BitString& out);

/// Finds records; quickly if they are neighbours. One thread's.
class RecordCursor {
public:
    explicit RecordCursor(const Coordinates& coordinates)
        : coordinates_(coordinates), blocks_(coordinates.records) {}

    [[nodiscard]] Record operator[](std::uint64_t number);
    [[nodiscard]] std::string name_of(std::uint64_t number);

    /// The number of the first that starts at `position` or later.
    [[nodiscard]] std::uint64_t first_from(std::uint64_t position);

    /// The one that has a position. Valid until the next call.
    [[nodiscard]] const Record& at(std::uint64_t position);

private:
    [[nodiscard]] std::uint64_t start_of(std::uint64_t number);

    const Coordinates& coordinates_;
    BlockCursor<bits::CodedBlocks> blocks_;
    Record last_;
};

/// Reads the steps of blocks. One thread's.
class WayCursor {
public:
    explicit WayCursor(const Coordinates& coordinates)
        : code_(coordinates.way_code), blocks_(coordinates.ways) {}

    /// Valid until the next call.
    [[nodiscard]] std::span<const Step> operator[](std::uint64_t block) {
        if (block != block_) code_.read(block, blocks_.at(block)[block], steps_);
        block_ = block;
        return steps_;
    }

private:
    WayCode code_;
    BlockCursor<bits::CodedBlocks> blocks_;
    std::uint64_t block_ = ~std::uint64_t{0};
    std::vector<Step> steps_;
};

}  // namespace chromawalk::coordinates
