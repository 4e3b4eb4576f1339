#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "chromawalk/io/table/cells.hpp"

// How the names in a header are compared. Case, blanks and punctuation do not count.
namespace chromawalk::io {

using UsualNames = std::initializer_list<std::string_view>;

/// A column of exactly that name is preferred.
[[nodiscard]] std::optional<std::size_t> find_column(const Cells& names, std::string_view name);

/// The column with the earliest of the `wanted` names.
[[nodiscard]] std::optional<std::size_t> find_first(const Cells& names, UsualNames wanted);

/// In lower case: "Gene ID", "gene_id" and "geneID" are gene, id. A number is a word of its own.
[[nodiscard]] Cells words_of(std::string_view name);

/// A `vocabulary` is words in lower case, with blanks between them.
[[nodiscard]] bool is_among(std::string_view word, std::string_view vocabulary);
[[nodiscard]] bool has_word_of(std::string_view name, std::string_view vocabulary);
[[nodiscard]] bool consists_of(std::string_view name, std::string_view vocabulary);

}  // namespace chromawalk::io
