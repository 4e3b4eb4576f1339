#pragma once

#include <vector>

#include "chromawalk/core/annotation/label_matrix.hpp"
#include "chromawalk/io/index/layout.hpp"
#include "chromawalk/io/store/paged_dataset.hpp"

// Each of these reads and verifies any block of one part of a stored index, from any thread.
namespace chromawalk::io {

/// The starts of the paths, or of the rows.
class StoredSegments {
public:
    StoredSegments(const StoreReader& store, datasets::SegmentNames names, const bits::EliasFanoShape& shape);

    [[nodiscard]] bits::Segments operator()(Range numbers) const;

    /// The total for the index past the last.
    [[nodiscard]] std::uint64_t start_of(std::uint64_t index) const;

private:
    bits::EliasFanoShape shape_;
    PagedDataset marks_;
    PagedDataset lows_;
};

[[nodiscard]] BlockCache<kmer::PathBlock>::Load stored_paths(const StoreReader& store,
                                                             const IndexContent& content);

[[nodiscard]] BlockCache<kmer::Dictionary>::Load stored_dictionary(const StoreReader& store,
                                                                   const kmer::DictionaryShape& shape);

[[nodiscard]] BlockCache<annotation::Successors>::Load stored_successors(const StoreReader& store,
                                                                         annotation::RowId rows);

[[nodiscard]] annotation::Panels::Read stored_panels(const StoreReader& store,
                                                     const std::vector<PanelSize>& panels);

}  // namespace chromawalk::io
