#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "chromawalk/io/table/header.hpp"

// What the columns of edge tables are usually called.
namespace chromawalk::io {

struct EndColumns {
    std::size_t source;
    std::size_t target;
};

/// A database's own format. Its other columns are no weights, and "-" is no node.
struct PublishedTable {
    std::string_view description;
    EndColumns ends;
};

[[nodiscard]] std::optional<PublishedTable> find_published_table(const Cells& names);
[[nodiscard]] std::optional<EndColumns> find_hit_columns(const Cells& names);

/// Those two kinds too.
[[nodiscard]] std::optional<EndColumns> find_end_columns(const Cells& names);

[[nodiscard]] std::optional<std::size_t> find_weight_column(const Cells& names);
[[nodiscard]] std::optional<std::size_t> find_bit_score_column(const Cells& names);
[[nodiscard]] std::optional<std::size_t> find_evalue_column(const Cells& names);
[[nodiscard]] std::optional<std::size_t> find_edge_type_column(const Cells& names);

/// How the header of a table of node pairs is told.
[[nodiscard]] HeaderSigns edge_header_signs();

/// The twelve columns that BLAST, DIAMOND and MMseqs2 write by default.
[[nodiscard]] Cells standard_blast_columns();

/// A list such as "6 std qlen" or "query,target,bits", as those programs take it.
[[nodiscard]] Cells parse_column_list(std::string list);

}  // namespace chromawalk::io
