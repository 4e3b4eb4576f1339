#pragma once

#include <cstdint>
#include <mutex>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "chromawalk/mpi/index/read_inputs.hpp"

namespace chromawalk::mpi {

/// The labels of a build, in input order.
struct Labels {
    std::vector<std::string> names;
    std::vector<std::vector<annotation::Label>> by_rank;  // the label of each number that a rank gave out

    [[nodiscard]] annotation::Label of_provisional(annotation::Label number) const {
        const auto ranks = static_cast<annotation::Label>(by_rank.size());
        return by_rank[number % ranks][number / ranks];
    }
};

/// Ranks meet labels in any order, and some meet the same. So each gives out provisional numbers while the
/// inputs are read, and these are resolved afterwards.
class LabelRegistry {
public:
    LabelRegistry(Job& job, const io::Inputs& inputs) : job_(job), inputs_(inputs) {}

    /// Thread-safe.
    [[nodiscard]] annotation::Label provisional(std::string_view name, Origin origin);

    /// Collective. Warns of records that share a name.
    [[nodiscard]] Labels resolve();

private:
    struct Entry {
        std::string name;
        Origin first;
        std::uint64_t records;  // that are labelled by their own name
        annotation::Label number;

        template <class Archive>
        void serialize(Archive& archive, unsigned /*version*/) {
            archive& name& first.input& first.line& records& number;
        }
    };

    Job& job_;
    const io::Inputs& inputs_;
    std::mutex mutex_;
    std::unordered_map<std::string, std::size_t> entry_of_;
    std::vector<Entry> entries_;
};

}  // namespace chromawalk::mpi
