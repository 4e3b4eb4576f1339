// Writes an index as the text dump that `fulgor load` reads, so that both tools hold the same k-mers and
// labels. Each row is a sequence, and colour i is label i.
// Usage: fulgor_dump INDEX.h5 PREFIX

#include <algorithm>
#include <cctype>
#include <iterator>
#include <optional>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "chromawalk/core/error.hpp"
#include "chromawalk/core/hash.hpp"
#include "chromawalk/core/index/row_cursor.hpp"
#include "chromawalk/io/index/index_file.hpp"
#include "chromawalk/io/text/text_output.hpp"

namespace chromawalk {
namespace {

using annotation::Label;
using annotation::LabelSet;

struct HashOfSet {
    std::size_t operator()(LabelSet set) const {
        std::uint64_t hash = set.size();
        for (const std::uint32_t word : set.words()) hash = mix(hash, word);
        return hash;
    }
};

/// The distinct label sets in order of first sight, and for each the nodes of its rows.
struct Groups {
    annotation::LabelSets sets;
    std::vector<std::vector<Range>> rows;
};

Groups group_rows(const index::Index& index) {
    Groups groups{annotation::LabelSets(index.labels.label_count()), {}};
    std::unordered_map<LabelSet, std::size_t, HashOfSet> numbers;
    std::optional<annotation::RowId> last_row;
    std::size_t set = 0;
    for (index::RowCursor row(index, {0, index.node_count()}); row.next();) {
        if (row.labels().empty()) continue;
        // The parts of a row are joined, since each further sequence would enlarge Fulgor's index.
        if (std::exchange(last_row, row.row()) == row.row()) {
            groups.rows[set].back().end = row.nodes().end;
            continue;
        }
        const LabelSet labels = row.labels().view();
        auto known = numbers.find(labels);
        if (known == numbers.end()) {
            known = numbers.emplace(groups.sets.add(labels), groups.rows.size()).first;
            groups.rows.emplace_back();
        }
        set = known->second;
        groups.rows[set].push_back(row.nodes());
    }
    return groups;
}

/// Fulgor ends a name at white space.
void write_names(const std::vector<std::string>& names, io::TextOutput output) {
    for (std::string name : names) {
        std::ranges::replace_if(
            name, [](unsigned char letter) { return std::isspace(letter) != 0; }, '_');
        output.write(name + '\n');
    }
    output.commit();
}

void write_sets(const annotation::LabelSets& sets, io::TextOutput output) {
    for (const LabelSet set : sets) {
        std::string line = fmt::format("size={}", set.size());
        set.for_each([&](Label label) { fmt::format_to(std::back_inserter(line), " {}", label); });
        output.write(line + '\n');
    }
    output.commit();
}

void write_sequences(const kmer::Graph& graph, const Groups& groups, io::TextOutput output) {
    kmer::PathCursor paths(graph);
    for (std::size_t set = 0; set < groups.rows.size(); ++set) {
        for (const Range nodes : groups.rows[set]) {
            output.write(fmt::format("> color_set_id={}\n{}\n", set, paths.spell(nodes)));
        }
    }
    output.commit();
}

void write_counts(unsigned k, const Groups& groups, io::TextOutput output) {
    std::uint64_t kmers = 0;
    std::uint64_t sequences = 0;
    for (const std::vector<Range>& rows : groups.rows) {
        sequences += rows.size();
        for (const Range nodes : rows) kmers += nodes.size();
    }
    output.write(fmt::format("k={}\nnum_kmers={}\nnum_colors={}\nnum_unitigs={}\nnum_color_sets={}\n", k,
                             kmers, groups.sets.label_count(), sequences, groups.sets.size()));
    output.commit();
}

void dump(const std::string& path, const std::string& prefix) {
    const index::Index index = io::IndexFile(path).load(Workers());
    if (!index.graph.spec.canonical || index.graph.complete)
        throw Error("{}: only an index of the canonical k-mers of its input can be dumped", path);
    const Groups groups = group_rows(index);
    write_names(index.names, io::TextOutput(prefix + ".filenames.txt"));
    write_sets(groups.sets, io::TextOutput(prefix + ".color_sets.txt"));
    write_sequences(index.graph, groups, io::TextOutput(prefix + ".unitigs.fa"));
    write_counts(index.graph.spec.k, groups, io::TextOutput(prefix + ".metadata.txt"));
}

}  // namespace
}  // namespace chromawalk

int main(int argc, char** argv) try {
    if (argc != 3)
        throw chromawalk::Error(chromawalk::Status::bad_usage, "usage: fulgor_dump INDEX.h5 PREFIX");
    chromawalk::dump(argv[1], argv[2]);
    return 0;
} catch (const chromawalk::Error& error) {
    fmt::print(stderr, "{}\n", error.what());
    return static_cast<int>(error.status());
}
