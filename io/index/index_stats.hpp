#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "chromawalk/io/index/index_file.hpp"

namespace chromawalk::io {

struct StoredPart {
    std::string name;
    std::uint64_t bytes;
    std::vector<std::pair<std::string, std::uint64_t>> pieces;
};

/// Where the bytes of the file go.
[[nodiscard]] std::vector<StoredPart> stored_parts(const IndexFile& file);

[[nodiscard]] std::string stats_as_json(const IndexFile& file);

/// For people: the counts, and each part's share of the file.
[[nodiscard]] std::string stats_as_table(const IndexFile& file);

[[nodiscard]] std::string labels_as_table(const IndexFile& file);

}  // namespace chromawalk::io
