#pragma once

#include <optional>

#include "chromawalk/core/index/compacted_graph.hpp"
#include "chromawalk/io/text/text_output.hpp"

// Of the k-mers that have `label`, or of all.
namespace chromawalk::io {

/// Numbered sequences that hold each k-mer once.
void export_fasta(const index::Index& index, std::optional<annotation::Label> label, TextOutput& output);

/// The compacted de Bruijn graph, as GFA 1.
void export_gfa(const kmer::Graph& text, const index::CompactedGraph& graph, TextOutput& output);

}  // namespace chromawalk::io
