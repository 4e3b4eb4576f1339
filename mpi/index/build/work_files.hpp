#pragma once

#include <cstdint>
#include <string_view>

// The datasets that only work files have. The others are in io/index/layout.hpp.
namespace chromawalk::mpi::work {

/// Part of the fingerprint. It changes whenever the content of a work file does.
inline constexpr unsigned layout = 3;

/// batches-N.h5: the blocks of Batches, the LabelRegistry and the RecordList, and an InputFeed::Progress.
inline constexpr const char* batch_steps = "batches";
inline constexpr const char* batch_texts = "texts";
inline constexpr const char* batch_lists = "lists";
inline constexpr const char* batch_names = "names";
inline constexpr const char* batch_records = "records";
inline constexpr std::string_view progress = "progress";

/// fragments-N.h5: blocks of fragments, and the ranges of groups that they come from.
inline constexpr const char* fragment_steps = "fragments";
inline constexpr const char* fragments = "fragments";
inline constexpr std::string_view finished_groups = "groups";

/// graph.h5: a bit for each position of the text at which a k-mer starts.
inline constexpr std::string_view kmer_starts = "graph/kmer_starts";

/// graph.h5, for `--successor last`: for each row, the row into which its last outgoing edge leads, or
/// `no_row`.
inline constexpr std::string_view last_rows = "rows/last";
inline constexpr std::uint64_t no_row = ~std::uint64_t{0};

/// graph.h5 (each row's labels) and differences.h5 (its stored bits): see RowFile.
inline constexpr std::string_view row_sizes = "rows/sizes";
inline constexpr std::string_view row_words = "rows/words";

/// successors.h5: see find_successors.
inline constexpr std::string_view anchors = "anchors";
inline constexpr std::string_view succ = "succ";
inline constexpr std::string_view pred = "pred";
inline constexpr std::string_view pred_boundary = "pred_boundary";
inline constexpr std::string_view block_sizes = "block_sizes";

/// linkage.h5: Linkage::to_numbers.
inline constexpr std::string_view linkage = "linkage";

}  // namespace chromawalk::mpi::work
