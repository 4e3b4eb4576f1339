#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "chromawalk/core/kmer/group_kmers.hpp"

namespace chromawalk::kmer {

/// Decides how paths pass through the junctions of a group: ends whose labels differ least are paired first.
/// So a path follows the majority of the samples, and its neighbouring rows are alike.
///
/// A side is twice a k-mer's index, plus 1 for its end.
template <class Word>
class Junctions {
public:
    static constexpr std::uint32_t none = GroupKmers<Word>::absent;

    explicit Junctions(KmerSpec spec) : spec_(spec) {}

    void pair_sides(const GroupKmers<Word>& kmers);

    /// The side by which the path goes on, or `none` if it ends or leaves the group.
    [[nodiscard]] std::uint32_t partner(std::uint32_t side) const { return partners_[side]; }

private:
    /// The sides that enter a junction, then those that leave it, each by the letter that the junction lacks.
    struct Junction {
        std::array<std::uint32_t, 8> sides;
        unsigned used;
    };

    void attach(Word junction, Word reversed, unsigned slot, std::uint32_t side);
    void pair_at(const Junction& junction, const GroupKmers<Word>& kmers);
    void pair(std::uint32_t in, std::uint32_t out);

    KmerSpec spec_;
    Numbering<Word> numbers_;
    std::vector<Junction> junctions_;
    std::vector<std::uint32_t> partners_;
};

}  // namespace chromawalk::kmer
