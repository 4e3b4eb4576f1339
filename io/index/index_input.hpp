#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "chromawalk/core/compaction/super_kmers.hpp"
#include "chromawalk/io/index/index_file.hpp"

namespace chromawalk::io {

/// An index as the input of a build: the way of merging, converting and adding to indexes. One thread's.
/// It holds just a part of the index at a time, and does not verify that part's checksums.
class IndexInput {
public:
    /// The new number of a label that is left out.
    static constexpr annotation::Label dropped = ~annotation::Label{0};

    explicit IndexInput(const std::string& path);

    /// The memory that one takes.
    [[nodiscard]] static std::uint64_t bytes_for(const IndexFile& file);

    /// Cuts the nodes into at least about `wanted` ranges, each within a panel.
    [[nodiscard]] std::vector<Range> cut(std::uint64_t wanted) const;

    /// Gives `out` the paths of some nodes and the changes of their labels, which `renumbered` maps.
    void read(Range nodes, std::span<const annotation::Label> renumbered,
              compaction::SuperKmerSplitter& out) const;

private:
    IndexFile file_;
    kmer::Paths paths_;
    bits::Segments rows_;
    std::unique_ptr<const annotation::LabelMatrix> matrix_;
};

}  // namespace chromawalk::io
