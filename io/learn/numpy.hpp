#pragma once

#include <string>

#include "chromawalk/io/learn/node_vectors.hpp"
#include "chromawalk/io/text/byte_stream.hpp"
#include "chromawalk/io/text/text_output.hpp"

// NumPy's .npy format. It has no place for names, so those stand in a file beside it, one on each line.
namespace chromawalk::io {

/// "nodes.names.txt" for "nodes.npy".
[[nodiscard]] std::string names_path_for(const std::string& numpy_path);

[[nodiscard]] bool is_numpy(ByteStream& bytes);

/// A matrix of little-endian float32 or float64. Without a file of names, rows are named 0, 1, 2 and so on.
[[nodiscard]] NodeVectors read_numpy(ByteStream bytes, Log& log);

void write_numpy(TextOutput& array, TextOutput& names_file, const graph::Names& names,
                 const learn::Matrix& values);

}  // namespace chromawalk::io
