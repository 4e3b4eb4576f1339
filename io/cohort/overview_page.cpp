#include "chromawalk/io/cohort/overview_page.hpp"

#include <algorithm>
#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "chromawalk/io/cohort/dendrogram.hpp"
#include "chromawalk/io/cohort/outlier_figures.hpp"
#include "chromawalk/io/cohort/pangenome_figures.hpp"
#include "chromawalk/io/html/bar_chart.hpp"
#include "chromawalk/io/html/page.hpp"
#include "chromawalk/io/html/parts.hpp"
#include "chromawalk/io/index/index_stats.hpp"
#include "chromawalk/io/system/log.hpp"

namespace chromawalk::io {
namespace {

std::string tree_figure(std::span<const cohort::Sketch::Representative> representatives,
                        const cohort::Tree& tree, std::span<const std::string> names) {
    constexpr const char* caption = "Tree of the samples";
    if (tree.empty()) return figure(caption, paragraph("No two labels differ."));
    std::vector<Leaf> leaves;
    leaves.reserve(representatives.size());
    for (const auto& [label, members] : representatives)
        leaves.push_back(
            {names[label], members > 1 ? fmt::format("and {} more", show_count(members - 1)) : ""});
    std::string note = "Average linkage, which shows likeness and need not be the phylogeny.";
    if (leaves.size() < names.size())
        note +=
            fmt::format(" Each of {} stands for those nearest to it.", show_count(leaves.size(), "label"));
    return figure(caption,
                  paragraph(note) + dendrogram(tree, leaves, "k-mers that only one of two labels has"));
}

std::string bytes_figure(const IndexFile& file) {
    std::vector<std::pair<std::string, std::uint64_t>> sizes;
    for (const StoredPart& part : stored_parts(file)) {
        std::uint64_t rest = part.bytes;
        for (const auto& [name, bytes] : part.pieces) {
            sizes.emplace_back(fmt::format("{}: {}", part.name, name), bytes);
            rest -= bytes;
        }
        if (rest > 0) sizes.emplace_back(part.pieces.empty() ? part.name : part.name + ": the rest", rest);
    }
    std::ranges::stable_sort(sizes, std::greater(), [](const auto& size) { return size.second; });
    return bar_chart(sizes, "Where the bytes go");
}

}  // namespace

std::string overview_as_html(const IndexFile& file, const cohort::Census& census,
                             std::span<const cohort::Sketch::Representative> leaves,
                             const cohort::Tree& tree) {
    const IndexContent& content = file.content();
    const std::vector<std::string> names = file.load_names();
    const auto [core, shell, cloud] = partition_sizes(census);
    return html_page(file.store().path(),
                     key_figures({{"Labels", show_count(content.labels)},
                                  {fmt::format("{}-mers", content.spec.k), show_count(content.kmers)},
                                  {"Core", show_count(core)},
                                  {"Shell", show_count(shell)},
                                  {"Cloud", show_count(cloud)},
                                  {"File", show_bytes(file.store().file_bytes())}}) +
                         figure_row(spectrum_figure(census) + growth_figure(census)) +
                         figure_row(tree_figure(leaves, tree, names)) +
                         figure_row(outlier_figures(census, names) + bytes_figure(file)));
}

}  // namespace chromawalk::io
