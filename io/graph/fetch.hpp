#pragma once

#include <string>

#include "chromawalk/io/graph/download.hpp"

namespace chromawalk::io {

struct FetchRequest {
    std::string what;    ///< A URL, string:TAXON, cora, citeseer or pubmed.
    std::string mirror;  ///< Stands for the scheme and host of a named graph.
    std::string cache;   ///< Empty for the user's cache folder.
    bool refresh = false;
};

/// The path of the graph in the cache, where it is put, whole or not at all, unless it is there already.
[[nodiscard]] std::string fetch_graph(const FetchRequest& request, const DownloadProgress& progress);

/// Copies a file byte for byte; the copy is whole or absent.
void copy_whole(const std::string& from, const std::string& to);

}  // namespace chromawalk::io
