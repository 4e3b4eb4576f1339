#include "chromawalk/io/learn/node_vectors.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "chromawalk/io/graph/node_table.hpp"
#include "chromawalk/io/learn/numpy.hpp"
#include "chromawalk/io/learn/stored_embedding.hpp"
#include "chromawalk/io/learn/vector_text.hpp"
#include "chromawalk/io/store/store_reader.hpp"
#include "chromawalk/io/table/near_match.hpp"

namespace chromawalk::io {
namespace {

NodeVectors read_any(const std::string& path, Log& log) {
    if (StoreReader::is_hdf5(path)) return read_stored_embedding(path);
    ByteStream bytes(path);
    return is_numpy(bytes) ? read_numpy(std::move(bytes), log)
                           : read_vector_text(LineReader(std::move(bytes)), log);
}

}  // namespace

NodeVectors read_node_vectors(const std::string& path, Log& log) {
    NodeVectors vectors = read_any(path, log);
    if (vectors.values.rows() == 0 || vectors.values.columns() == 0) {
        throw Error("{}: there are no vectors (give a node's name and its numbers on each line)", path);
    }
    for (std::uint32_t row = 0; row < vectors.names.size(); ++row) {
        if (std::ranges::all_of(vectors.values[row], [](float value) { return std::isfinite(value); }))
            continue;
        throw Error("{}: the vector of '{}' has a value that is not finite (fill it in)", path,
                    vectors.names[row]);
    }
    return vectors;
}

learn::Matrix read_vectors_of(const graph::Names& nodes, const std::string& path, Missing missing, Log& log) {
    NodeVectors vectors = read_node_vectors(path, log);
    learn::Matrix& values = vectors.values;
    const std::uint32_t mean_row = vectors.names.size();
    std::vector<std::uint32_t> rows(nodes.size());
    for (std::uint32_t node = 0; node < nodes.size(); ++node) {
        rows[node] = std::min(vectors.names.find(nodes[node]), mean_row);
    }
    const std::uint64_t absent = std::ranges::count(rows, mean_row);
    if (const std::uint64_t unused = mean_row - (rows.size() - absent); unused > 0) {
        log.info("{}: the graph has no node for {}", path, show_count(unused, "row"));
    }
    if (absent == 0) return values.select(rows);

    const std::string_view first =
        nodes[static_cast<std::uint32_t>(std::ranges::find(rows, mean_row) - rows.begin())];
    const std::string problem =
        fmt::format("{}: no row for {} of the graph's {}, such as '{}'{}", path, show_count(absent),
                    show_count(nodes.size(), "node"), first, suggestion(first, vectors.names));
    if (missing == Missing::refuse || absent == rows.size()) throw Error("{}; each node needs one", problem);
    log.warn("{}; they get the mean of the others", problem);
    values.add_row();
    for (const std::uint32_t row : rows) {
        const float share = 1 / static_cast<float>(rows.size() - absent);
        if (row != mean_row)
            learn::add_scaled(values.blocks(mean_row), share, values.blocks(row), values.width());
    }
    return values.select(rows);
}

}  // namespace chromawalk::io
