#include "chromawalk/mpi/index/check/compare_inputs.hpp"

#include <algorithm>
#include <atomic>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "chromawalk/core/index/row_chunk.hpp"
#include "chromawalk/core/kmer/locator.hpp"
#include "chromawalk/core/radix_sort.hpp"
#include "chromawalk/mpi/index/input_feed.hpp"
#include "chromawalk/mpi/shuffle/slices.hpp"

namespace chromawalk::mpi {
namespace {

using annotation::Label;

constexpr std::uint64_t tile_nodes = 1U << 14;

/// Nodes within one tile that an input has under a label.
struct Seen {
    kmer::NodeId first;
    Label label;
    std::uint16_t nodes;
    std::uint16_t copies;

    [[nodiscard]] std::uint64_t key() const { return first / tile_nodes; }
};

/// A k-mer of an input that the index lacks, as it may if it is rare.
struct Absent {
    Uint128 kmer;
    Label label;
    std::uint32_t copies;

    [[nodiscard]] std::uint64_t key() const { return mix(kmer) >> 32; }
};

class Comparison {
public:
    Comparison(Job& job, const io::IndexFile& file, const index::Index& index, const io::Inputs& inputs)
        : job_(job),
          name_(file.store().path()),
          index_(index),
          spec_(file.content().spec),
          min_count_(file.options().min_count),
          inputs_(inputs),
          seen_(job,
                Sharding(job, divide_up(file.content().nodes(), tile_nodes), 4 * file.content().relations)),
          absent_(job, Sharding(job, std::uint64_t{1} << 32,
                                min_count_ == 1 ? 0 : 64 * file.content().relations)) {}

    void look_up_inputs() {
        std::unordered_map<std::string_view, Label> labels;
        for (const std::string& name : index_.names) labels.emplace(name, labels.size());
        InputFeed(job_, inputs_, spec_).run([&](const io::SequenceBatch& batch, unsigned worker) {
            std::vector<Label> numbers;
            for (const auto& [name, line] : batch.labels) {
                const auto found = labels.find(name);
                if (found == labels.end()) {
                    throw Error("{}: {} has no label '{}' (give --list or --label-map as for the build)",
                                where(batch, line), name_, name);
                }
                numbers.push_back(found->second);
            }
            look_up(batch, numbers, worker);
        });
    }

    void expect_absent_ones_to_be_rare() {
        Slices(job_, {&absent_}).consume([&](const Slice& slice, unsigned) {
            std::vector<Absent> all = absent_.read(slice);
            std::ranges::sort(all, {}, [](const Absent& one) { return std::tuple(one.kmer, one.label); });
            std::uint64_t count = 0;
            for (std::size_t i = 0; i < all.size(); ++i) {
                const bool again =
                    i > 0 && all[i - 1].kmer == all[i].kmer && all[i - 1].label == all[i].label;
                count = (again ? count : 0) + all[i].copies;
                if (count < min_count_) continue;
                throw Error("{} lacks a k-mer that '{}' has at least {} times", name_,
                            index_.names[all[i].label], min_count_);
            }
        });
    }

    /// Collective. Expects the index to have each pair of the inputs, and returns their number for each
    /// label.
    std::vector<std::uint64_t> count_pairs() {
        std::vector<std::atomic<std::uint64_t>> counts(index_.names.size());
        Slices(job_, {&seen_}, 6).consume([&](const Slice& slice, unsigned) {
            std::vector<Seen> all = seen_.read(slice);
            radix_sort(all, std::mem_fn(&Seen::key));
            for (auto begin = all.begin(), end = begin; begin != all.end(); begin = end) {
                end = std::find_if(begin, all.end(),
                                   [&](const Seen& one) { return one.key() != begin->key(); });
                const Range tile = Range{0, index_.rows.total()}.block(begin->key(), tile_nodes);
                const std::vector<Stretch> stretches = seen_enough({begin, end}, tile);
                expect_labels(stretches, tile);
                for (const Stretch& stretch : stretches) counts[stretch.label] += stretch.nodes.size();
            }
        });
        std::vector<std::uint64_t> sums(counts.begin(), counts.end());
        job_.cluster.sum(sums);
        return sums;
    }

private:
    struct Stretch {
        Label label;
        Range nodes;
    };

    [[nodiscard]] std::string where(const io::SequenceBatch& batch, std::uint64_t line) const {
        const io::Input& input = inputs_.files[batch.input];
        return line == 0 ? input.path : fmt::format("{}:{}", input.path, line);
    }

    void look_up(const io::SequenceBatch& batch, std::span<const Label> labels, unsigned worker) {
        kmer::Locator locator(index_.graph);
        std::vector<kmer::Hit> hits;
        batch.for_each([&](const io::SequenceBatch::Piece& piece, std::string_view letters) {
            const auto copies = static_cast<std::uint16_t>(std::min<std::uint64_t>(piece.copies, min_count_));
            hits.clear();
            std::uint64_t missing = locator.locate(letters, hits);
            for (const kmer::Hit& hit : hits) {
                missing -= hit.nodes.size();
                for (kmer::NodeId node = hit.nodes.begin, end = 0; node < hit.nodes.end; node = end) {
                    end = std::min(hit.nodes.end, (node / tile_nodes + 1) * tile_nodes);
                    seen_.push(worker,
                               {node, labels[piece.label], static_cast<std::uint16_t>(end - node), copies});
                }
            }
            if (missing == 0) return;
            for_each_missing(letters, hits, [&](std::string_view text, Uint128 kmer) {
                if (copies >= min_count_)
                    throw Error("{}: {} lacks the k-mer {}", where(batch, piece.line), name_, text);
                absent_.push(worker, {kmer, labels[piece.label], copies});
            });
        });
    }

    template <class Visit>
    void for_each_missing(std::string_view letters, const std::vector<kmer::Hit>& hits, Visit visit) const {
        std::vector<kmer::Code> codes;
        kmer::encode(letters, codes);
        kmer::Bases bases;
        auto hit = hits.begin();
        kmer::for_each_stretch(codes, spec_.k, [&](std::size_t offset, std::span<const kmer::Code> stretch) {
            bases.assign(stretch);
            for (std::size_t at = 0; at + spec_.k <= stretch.size(); ++at) {
                if (hit != hits.end() && hit->position == offset + at) {
                    at += (hit++)->nodes.size() - 1;
                } else {
                    visit(letters.substr(offset + at, spec_.k),
                          spec_.representative(bases.word<Uint128>(at, spec_.k)));
                }
            }
        });
    }

    /// The stretches of a tile that a label covers at least `min_count` times.
    [[nodiscard]] std::vector<Stretch> seen_enough(std::span<const Seen> all, Range tile) const {
        struct Change {
            Label label;
            std::uint32_t offset;
            std::int32_t copies;
        };
        std::vector<Change> changes;
        for (const Seen& seen : all) {
            const auto offset = static_cast<std::uint32_t>(seen.first - tile.begin);
            changes.push_back({seen.label, offset, seen.copies});
            changes.push_back({seen.label, offset + seen.nodes, -seen.copies});
        }
        radix_sort(changes,
                   [](const Change& change) { return std::uint64_t{change.label} << 32 | change.offset; });
        std::vector<Stretch> stretches;
        std::uint64_t depth = 0;
        for (std::size_t i = 0; i + 1 < changes.size(); ++i) {
            depth += changes[i].copies;
            const Range nodes{tile.begin + changes[i].offset, tile.begin + changes[i + 1].offset};
            if (depth >= min_count_ && !nodes.empty()) stretches.push_back({changes[i].label, nodes});
        }
        return stretches;
    }

    void expect_labels(const std::vector<Stretch>& stretches, Range nodes) const {
        while (!nodes.empty()) {
            const index::RowChunk chunk(index_.rows, *index_.labels, nodes);
            for (const auto& [label, all] : stretches) {
                auto part = std::ranges::upper_bound(chunk.parts, all.begin, {}, &Range::end);
                for (; part != chunk.parts.end() && part->begin < all.end; ++part) {
                    if (chunk.labels[part - chunk.parts.begin()].contains(label)) continue;
                    const kmer::NodeId node = std::max(part->begin, all.begin);
                    throw Error("{} lacks the label '{}' for the k-mer {}", name_, index_.names[label],
                                index_.graph.spell(index_.graph.paths.at_node(node), {node, node + 1}));
                }
            }
            nodes.begin = chunk.nodes.end;
        }
    }

    Job& job_;
    const std::string& name_;
    const index::Index& index_;
    kmer::KmerSpec spec_;
    std::uint64_t min_count_;
    const io::Inputs& inputs_;
    Shuffle<Seen> seen_;
    Shuffle<Absent> absent_;
};

}  // namespace

void compare_with_inputs(Job& job, const io::IndexFile& file, const index::Index& index,
                         std::span<const kmer::Tally> tallies, const io::Inputs& inputs) {
    Comparison comparison(job, file, index, inputs);
    comparison.look_up_inputs();
    comparison.expect_absent_ones_to_be_rare();
    const std::vector<std::uint64_t> counts = comparison.count_pairs();
    for (std::size_t label = 0; label < counts.size(); ++label) {
        if (counts[label] == tallies[label].kmers) continue;
        throw Error("{} has {} k-mers of '{}', but the inputs have {} (are they all given?)",
                    file.store().path(), io::show_count(tallies[label].kmers), index.names[label],
                    io::show_count(counts[label]));
    }
}

}  // namespace chromawalk::mpi
