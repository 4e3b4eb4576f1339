#pragma once

#include <map>
#include <string>

#include "chromawalk/core/hash.hpp"
#include "chromawalk/io/index/layout.hpp"

namespace chromawalk::test {

/// A hash of the bytes of each dataset of an index, except the list of its inputs.
inline std::map<std::string, std::uint64_t> stored_datasets(const std::string& path) {
    const io::StoreReader file(path, io::index_format);
    std::map<std::string, std::uint64_t> hashes;
    for (const io::Dataset& dataset : file.datasets()) {
        const std::vector<char> bytes = file.read<char>(dataset.name);
        if (dataset.name != io::datasets::inputs)
            hashes[dataset.name] = hash_text({bytes.data(), bytes.size()});
    }
    return hashes;
}

}  // namespace chromawalk::test
