#pragma once

#include <string>

#include "chromawalk/io/index/index_file.hpp"

namespace chromawalk::io {

[[nodiscard]] std::string stats_as_json(const IndexFile& file);

/// For people: the counts, and each part's share of the file.
[[nodiscard]] std::string stats_as_table(const IndexFile& file);

[[nodiscard]] std::string labels_as_table(const IndexFile& file);

}  // namespace chromawalk::io
