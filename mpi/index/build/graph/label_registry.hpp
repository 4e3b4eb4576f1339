#pragma once

#include <cstdint>
#include <map>
#include <mutex>
#include <string>
#include <unordered_map>
#include <vector>

#include "chromawalk/core/annotation/label_set.hpp"
#include "chromawalk/io/index/input.hpp"
#include "chromawalk/mpi/store/blocks.hpp"

namespace chromawalk::mpi {

/// Tells apart the ranks of all the jobs that have read some of a build's inputs.
using ReaderId = std::uint64_t;

/// The labels of a build, in input order.
struct Labels {
    std::vector<std::string> names;
    std::map<ReaderId, std::vector<annotation::Label>> of_reader;  // by provisional number
    std::vector<std::vector<annotation::Label>> of_index;          // by the number in that input

    [[nodiscard]] annotation::Label count() const { return static_cast<annotation::Label>(names.size()); }
};

/// Ranks meet labels in any order, and some meet the same. So each gives out provisional numbers while the
/// inputs are read, and these are resolved afterwards.
class LabelRegistry {
public:
    explicit LabelRegistry(const MemoryPlan& memory) : memory_(memory) {}

    /// Of each label of the batch. Thread-safe.
    [[nodiscard]] std::vector<annotation::Label> provisional(const io::SequenceBatch& batch);

    /// Stores the names that were met since the last call.
    void flush(ReaderId reader, BlockPieces& out);

    /// Collective. Given all that was flushed. Warns of records that share a name.
    [[nodiscard]] static Labels resolve(Job& job, const io::Inputs& inputs, const BlockFiles& flushed);

private:
    /// Where in the inputs a name stands.
    struct Origin {
        std::uint64_t input;
        std::uint64_t line;

        friend auto operator<=>(const Origin&, const Origin&) = default;
    };

    struct Entry {
        std::string name;
        annotation::Label number;
        Origin first;
        Origin last;
        bool is_flushed = false;

        template <class Archive>
        void serialize(Archive& archive, unsigned /*version*/) {
            archive& name& number& first.input& first.line& last.input& last.line;
        }
    };

    annotation::Label enter(const std::string& name, Origin first, Origin last);
    void warn_of_shared_names(io::Log& log, const io::Inputs& inputs) const;

    const MemoryPlan& memory_;
    std::mutex mutex_;
    std::unordered_map<std::string, std::size_t> entry_of_;
    std::vector<Entry> entries_;
};

}  // namespace chromawalk::mpi
