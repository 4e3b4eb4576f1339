#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "chromawalk/core/annotation/label_set.hpp"
#include "chromawalk/core/cohort/square_matrix.hpp"
#include "chromawalk/io/text/text_output.hpp"

namespace chromawalk::io {

inline constexpr std::string_view association_header =
    "sequence\tfrequency\tbeta\tp_value\tadjusted_p_value\n";

/// What the table says of a sequence.
struct Association {
    double frequency = 0;
    double beta = 0;
    double p_value = 1;
    std::optional<double> adjusted_p_value;

    /// Ends a line that has the sequence.
    void append_to(std::string& line) const;
};

/// With the labels as its header and its first column, in the order of the index. `samples` are the labels of
/// the matrix.
void write_kinship(const cohort::SquareMatrix<double>& kinship, std::span<const annotation::Label> samples,
                   std::span<const std::string> names, TextOutput& output);

}  // namespace chromawalk::io
