#pragma once

#include <cstdint>
#include <span>

#include "chromawalk/mpi/index/query/label_lists.hpp"
#include "chromawalk/mpi/index/query/reporter.hpp"

namespace chromawalk::mpi {

/// A read that is counted in parts, since its letters, its hits or their tiles do not fit the memory
/// together. Which labels it reports shows only at its end, so the stretches and counts of all are kept until
/// then, and may spill.
class PartialRead {
public:
    PartialRead(Job& job, Reporter& reporter, annotation::Label labels)
        : reporter_(reporter),
          labels_(labels),
          counter_(labels),
          stretches_(job.pages, labels),
          bins_(job.pages, labels) {}

    /// Whether it has been given any part.
    [[nodiscard]] bool is_open() const { return is_open_; }

    void add_valid_kmers(std::uint64_t count) { facts_.valid_kmers += count; }

    /// Their positions count from `offset` in the read.
    void add_hits(std::span<const kmer::Hit> hits, std::uint64_t offset, const query::TileCache& tiles);

    /// Reports it, and is then ready for another.
    void finish(std::string_view name, std::uint64_t number, unsigned worker, io::TextBuffer& text);

private:
    Reporter& reporter_;
    annotation::Label labels_;
    bool is_open_ = false;
    ReadFacts facts_;
    query::LabelCounter counter_;
    LabelLists<Range> stretches_;
    LabelLists<counts::Histogram::Bin> bins_;
};

}  // namespace chromawalk::mpi
