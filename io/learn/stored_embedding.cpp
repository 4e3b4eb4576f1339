#include "chromawalk/io/learn/stored_embedding.hpp"

#include <algorithm>

#include "chromawalk/io/store/store_reader.hpp"
#include "chromawalk/io/store/store_writer.hpp"

namespace chromawalk::io {

void write_stored_embedding(const std::string& path, const std::string& name, Attributes origin,
                            const graph::Names& names, const learn::Matrix& values) {
    std::vector<float> all;
    all.reserve(values.rows() * values.columns());
    for (std::size_t row = 0; row < values.rows(); ++row)
        all.insert(all.end(), values[row].begin(), values[row].end());
    origin.insert({{"nodes", values.rows()}, {"dimensions", values.columns()}});

    StoreWriter writer(path, name, embedding_format, nullptr);
    writer.set(origin);
    writer.add("nodes/names", names.packed());
    writer.add("embedding", all, values.columns());
    writer.close();
}

NodeVectors read_stored_embedding(const std::string& path) {
    const StoreReader file(path, embedding_format);
    const std::vector<std::string> names = file.read_strings("nodes/names");
    const std::vector<float> all = file.read<float>("embedding");
    const std::uint64_t columns = file.number("dimensions");
    NodeVectors vectors;
    for (const std::string& name : names) vectors.names.insert(name);
    if (columns == 0 || vectors.names.size() != names.size() ||
        Uint128{columns} * names.size() != all.size()) {
        throw file.damaged("/embedding does not have a row for each name");
    }
    vectors.values.reset(names.size(), columns);
    for (std::size_t row = 0; row < names.size(); ++row)
        std::copy_n(&all[row * columns], columns, vectors.values[row].begin());
    return vectors;
}

}  // namespace chromawalk::io
