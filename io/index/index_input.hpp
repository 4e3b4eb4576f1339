#pragma once

#include <memory>

#include "chromawalk/io/index/index_file.hpp"
#include "chromawalk/io/index/input.hpp"

// An index as the input of a build: the way of merging, converting and adding to indexes.
namespace chromawalk::io {

/// Gives, for each label, the stretches of the paths that have it. It holds just a part of the index, and
/// does not verify that part's checksums.
[[nodiscard]] std::unique_ptr<InputReader> open_index_part(const Inputs& inputs, const Input& part,
                                                           const LabelNumbers& numbers);

/// The memory that such a reader takes.
[[nodiscard]] std::uint64_t index_reader_bytes(const IndexFile& file);

}  // namespace chromawalk::io
