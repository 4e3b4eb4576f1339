#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "chromawalk/core/coordinates/coordinates.hpp"
#include "chromawalk/core/coordinates/match.hpp"
#include "chromawalk/core/range_set.hpp"
#include "chromawalk/mpi/index/locate/locate_plan.hpp"
#include "chromawalk/mpi/shuffle/shuffle.hpp"

namespace chromawalk::mpi {

/// A rank's reads of one batch. All ranks number theirs together, and each has room for equally many.
struct NumberedReads {
    std::vector<std::string_view> names;
    std::vector<std::string_view> letters;
    std::uint64_t first = 0;
    std::uint64_t numbers = 0;  // of all ranks
};

/// A part of a maximal match, on its way to the rank that has the read.
struct RecordMatch {
    std::uint64_t pair;        // the read's number times the number of records, plus the record's
    coordinates::Match match;  // its target counts within the record

    [[nodiscard]] std::uint64_t key() const { return pair; }
};

/// Finds where the records have the k-mers of reads. The postings of a hit's nodes name blocks of positions.
/// The hit travels to the ranks that have those, where it meets their steps.
class MatchFinder {
public:
    /// Collective. With a `label`, only its records count.
    MatchFinder(Job& job, const io::IndexFile& file, kmer::Graph& graph,
                const coordinates::Coordinates& coordinates, const LocatePlan& plan,
                std::optional<annotation::Label> label);

    /// Collective. `bytes` guesses the size of the result.
    [[nodiscard]] std::unique_ptr<Shuffle<RecordMatch>> find(const NumberedReads& reads, std::uint64_t bytes);

    /// Of the last call, over all ranks.
    [[nodiscard]] std::uint64_t candidate_bytes() const { return candidate_bytes_; }

private:
    /// A hit, and a block that may have some of its nodes.
    struct Candidate {
        coordinates::BlockNumber block;
        std::uint32_t read;
        kmer::Hit hit;

        [[nodiscard]] std::uint64_t key() const { return block; }
    };

    void look_up(const NumberedReads& reads, Shuffle<Candidate>& out);
    void send_to_blocks(std::vector<Candidate> hits, Shuffle<Candidate>& out) const;
    void compare(std::vector<Candidate> candidates, unsigned worker, Shuffle<RecordMatch>& out) const;
    void send_to_read(coordinates::Match match, std::uint64_t read, const coordinates::Record& record,
                      unsigned worker, Shuffle<RecordMatch>& out) const;

    Job& job_;
    kmer::KmerSpec spec_;
    const coordinates::Coordinates& coordinates_;
    std::uint64_t most_hits_;
    std::unique_ptr<Lookup> lookup_;
    std::optional<annotation::Label> label_;
    std::optional<RangeSet> blocks_of_label_;
    std::uint64_t candidate_bytes_ = 0;
};

}  // namespace chromawalk::mpi
