#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "chromawalk/core/index/compacted_graph.hpp"
#include "chromawalk/io/text/text_output.hpp"

// Of the k-mers that have `label`, or of all.
namespace chromawalk::io {

/// Writes FASTA whose records are numbered from 1.
class NumberedSequences {
public:
    NumberedSequences(const kmer::Graph& graph, TextOutput& output) : paths_(graph), output_(output) {}

    /// Of nodes on one path. `description` follows the number.
    void write(Range nodes, std::string_view description = "");

private:
    kmer::PathCursor paths_;
    TextOutput& output_;
    std::uint64_t number_ = 0;
};

/// Numbered sequences that hold each k-mer once.
void export_fasta(const index::Index& index, std::optional<annotation::Label> label, TextOutput& output);

/// The compacted de Bruijn graph, as GFA 1.
void export_gfa(const kmer::Graph& text, const index::CompactedGraph& graph, TextOutput& output);

}  // namespace chromawalk::io
