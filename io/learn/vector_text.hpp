#pragma once

#include "chromawalk/core/workers.hpp"
#include "chromawalk/io/learn/node_vectors.hpp"
#include "chromawalk/io/text/line_reader.hpp"
#include "chromawalk/io/text/text_output.hpp"

namespace chromawalk::io {

/// Word2vec text, or a table as spreadsheets, R and pandas save it. It is read line by line, as it may be
/// large.
[[nodiscard]] NodeVectors read_vector_text(LineReader source, Log& log);

/// A line "rows columns", then a name and its numbers on each line, with spaces between.
void write_word2vec(TextOutput& output, const graph::Names& names, const learn::Matrix& values,
                    const Workers& workers);

}  // namespace chromawalk::io
