#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "chromawalk/core/annotation/label_set.hpp"
#include "chromawalk/core/kmer/kmer.hpp"

namespace chromawalk::kmer {

/// A junction is a (k-1)-mer, and its group a hash of its minimizer. A k-mer is sent to the groups of both of
/// its junctions, so one group sees all k-mers that meet at a junction, with all their labels.
using Group = std::uint32_t;

inline constexpr std::uint64_t group_count = std::uint64_t{1} << 32;

/// Consecutive k-mers of one sequence, joined by junctions of one group.
template <class Word>
struct SuperKmer {
    static constexpr unsigned max_more = 28;

    Word first;
    std::uint64_t tail : 2 * max_more;  // the last base of each further k-mer
    std::uint64_t more : 6;             // the number of further k-mers
    std::uint64_t enters : 1;           // the first k-mer's first junction is in another group
    std::uint64_t leaves : 1;           // and the last k-mer's last junction
    Group group;
    annotation::Label label;

    [[nodiscard]] std::uint64_t key() const { return group; }
    friend bool operator==(const SuperKmer&, const SuperKmer&) = default;
};

/// Cuts sequences into super-k-mers.
template <class Word>
class SuperKmerSplitter {
public:
    /// Copies of a super-k-mer past the `min_count`-th change nothing, and are dropped where they are
    /// noticed. That keeps poly-A tails, amplicons and a small k from flooding one group.
    SuperKmerSplitter(unsigned k, std::uint32_t min_count);

    /// Appends the super-k-mers of `letters`, as if it had been seen `copies` times.
    void split(std::string_view letters, annotation::Label label, std::uint32_t copies,
               std::vector<SuperKmer<Word>>& out);

private:
    struct Recent {
        SuperKmer<Word> super_kmer;
        std::uint32_t copies;
    };

    void split_stretch(std::span<const Code> codes, annotation::Label label, std::uint32_t copies,
                       std::vector<SuperKmer<Word>>& out);
    void add(const SuperKmer<Word>& super_kmer, std::uint32_t copies, std::vector<SuperKmer<Word>>& out);

    unsigned k_;
    unsigned m_;
    std::uint32_t min_count_;
    std::vector<Recent> recent_;
    std::vector<Code> codes_;
    Bases bases_;
    std::vector<std::uint32_t> minimizers_;
    std::vector<std::uint32_t> ends_;
};

}  // namespace chromawalk::kmer
