#pragma once

#include <span>
#include <string>
#include <vector>

#include "chromawalk/core/compaction/super_kmers.hpp"
#include "chromawalk/io/index/index_file.hpp"

namespace chromawalk::io {

/// An index as the input of a build: the way of merging, converting and adding to indexes. One thread's.
/// It holds just a part of the index at a time.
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
    template <class Flip>
    void read_paths(Range nodes, Flip flip, compaction::SuperKmerSplitter& out) const;
    template <class Flip>
    void read_single_kmers(Range nodes, Flip flip, compaction::SuperKmerSplitter& out) const;

    IndexFile file_;
    index::Index index_;
};

}  // namespace chromawalk::io
