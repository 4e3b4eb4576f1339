#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "chromawalk/core/graph/names.hpp"
#include "chromawalk/mpi/runtime/collectives.hpp"
#include "chromawalk/mpi/runtime/job.hpp"

namespace chromawalk::mpi {

/// Numbers distinct names in order of first mention, as Names does, over all ranks. A name is held by one
/// rank, which its hash chooses.
class NameDictionary {
public:
    explicit NameDictionary(Job& job) : job_(job) {}

    /// Collective. The number of each of this rank's names, which are packed as Names does and may repeat.
    /// They count as mentioned after those of earlier calls, and of lower ranks in this call.
    std::vector<std::uint32_t> insert(std::string_view packed);

    /// Collective. Inserts "1" to `count`.
    void insert_numerals(std::uint64_t count);

    /// Collective.
    [[nodiscard]] bool contains(std::string_view name) const;

    /// Of all ranks.
    [[nodiscard]] std::uint32_t size() const { return size_; }

    /// Names that threads may look up between collectives, since they have their true numbers: all on a lone
    /// rank, and else none.
    [[nodiscard]] const graph::Names& known() const { return job_.cluster.size() == 1 ? held_ : none_; }

    /// Collective. Ends the dictionary. The names from bounds[rank] up to bounds[rank + 1], or without
    /// `bounds` all.
    [[nodiscard]] graph::Names finish(std::span<const std::uint32_t> bounds) &&;

private:
    /// For each name that a rank has sent.
    struct Lookups {
        PerRank<std::uint32_t> places;  // in held_
        PerRank<std::uint8_t> is_first_mention;
    };

    Lookups hold(const std::vector<std::string>& incoming);
    void number_first_mentions(std::span<const unsigned> holders, const PerRank<std::uint8_t>& is_first);
    std::string collect_range(std::span<const std::uint32_t> bounds);

    Job& job_;
    graph::Names held_;
    graph::Names none_;
    std::vector<std::uint32_t> numbers_;  // of held_; they ascend
    std::uint32_t size_ = 0;
};

}  // namespace chromawalk::mpi
