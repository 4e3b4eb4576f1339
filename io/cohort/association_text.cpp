#include "chromawalk/io/cohort/association_text.hpp"

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <numeric>
#include <vector>

#include <fmt/compile.h>

#include "chromawalk/io/table/tsv.hpp"

namespace chromawalk::io {

void Association::append_to(std::string& line) const {
    fmt::memory_buffer text;
    fmt::format_to(fmt::appender(text), FMT_COMPILE("\t{:.9g}\t{:.7g}\t{:.7g}\t"), frequency, beta, p_value);
    if (adjusted_p_value) fmt::format_to(fmt::appender(text), FMT_COMPILE("{:.7g}"), *adjusted_p_value);
    line.append(text.data(), text.size()).append(adjusted_p_value ? "\n" : "NA\n");
}

void write_kinship(const cohort::SquareMatrix<double>& kinship, std::span<const annotation::Label> samples,
                   std::span<const std::string> names, TextOutput& output) {
    std::vector<std::size_t> order(samples.size());
    std::iota(order.begin(), order.end(), 0U);
    std::ranges::sort(order, {}, [&](std::size_t sample) { return samples[sample]; });
    std::string line = "label";
    for (const std::size_t column : order) append_tsv_field(names[samples[column]], line += '\t');
    output.write(line += '\n');
    for (const std::size_t row : order) {
        line = tsv_field(names[samples[row]]);
        for (const std::size_t column : order)
            fmt::format_to(std::back_inserter(line), FMT_COMPILE("\t{}"), kinship[row][column]);
        output.write(line += '\n');
    }
}

}  // namespace chromawalk::io
