#include "chromawalk/io/graph/index_graph.hpp"

#include "chromawalk/core/index/compacted_graph.hpp"
#include "chromawalk/core/narrow.hpp"
#include "chromawalk/io/index/index_file.hpp"
#include "chromawalk/io/store/format_name.hpp"

namespace chromawalk::io {

bool is_index(const std::string& path) {
    return stored_format_name(path) == index_format.name;
}

IndexGraph read_index_graph(const std::string& path) {
    const IndexFile file(path);
    const index::CompactedGraph compacted =
        file.store().with_context([&] { return index::compact(file.open()); });
    IndexGraph read{narrow<graph::Node>(compacted.unitig_count()), {}};
    for (const index::CompactedGraph::Link& link : compacted.links) {
        read.links.push_back({static_cast<graph::Node>(link.from), static_cast<graph::Node>(link.to)});
    }
    return read;
}

}  // namespace chromawalk::io
