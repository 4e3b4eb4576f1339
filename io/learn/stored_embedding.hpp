#pragma once

#include <string>

#include "chromawalk/io/learn/node_vectors.hpp"
#include "chromawalk/io/store/dataset.hpp"

namespace chromawalk::io {

inline constexpr Format embedding_format{"chromawalk-embedding", 1};

/// `path` must exist, and errors call it `name`.
void write_stored_embedding(const std::string& path, const std::string& name, Attributes origin,
                            const graph::Names& names, const learn::Matrix& values);

[[nodiscard]] NodeVectors read_stored_embedding(const std::string& path);

}  // namespace chromawalk::io
