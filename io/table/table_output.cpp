#include "chromawalk/io/table/table_output.hpp"

#include <cmath>

#include <fmt/format.h>

#include "chromawalk/io/table/tsv.hpp"

namespace chromawalk::io {

TableText& TableText::operator<<(std::string_view text) {
    append_tsv_field(text, text_);
    text_ += '\t';
    return *this;
}

TableText& TableText::operator<<(double value) {
    text_ += std::isnan(value) ? "NA\t" : fmt::format("{:.9g}\t", value);
    return *this;
}

}  // namespace chromawalk::io
