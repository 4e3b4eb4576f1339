#include "chromawalk/io/rwr/results.hpp"

#include "chromawalk/io/table/table_output.hpp"

namespace chromawalk::io {

std::string family_header() {
    TableText table;
    table << "set"
          << "node";
    for (const auto& column : family_columns) table << column.first;
    table.row("species", "is_query");
    return table.take();
}

std::string family_as_tsv(std::string_view set, const rwr::Family& family, const graph::Names& nodes,
                          const rwr::Species& species) {
    TableText table;
    for (const rwr::Member& member : family.members) {
        table << set << nodes[member.node];
        for (const auto& column : family_columns) table << member.*column.second;
        const std::uint32_t kind = species.of(member.node);
        table.row(kind == graph::Names::absent ? "NA" : species.names[kind], unsigned{member.is_query});
    }
    return table.take();
}

}  // namespace chromawalk::io
