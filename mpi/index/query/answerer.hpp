#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "chromawalk/mpi/index/query/open_index.hpp"
#include "chromawalk/mpi/index/query/partial_read.hpp"
#include "chromawalk/mpi/index/read_feed.hpp"
#include "chromawalk/mpi/store/ordered_text.hpp"

namespace chromawalk::mpi {

/// Turns batches of reads into text, within two bounds on memory. It looks up as many of a batch's windows as
/// it can hold the hits of, and then counts as many of those hits as it can hold the tiles of. Reads that lie
/// within both bounds are answered in parallel; one that a bound cuts is summed up in a PartialRead.
class Answerer {
public:
    /// Of the reads so far.
    struct Totals {
        std::uint64_t reads = 0;
        std::uint64_t valid_kmers = 0;
        std::uint64_t longest = 0;
    };

    Answerer(Job& job, OpenIndex& index, const QueryOptions& options, OrderedText& output);

    /// Collective.
    void answer_all(const NextBatch& next);

    /// Of this rank.
    [[nodiscard]] const Totals& totals() const { return totals_; }

private:
    void answer(const ReadBatch& batch);
    void write_summary();
    void start(const ReadBatch& batch);
    void look_up_more();
    void answer_admitted(std::size_t end_hit);
    void answer_whole(Range reads);
    void answer_one(std::size_t read, unsigned worker, io::TextBuffer& text);
    void prefetch(std::size_t read, query::TileCache::Step step) const;

    /// Those of a read that `found_` has, as its indices.
    [[nodiscard]] Range found_windows(std::size_t read) const;
    [[nodiscard]] std::size_t end_hit_of(std::size_t read) const {
        return found_.ends[found_windows(read).end];
    }
    [[nodiscard]] std::uint64_t valid_kmers(Range windows) const;

    Job& job_;
    const QueryOptions& options_;
    const QueryPlan& plan_;
    OrderedText& output_;
    unsigned k_;
    Lookup& lookup_;
    TileSupply& supply_;
    Reporter reporter_;
    PartialRead partial_;
    Totals totals_;
    std::uint64_t text_per_read_ = 0;  // of late; 0 before the first

    // The batch.
    std::uint64_t first_number_ = 0;
    const io::Reads* piece_ = nullptr;  // if that is what it is
    std::vector<std::string_view> names_;
    std::vector<std::size_t> first_windows_;  // of each read, and the end
    std::vector<kmer::Window> windows_;

    // The windows in hand, and the first read and hit that are still to be counted.
    Range in_hand_;
    kmer::WindowHits found_;
    std::size_t read_ = 0;
    std::size_t hit_ = 0;
    bool has_work_ = false;
};

}  // namespace chromawalk::mpi
