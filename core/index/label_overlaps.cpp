#include "chromawalk/core/index/label_overlaps.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include "chromawalk/core/index/row_chunk.hpp"
#include "chromawalk/core/narrow.hpp"

namespace chromawalk::index {

using annotation::Label;
using annotation::LabelSet;

LabelOverlaps::LabelOverlaps(const Index& index, const Workers& workers)
    : parts_(std::max<std::uint64_t>(8 * std::uint64_t{workers.count()}, index.rows.count() >> 20)),
      paths_of_block_(divide_up(index.names.size(), block_labels)),
      kmers_(index.names.size()) {
    workers.for_each(parts_.size(), [&](std::size_t part, unsigned) {
        parts_[part] = read_part(index, Range{0, index.rows.total()}.part(part, parts_.size()));
    });
    for (std::uint32_t number = 0; number < parts_.size(); ++number) {
        const Part& part = parts_[number];
        std::uint64_t passed = 0;
        for (std::uint32_t path = 1; path < part.path_ends.size(); ++path) {
            for (std::size_t step = part.path_ends[path - 1]; step < part.path_ends[path]; ++step) {
                passed += part.steps[step].kmers;
                for (std::uint64_t at = part.steps[step - 1].changes_end; at < part.steps[step].changes_end;
                     ++at) {
                    const Label label = part.changes[at] / 2;
                    kmers_[label] += part.changes[at] % 2 == 1 ? -passed : passed;
                    std::vector<PathRef>& paths = paths_of_block_[label / block_labels];
                    if (paths.empty() || paths.back().part != number || paths.back().path != path)
                        paths.push_back({number, path});
                }
            }
        }
    }
    most_kmers_ = *std::ranges::max_element(kmers_);
}

LabelOverlaps::Part LabelOverlaps::read_part(const Index& index, Range nodes) {
    Part part;
    annotation::LabelSets scratch(index.labels->label_count());
    const auto add_step = [&](std::uint64_t kmers, LabelSet before, LabelSet after) {
        scratch.clear();
        scratch.add_difference(before, after).for_each([&](Label label) {
            part.changes.push_back(2 * label + (after.contains(label) ? 1 : 0));
        });
        part.steps.push_back({kmers, part.changes.size()});
    };
    kmer::Paths::Path path;
    while (!nodes.empty()) {
        const RowChunk chunk(index.rows, *index.labels, nodes);
        for (std::size_t row = 0; row < chunk.parts.size(); ++row) {
            path = index.graph.paths.at_node(chunk.parts[row].begin, path);
            if (part.steps.size() == part.path_ends.back()) add_step(0, {}, chunk.labels[row]);
            const bool goes_on = row + 1 < chunk.parts.size() && chunk.parts[row].end < path.nodes.end;
            add_step(chunk.parts[row].size(), chunk.labels[row],
                     goes_on ? chunk.labels[row + 1] : LabelSet());
            if (!goes_on) part.path_ends.push_back(part.steps.size());
        }
        nodes.begin = chunk.nodes.end;
    }
    return part;
}

void LabelOverlaps::count(std::size_t block, const Visit& visit) const {
    // Sums may wrap around on the way, as long as the results fit.
    if (most_kmers_ <= std::numeric_limits<std::uint32_t>::max()) {
        sweep<std::uint32_t>(block, visit);
    } else {
        sweep<std::uint64_t>(block, visit);
    }
}

template <class Count>
void LabelOverlaps::sweep(std::size_t block, const Visit& visit) const {
    struct alignas(64) Lanes : std::array<Count, block_labels> {};
    constexpr std::uint32_t unseen = ~std::uint32_t{0};
    std::vector<std::uint32_t> slot_of(kmers_.size(), unseen);
    std::vector<Lanes> shared;
    Lanes present{};  // all ones for the block's labels that the current row has
    Lanes passed{};

    for (const PathRef path : paths_of_block_[block]) {
        const Part& part = parts_[path.part];
        for (std::size_t step = part.path_ends[path.path - 1]; step < part.path_ends[path.path]; ++step) {
            const auto kmers = static_cast<Count>(part.steps[step].kmers);
            for (Label lane = 0; lane < block_labels; ++lane) passed[lane] += present[lane] & kmers;
            for (std::uint64_t at = part.steps[step - 1].changes_end; at < part.steps[step].changes_end;
                 ++at) {
                const Label label = part.changes[at] / 2;
                const Count comes = -Count{part.changes[at] % 2};
                if (label / block_labels == block) present[label % block_labels] = comes;
                if (slot_of[label] == unseen) {
                    slot_of[label] = narrow<std::uint32_t>(shared.size());
                    shared.emplace_back();
                }
                Lanes& sums = shared[slot_of[label]];
                for (Label lane = 0; lane < block_labels; ++lane)
                    sums[lane] += (passed[lane] ^ comes) - comes;
            }
        }
    }

    std::array<std::uint64_t, block_labels> wide{};
    for (Label label = 0; label < slot_of.size(); ++label) {
        if (slot_of[label] == unseen) continue;
        std::ranges::copy(shared[slot_of[label]], wide.begin());
        visit(label, wide);
    }
}

}  // namespace chromawalk::index
