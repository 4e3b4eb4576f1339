#pragma once

#include <algorithm>
#include <cstdint>
#include <mutex>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "chromawalk/core/bits/bit_string.hpp"
#include "chromawalk/mpi/runtime/job.hpp"
#include "chromawalk/mpi/shuffle/spill_buffer.hpp"

namespace chromawalk::mpi {

/// A future dataset or text, whose pieces the threads of all ranks add in any order. They stand in the order
/// of their ranks, then of their keys, then of their arrival. No piece needs to know its offset, or to fill
/// whole words.
class Pieces {
public:
    explicit Pieces(Job& job) : bytes_(job.pages) {}

    void add(std::uint64_t key, const bits::BitString& bits) {
        add(key, std::as_bytes(bits.words()), bits.size());
    }

    template <class T>
    void add(std::uint64_t key, const std::vector<T>& values) {
        add(key, std::as_bytes(std::span(values)), 8 * sizeof(T) * values.size());
    }

    void add(std::uint64_t key, std::span<const std::byte> bytes) { add(key, bytes, 8 * bytes.size()); }

    void add_text(std::uint64_t key, std::string_view text) {
        add(key, std::as_bytes(std::span(text)), 8 * text.size());
    }

    /// Each with a zero byte after it.
    void add_strings(std::uint64_t key, std::span<const std::string> strings) {
        std::vector<char> bytes;
        for (const std::string& text : strings)
            bytes.insert(bytes.end(), text.data(), text.data() + text.size() + 1);
        add(key, bytes);
    }

    /// Of this rank.
    [[nodiscard]] std::uint64_t bits() const { return bits_; }

    /// Passes this rank's bits to `take` in order, a bounded number at a time, and frees them.
    template <class Take>
    void drain(Take take) {
        constexpr std::uint64_t chunk_bits = 1U << 21;
        std::ranges::stable_sort(entries_, {}, &Entry::key);
        for (const Entry& entry : entries_) {
            for (std::uint64_t index = 0; index < divide_up(entry.bits, chunk_bits); ++index) {
                const Range range = Range{0, entry.bits}.block(index, chunk_bits);
                bits::BitString chunk(range.size());
                bytes_.read(entry.offset + range.begin / 8,
                            std::as_writable_bytes(chunk.words()).first(divide_up(range.size(), 8)));
                take(chunk);
            }
        }
        bytes_.clear();
        entries_.clear();
        bits_ = 0;
    }

private:
    struct Entry {
        std::uint64_t key;
        std::uint64_t offset;
        std::uint64_t bits;
    };

    void add(std::uint64_t key, std::span<const std::byte> bytes, std::uint64_t bits) {
        const std::scoped_lock lock(mutex_);
        entries_.push_back({key, bytes_.size(), bits});
        bytes_.append(bytes);
        bits_ += bits;
    }

    std::mutex mutex_;
    SpillBuffer bytes_;
    std::vector<Entry> entries_;
    std::uint64_t bits_ = 0;
};

}  // namespace chromawalk::mpi
