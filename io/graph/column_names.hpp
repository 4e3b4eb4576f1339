#pragma once

#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// What the columns of edge tables are usually called. Case, blanks and punctuation do not count.
namespace chromawalk::io {

using ColumnNames = std::vector<std::string>;

/// How many rows of titles may stand above a header.
inline constexpr std::size_t most_titles = 5;

struct EndColumns {
    std::size_t source;
    std::size_t target;
};

[[nodiscard]] std::optional<std::size_t> find_column(std::span<const std::string> names,
                                                     std::string_view name);
[[nodiscard]] std::optional<std::size_t> find_first(std::span<const std::string> names,
                                                    std::initializer_list<std::string_view> wanted);
[[nodiscard]] std::optional<EndColumns> find_end_columns(std::span<const std::string> names);
[[nodiscard]] std::optional<std::size_t> find_weight_column(std::span<const std::string> names);
[[nodiscard]] std::optional<std::size_t> find_bit_score_column(std::span<const std::string> names);

/// The twelve columns that BLAST, DIAMOND and MMseqs2 write by default.
[[nodiscard]] ColumnNames standard_blast_columns();

/// A list such as "6 std qlen" or "query,target,bits", as those programs take it.
[[nodiscard]] ColumnNames parse_column_list(std::string list);

}  // namespace chromawalk::io
