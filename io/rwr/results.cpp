#include "chromawalk/io/rwr/results.hpp"

#include <cmath>
#include <iterator>

#include <fmt/core.h>

#include "chromawalk/io/table/tsv.hpp"

namespace chromawalk::io {

std::string family_header() {
    std::string header = "set\tnode\t";
    for (const auto& column : family_columns) header.append(column.first).push_back('\t');
    return header + "species\tis_query\n";
}

std::string family_as_tsv(std::string_view set, const rwr::Family& family, const graph::Names& nodes,
                          const rwr::Species& species) {
    const std::string set_field = tsv_field(set);
    std::string text;
    const auto out = std::back_inserter(text);
    for (const rwr::Member& member : family) {
        fmt::format_to(out, "{}\t{}\t", set_field, tsv_field(nodes[member.node]));
        for (const auto& column : family_columns) {
            const double value = member.*column.second;
            text += std::isnan(value) ? "NA\t" : fmt::format("{:.9g}\t", value);
        }
        const std::uint32_t kind = species.of(member.node);
        fmt::format_to(out, "{}\t{:d}\n",
                       kind == graph::Names::absent ? "NA" : tsv_field(species.names[kind]), member.is_query);
    }
    return text;
}

}  // namespace chromawalk::io
