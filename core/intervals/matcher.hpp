#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "chromawalk/core/cache_line.hpp"
#include "chromawalk/core/interleave.hpp"
#include "chromawalk/core/intervals/interval.hpp"
#include "chromawalk/core/intervals/shared_text.hpp"
#include "chromawalk/core/kmer/kmer.hpp"
#include "chromawalk/core/kmer/packed_letters.hpp"

namespace chromawalk::intervals {

/// Turns sequences into intervals of a SharedText, which it extends by what it does not find. One thread's.
///
/// A match costs one look-up, and then one comparison for 32 bases. Seeds are the first and last k-mer of
/// each addition, one in eight of the others in a long one, and those at which a match had to be searched
/// for. A k-mer that is missed enters the text again, which costs time but changes no result.
class alignas(unshared) Matcher {
public:
    /// What the intervals must tell.
    struct Detail {
        std::uint32_t most_copies;  // beyond which a k-mer's count does not matter
        bool has_origins = false;
    };

    Matcher(kmer::KmerSpec spec, Detail detail, SharedText& text);

    /// The most bases that the text can grow by for so many letters.
    [[nodiscard]] static std::uint64_t most_growth(unsigned k, std::uint64_t letters) {
        return (letters / 2 + 1) * (k + 32) + SharedText::chunk_size;
    }

    /// Starts on a batch of sequences, which stand one after the other. For origins, `place` is that of the
    /// first letter.
    void assign(std::string_view letters, std::uint64_t place = 0);

    /// Declares one of them, which counts as `copies` occurrences.
    void add_sequence(Range letters, annotation::Label label, std::uint32_t copies);

    /// Appends to intervals() those that cover each k-mer of the sequences once. Without origins, an interval
    /// that was just seen `most_copies` times may be left out.
    void match();

    [[nodiscard]] std::vector<Interval>& intervals() { return intervals_; }
    [[nodiscard]] std::vector<Origin>& origins() { return origins_; }

    /// Call it after SharedText::take_new_chunks() or clear().
    void leave_chunk();

private:
    /// K-mers of one sequence, by the positions at which they start.
    struct Stretch {
        std::uint32_t begin;
        std::uint32_t end;
        annotation::Label label;
        std::uint32_t copies;
    };

    struct Seed {
        std::uint32_t hash;
        std::uint32_t flipped;  // 1 if the hash is that of the reverse strand
    };

    /// An alignment without gaps: a position on `strand`, plus `shift`, is one of the text.
    struct Diagonal {
        std::uint32_t shift;
        kmer::Strand strand;
    };

    struct Match {
        std::uint32_t begin = 0;
        std::uint32_t end = 0;
        std::uint32_t in_text = 0;  // the least of its positions there

        [[nodiscard]] bool found() const { return end != 0; }
    };

    struct Recent {
        std::array<std::uint64_t, 2> key;  // the fields of an interval
        std::uint32_t copies;
    };

    [[nodiscard]] Interleaved match_stretches();
    [[nodiscard]] Seed seed_at(std::uint32_t kmer) const;
    [[nodiscard]] std::uint32_t on_strand(std::uint32_t kmer, kmer::Strand strand) const;
    [[nodiscard]] std::uint32_t next_sampled(std::uint32_t kmer, std::uint32_t last) const;
    [[nodiscard]] Match extend(Diagonal diagonal, std::uint32_t kmer, const Stretch& within) const;
    void add_seed(std::uint32_t kmer, Diagonal diagonal);
    void insert_seeds();
    void add_to_text(const Stretch& stretch, bool borders_match);
    void report(Match match, kmer::Strand strand, const Stretch& of);

    kmer::KmerSpec spec_;
    Detail detail_;
    SharedText& text_;
    SharedText::Cursor cursor_ = 0;
    kmer::PackedLetters letters_;
    std::uint64_t place_ = 0;
    std::vector<Stretch> stretches_;
    std::size_t next_stretch_ = 0;
    std::vector<std::array<std::uint32_t, 2>>
        waiting_seeds_;  // hashes and places, while their slots are fetched
    std::uint64_t new_seeds_ = 0;
    std::vector<Recent> recent_;
    std::vector<Interval> intervals_;
    std::vector<Origin> origins_;
};

}  // namespace chromawalk::intervals
