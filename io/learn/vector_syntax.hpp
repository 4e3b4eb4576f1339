#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "chromawalk/io/system/log.hpp"
#include "chromawalk/io/table/cells.hpp"
#include "chromawalk/io/table/numbers.hpp"

namespace chromawalk::io {

/// How a text file spells its vectors.
struct VectorSyntax {
    /// How many lines other than blanks and comments it is told from.
    static constexpr std::size_t sample_rows = 50;

    std::optional<std::uint64_t> announced_rows{};  ///< Only word2vec text has them.
    std::size_t columns = 0;                        ///< Of numbers.
    std::uint64_t first_line = 1;
    char separator = ' ';
    std::size_t margin = 0;       ///< Leading columns that do not count.
    std::size_t name_column = 0;  ///< After the margin.
    Decimal decimal = Decimal::unknown;
};

/// From the first `lines` of the file called `name`.
[[nodiscard]] VectorSyntax find_vector_syntax(const std::string& name,
                                              std::span<const std::string_view> lines, Log& log);

/// At blanks: word2vec text knows no quotes.
void split_words(std::string_view line, Fields& words);

}  // namespace chromawalk::io
