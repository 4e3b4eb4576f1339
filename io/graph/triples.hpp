#pragma once

#include <cstdint>

#include "chromawalk/io/table/table.hpp"

namespace chromawalk::io {

/// Whether the second column of a table without a header holds relations.
enum class Triples : std::uint8_t {
    no,
    perhaps,
    with_columns,  ///< Source, relation, target, and then a weight or other columns.
    sif,           ///< Source, relation, and any number of targets. A lone cell is a node.
};

/// `is_called_sif` lowers the evidence that it takes.
[[nodiscard]] Triples find_triples(Rows rows, bool is_called_sif);

}  // namespace chromawalk::io
