#include "chromawalk/io/index/index_stats.hpp"

#include <algorithm>

#include <nlohmann/json.hpp>

#include "chromawalk/core/counts/tile.hpp"
#include "chromawalk/io/system/log.hpp"
#include "chromawalk/io/table/tsv.hpp"

namespace chromawalk::io {
namespace {

double count_error_of(const IndexLayers& layers) {
    return static_cast<double>(layers.count_error) / counts::Tolerance::one;
}

}  // namespace

std::vector<StoredPart> stored_parts(const IndexFile& file) {
    const auto sum = [&](std::initializer_list<std::string_view> names) {
        std::uint64_t bytes = 0;
        for (const std::string_view name : names) bytes += file.bytes(name);
        return bytes;
    };
    using namespace datasets;
    std::vector<StoredPart> parts{
        {"graph",
         file.bytes("graph/"),
         {{"sequence of the paths", sum({text, path_starts.marks, path_starts.lows})},
          {"minimizer dictionary", sum({bucket_bounds, positions})}}},
        {"annotation",
         file.bytes("annotation/"),
         {{"row boundaries", sum({row_starts.marks, row_starts.lows})},
          {"anchors, successors", sum({anchors, turns, targets})},
          {"label matrix", sum({panels, shape, marks, lows})}}}};
    if (file.layers().has_counts) parts.push_back({"counts", file.bytes("counts/"), {}});
    if (file.layers().has_coordinates) {
        parts.push_back({"coordinates",
                         file.bytes("coordinates/"),
                         {{"records", sum({records.codes, records.starts})},
                          {"ways", sum({ways.codes, ways.starts})},
                          {"postings", sum({postings.codes, postings.starts})}}});
    }
    parts.push_back({"label and input names", file.bytes("labels/"), {}});
    parts.push_back({"page checksums", file.bytes("pages/"), {}});
    parts.push_back({"HDF5's own", file.store().file_bytes() - file.bytes(""), {}});
    return parts;
}

std::string stats_as_json(const IndexFile& file) {
    const IndexContent& content = file.content();
    nlohmann::ordered_json stats{
        {"k", content.spec.k},
        {"forward_only", !content.spec.canonical},
        {"graph", content.complete ? "complete" : "paths"},
        {"kmers", content.kmers},
        {"paths", content.paths},
        {"rows", content.rows},
        {"labels", content.labels},
        {"relations", content.relations},
        {"annotation", file.options().annotation},
        {"graph_bytes", file.bytes("graph/")},
        {"annotation_bytes", file.bytes("annotation/")},
        {"file_bytes", file.store().file_bytes()},
        {"digest", fmt::format("{:016x}", content.digest)},
    };
    const IndexLayers& layers = file.layers();
    if (layers.has_counts) {
        stats["count_sum"] = layers.count_sum;
        stats["count_error"] = count_error_of(layers);
        stats["count_bytes"] = file.bytes("counts/");
    }
    if (layers.has_coordinates) {
        stats["records"] = layers.records;
        stats["letters"] = layers.letters;
        stats["coordinate_bytes"] = file.bytes("coordinates/");
    }
    for (const auto& option : file.options().attributes()) {
        std::visit([&](const auto& value) { stats["options"][option.first] = value; }, option.second);
    }
    if (file.options().min_count == IndexOptions::automatic) stats["options"]["min_count"] = "auto";
    for (const Dataset& dataset : file.store().datasets())
        stats["dataset_bytes"][dataset.name] = dataset.bytes();
    return stats.dump(2) + "\n";
}

std::string stats_as_table(const IndexFile& file) {
    const IndexContent& content = file.content();
    std::string text;
    const auto fact = [&](std::string_view name, const std::string& value) {
        text += fmt::format("{:<12}{}\n", name, value);
    };
    fact("k", fmt::format("{}, {}", content.spec.k,
                          content.spec.canonical ? "both strands" : "forward strand only"));
    fact("k-mers", fmt::format("{} in {} paths and {} rows", show_count(content.kmers),
                               show_count(content.paths), show_count(content.rows)));
    fact("labels", show_count(content.labels));
    fact("relations", show_count(content.relations));
    fact("annotation", file.options().annotation);
    const IndexLayers& layers = file.layers();
    if (layers.has_counts) {
        fact("counts", fmt::format("{}, with a sum of {}",
                                   layers.count_error == 0
                                       ? "exact"
                                       : fmt::format("within a relative error of {}", count_error_of(layers)),
                                   show_count(layers.count_sum)));
    }
    if (layers.has_coordinates)
        fact("coordinates", fmt::format("{} of {}", show_count(layers.records, "record"),
                                        show_count(layers.letters, "letter")));
    fact("digest", fmt::format("{:016x}", content.digest));

    const std::uint64_t total = file.store().file_bytes();
    text += fmt::format("\n{:<24}{:>10}{:>8}{:>12}\n", "part", "size", "share", "bits/k-mer");
    const auto part = [&](std::string_view name, std::uint64_t bytes) {
        const auto per = [&](double factor, std::uint64_t whole) {
            return factor * static_cast<double>(bytes) /
                   static_cast<double>(std::max<std::uint64_t>(whole, 1));
        };
        text += fmt::format("{:<24}{:>10}{:>7.1f}%{:>12.2f}\n", name, show_bytes(bytes), per(100, total),
                            per(8, content.kmers));
    };
    for (const StoredPart& whole : stored_parts(file)) {
        part(whole.name, whole.bytes);
        for (const auto& [name, bytes] : whole.pieces) part("  " + name, bytes);
    }
    part("file", total);
    return text;
}

std::string labels_as_table(const IndexFile& file) {
    const bool has_own_counts = file.options().min_count == IndexOptions::automatic;
    const std::vector<std::string> names = file.load_names();
    const std::vector<std::uint16_t> counts = file.load_min_counts();
    std::string text = has_own_counts ? "label\tmin_count\n" : "label\n";
    for (std::size_t label = 0; label < names.size(); ++label) {
        append_tsv_field(names[label], text);
        text += has_own_counts ? fmt::format("\t{}\n", counts[label]) : "\n";
    }
    return text;
}

}  // namespace chromawalk::io
