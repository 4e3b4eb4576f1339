#pragma once

#include <cstdint>
#include <vector>

#include "chromawalk/core/compaction/group_kmers.hpp"

namespace chromawalk::compaction {

/// Decides how paths pass through the junctions of a group: ends whose labels differ least are paired first.
/// So a path follows the majority of the samples, and its neighbouring rows are alike. The choice depends on
/// the k-mers at a junction and on their labels alone.
template <class Word>
class Junctions {
public:
    static constexpr std::uint32_t none = GroupKmers<Word>::none;

    void pair_sides(const GroupKmers<Word>& kmers);

    /// The side by which the path goes on, or `none` if it ends or leaves the group.
    [[nodiscard]] std::uint32_t partner(std::uint32_t side) const { return partners_[side]; }

private:
    void pair_at_fork(std::uint32_t junction, const GroupKmers<Word>& kmers);
    void pair(std::uint32_t in, std::uint32_t out);

    std::vector<std::uint8_t> used_;  // for each junction, a bit for each port whose k-mer has labels
    std::vector<std::uint32_t> partners_;
};

}  // namespace chromawalk::compaction
