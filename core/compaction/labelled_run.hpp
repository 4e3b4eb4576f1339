#pragma once

#include <array>
#include <cassert>
#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

#include "chromawalk/core/annotation/label_set.hpp"
#include "chromawalk/core/cache_line.hpp"
#include "chromawalk/core/kmer/kmer.hpp"

namespace chromawalk::compaction {

/// The bases of a LabelledRun. Those past its end are arbitrary.
struct RunBases {
    std::array<std::uint64_t, 5> words{};

    [[nodiscard]] unsigned operator[](unsigned at) const { return words[at / 32] >> (2 * (at % 32)) & 3; }

    /// The 32 bases from `at` on.
    [[nodiscard]] std::uint64_t forward(unsigned at) const {
        return static_cast<std::uint64_t>((Uint128{words[at / 32 + 1]} << 64 | words[at / 32]) >>
                                          (2 * (at % 32)));
    }

    /// The `length` bases from `at` on; they must not fill the word.
    template <class Word>
    [[nodiscard]] Word word(unsigned at, unsigned length) const {
        Word bases = forward(at);
        if constexpr (sizeof(Word) > 8) bases |= Word{forward(at + 32)} << 64;
        return bases & ((Word{1} << (2 * length)) - 1);
    }

    [[nodiscard]] static RunBases of(Uint128 kmer) {
        return {{static_cast<std::uint64_t>(kmer), static_cast<std::uint64_t>(kmer >> 64)}};
    }

    /// Of the first `length`.
    [[nodiscard]] RunBases reverse_complement(unsigned length) const {
        RunBases all;
        RunBases result;
        for (unsigned i = 0; i < 4; ++i) all.words[3 - i] = kmer::reverse_complement(words[i]);
        for (unsigned at = 0; at < length; at += 32) result.words[at / 32] = all.forward(128 - length + at);
        return result;
    }
};

/// A view of consecutive k-mers and their labels: what travels through a build. Its words are
///
///     their number
///     7 bits: the k-mers; 2: whether each end is open; 7: the words of bases; 16: the count
///     for each row of k-mers with equal labels:
///         7 bits: its k-mers; 1: whether the set is the change from the row before; 24: the set's size
///         the size again, if it fills those bits
///         the words of the LabelSet
///     the bases
class LabelledRun {
public:
    static constexpr unsigned max_kmers = 64;

    explicit LabelledRun(const std::uint32_t* words) : words_(words) {}

    [[nodiscard]] std::span<const std::uint32_t> words() const { return {words_, words_[0]}; }
    [[nodiscard]] unsigned kmers() const { return words_[1] & 127; }

    /// Whether the outer junction of the first (0) or last (1) k-mer is the business of another run.
    [[nodiscard]] bool is_open(unsigned end) const { return (words_[1] >> (7 + end) & 1) != 0; }

    /// If not 0, the run has a single label, which was seen only so often.
    [[nodiscard]] std::uint16_t count() const { return static_cast<std::uint16_t>(words_[1] >> 16); }
    [[nodiscard]] annotation::Label counted_label() const { return words_[3]; }

    [[nodiscard]] RunBases bases() const {
        if (base_words() <= 4) {  // mostly; then they are in the last 16 bytes, which every run has
            Uint128 last = 0;
            std::memcpy(&last, words_ + words_[0] - 4, sizeof last);
            return RunBases::of(last >> (32 * (4 - base_words())));
        }
        RunBases bases;
        std::memcpy(bases.words.data(), rows_end(), 4 * base_words());
        return bases;
    }

    void prefetch() const {
        prefetch_line(words_);
        prefetch_line(words_ + 8);
    }

    /// Calls `visit(k-mers, set, whether that is the change from the row before)` for each row.
    template <class Visit>
    void for_each_stored_row(annotation::Label labels, Visit visit) const {
        const std::uint32_t most_words = annotation::bitmap_words(labels);
        for (const std::uint32_t* at = words_ + 2; at != rows_end();) {
            const std::uint32_t header = *at++;
            const std::uint32_t size = header >> 8 == large_size ? *at++ : header >> 8;
            const annotation::LabelSet stored({at, std::min(size, most_words)}, size);
            at += stored.words().size();
            visit(header & 127, stored, (header & is_change) != 0);
        }
    }

    /// Calls `visit(k-mers, labels)` for each row. The labels are kept in the run or in `storage`.
    template <class Visit>
    void for_each_row(annotation::LabelSets& storage, Visit visit) const {
        annotation::LabelSet labels;
        for_each_stored_row(storage.label_count(),
                            [&](unsigned kmers, annotation::LabelSet set, bool changes) {
                                labels = changes ? storage.add_difference(labels, set) : set;
                                visit(kmers, labels);
                            });
    }

private:
    friend class RunWriter;

    static constexpr std::uint32_t is_change = 128;
    static constexpr std::uint32_t large_size = (1U << 24) - 1;

    [[nodiscard]] unsigned base_words() const { return words_[1] >> 9 & 127; }
    [[nodiscard]] const std::uint32_t* rows_end() const { return words_ + words_[0] - base_words(); }

    const std::uint32_t* words_;
};

/// Makes one LabelledRun after the other.
class RunWriter {
public:
    explicit RunWriter(unsigned k) : k_(k) {}

    /// Of the run in the making.
    [[nodiscard]] unsigned kmers() const { return kmers_; }

    // Start a row, as yet without k-mers.
    void add_row(annotation::LabelSet labels) { add_set(labels, 0); }
    void add_change(annotation::LabelSet change) { add_set(change, LabelledRun::is_change); }

    void lengthen_row(unsigned kmers) {
        words_[row_] += kmers;
        kmers_ += kmers;
    }

    /// The run is valid until the next row is added.
    [[nodiscard]] LabelledRun finish(const RunBases& bases, std::array<bool, 2> open,
                                     std::uint16_t count = 0) {
        assert(kmers_ > 0 && kmers_ <= LabelledRun::max_kmers);
        const unsigned base_words = (kmers_ + k_ + 14) / 16;
        std::memcpy(&words_[size_], bases.words.data(), sizeof bases);
        words_[0] = size_ + base_words;
        words_[1] = kmers_ | unsigned{open[0]} << 7 | unsigned{open[1]} << 8 | base_words << 9 |
                    unsigned{count} << 16;
        size_ = 2;
        kmers_ = 0;
        return LabelledRun(words_.data());
    }

private:
    void add_set(annotation::LabelSet set, std::uint32_t kind) {
        const std::size_t most = size_ + 2 + set.words().size() + sizeof(RunBases) / 4;
        if (words_.size() < most) words_.resize(2 * most);
        row_ = size_++;
        words_[row_] = kind | std::min(set.size(), LabelledRun::large_size) << 8;
        if (set.size() >= LabelledRun::large_size) words_[size_++] = set.size();
        std::ranges::copy(set.words(), &words_[size_]);
        size_ += static_cast<std::uint32_t>(set.words().size());
    }

    unsigned k_;
    std::vector<std::uint32_t> words_;  // always with room for the bases
    std::uint32_t size_ = 2;
    std::uint32_t row_ = 0;
    unsigned kmers_ = 0;
};

}  // namespace chromawalk::compaction
