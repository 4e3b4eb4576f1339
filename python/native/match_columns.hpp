#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "chromawalk/core/workers.hpp"
#include "chromawalk/python/native/array.hpp"

namespace chromawalk::python {

/// Collects the records of a query, and turns them into the columns of its table.
class MatchColumns {
public:
    enum Column : std::size_t { query, label, matched_kmers, total_kmers, count_sum, median_count };

    MatchColumns(std::span<PyObject* const> labels, bool has_counts)
        : labels_(labels), has_counts_(has_counts) {}

    void add(std::string_view records);

    /// The columns in the table's order; that of the labels only borrows them. Frees the records.
    [[nodiscard]] std::vector<Array> take(const Workers& workers);

private:
    struct Chunk {
        std::uint64_t first_row;
        std::string records;
    };

    void fill(const Chunk& chunk, std::vector<Array>& columns) const;

    std::span<PyObject* const> labels_;
    bool has_counts_;
    std::vector<Chunk> chunks_;
    std::uint64_t rows_ = 0;
};

}  // namespace chromawalk::python
