#include "chromawalk/mpi/index/check/compare_inputs.hpp"

#include <algorithm>
#include <atomic>
#include <deque>
#include <mutex>
#include <optional>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "chromawalk/core/index/row_cursor.hpp"
#include "chromawalk/core/radix_sort.hpp"
#include "chromawalk/io/index/layers.hpp"
#include "chromawalk/mpi/index/input_feed.hpp"
#include "chromawalk/mpi/shuffle/slices.hpp"

namespace chromawalk::mpi {
namespace {

using annotation::Label;

constexpr std::uint64_t tile_nodes = 1U << 14;

/// Nodes within one tile that an input has under a label.
struct Seen {
    std::uint64_t place;  // the first node, and in the low 16 bits their number
    Label label;
    std::uint32_t copies;

    [[nodiscard]] Range nodes() const { return {place >> 16, (place >> 16) + (place & 0xffff)}; }
    [[nodiscard]] std::uint64_t key() const { return nodes().begin / tile_nodes; }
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
    Comparison(Job& job, const io::IndexFile& file, const CheckPlan& plan, std::span<const std::string> names,
               const io::Inputs& inputs)
        : job_(job),
          file_(file),
          plan_(plan),
          name_(file.store().path()),
          names_(names),
          spec_(file.content().spec),
          min_counts_(file.load_min_counts()),
          inputs_(inputs),
          seen_(job,
                Sharding(job, divide_up(file.content().nodes(), tile_nodes), 4 * file.content().relations)),
          absent_(job, Sharding(job, std::uint64_t{1} << 32,
                                file.options().min_count == 1 ? 0 : 64 * file.content().relations)) {}

    /// Collective.
    void look_up_inputs() {
        for (const std::string& name : names_) labels_.emplace(name, labels_.size());
        index::Index index = plan_.open_for(file_, plan_.quickest);
        const auto lookup = make_lookup(job_, file_, index.graph, plan_.quickest, job_.memory.working());
        InputFeed feed(job_, inputs_, spec_);
        for (bool has_ended = false; !has_ended;) {
            std::mutex mutex;
            std::deque<io::SequenceBatch> batches;
            std::atomic<std::uint64_t> bytes = 0;
            has_ended = feed.run(
                [&](io::SequenceBatch batch, unsigned) {
                    bytes += batch.bytes() + (sizeof(kmer::Window) + sizeof(Origin)) * batch.pieces.size();
                    const std::scoped_lock lock(mutex);
                    batches.push_back(std::move(batch));
                },
                [&] { return bytes >= plan_.batch_bytes; });
            look_up(*lookup, batches);
        }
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
                if (count < min_counts_[all[i].label]) continue;
                throw Error("{} lacks a k-mer that '{}' has at least {} times", name_, names_[all[i].label],
                            min_counts_[all[i].label]);
            }
        });
    }

    /// Collective. Expects the index to have each pair of the inputs, and returns their number for each
    /// label.
    std::vector<std::uint64_t> count_pairs() {
        const index::Index index = plan_.open_for_rows(file_);
        std::optional<counts::Counts> stored;
        if (file_.layers().has_counts) stored.emplace(io::open_counts(file_, plan_.batch_bytes));
        std::vector<std::atomic<std::uint64_t>> pairs(names_.size());
        Slices(job_, {&seen_}, 6).consume([&](const Slice& slice, unsigned) {
            index::RowCursor rows(index);
            std::vector<kmer::NodeId> needed_until(names_.size());
            std::vector<Seen> all = seen_.read(slice);
            radix_sort(all, std::mem_fn(&Seen::key));
            for (auto begin = all.begin(), end = begin; begin != all.end(); begin = end) {
                end = std::find_if(begin, all.end(),
                                   [&](const Seen& one) { return one.key() != begin->key(); });
                const Range tile = Range{0, index.node_count()}.block(begin->key(), tile_nodes);
                const std::vector<Stretch> stretches = seen_enough({begin, end}, tile);
                rows.start({tile});
                if (const std::optional<Stretch> lacking = first_lacking(stretches, rows, needed_until)) {
                    throw Error("{} lacks the label '{}' for the k-mer {}", name_, names_[lacking->label],
                                kmer::PathCursor(index.graph).spell(lacking->nodes));
                }
                if (stored) expect_counts(stretches, index.graph, *stored);
                for (const Stretch& stretch : stretches) pairs[stretch.label] += stretch.nodes.size();
            }
        });
        std::vector<std::uint64_t> sums(pairs.begin(), pairs.end());
        job_.cluster.sum(sums);
        return sums;
    }

private:
    struct Stretch {
        Label label;
        Range nodes;
        counts::Count count = 0;
    };

    /// Of a window.
    struct Origin {
        const io::SequenceBatch* batch;
        std::uint64_t line;
        Label label;
        std::uint32_t copies;
    };

    [[nodiscard]] std::string where(const io::SequenceBatch& batch, std::uint64_t line) const {
        const io::Input& input = inputs_.files[batch.input];
        return line == 0 ? input.path : fmt::format("{}:{}", input.path, line);
    }

    [[nodiscard]] std::vector<Label> labels_of(const io::SequenceBatch& batch) const {
        std::vector<Label> numbers;
        for (const auto& [name, line] : batch.labels) {
            const auto found = labels_.find(name);
            if (found == labels_.end()) {
                throw Error("{}: {} has no label '{}' (give --list or --label-map as for the build)",
                            where(batch, line), name_, name);
            }
            numbers.push_back(found->second);
        }
        return numbers;
    }

    /// Collective.
    void look_up(Lookup& lookup, const std::deque<io::SequenceBatch>& batches) {
        std::vector<kmer::Window> windows;
        std::vector<Origin> origins;
        for (const io::SequenceBatch& batch : batches) {
            const std::vector<Label> labels = labels_of(batch);
            batch.for_each([&](const io::SequenceBatch::Piece& piece, std::string_view letters) {
                kmer::add_windows(letters, spec_.k, windows);
                origins.resize(windows.size(), {&batch, piece.line, labels[piece.label], piece.copies});
            });
        }
        for (kmer::Window& window : windows) window.position = 0;
        for_each_looked_up(
            job_, lookup, windows, plan_.most_hits,
            [&](std::size_t window, std::span<const kmer::Hit> hits, std::uint32_t kmers, unsigned worker) {
                record(windows[window].letters, origins[window], hits, kmers, worker);
            });
    }

    void record(std::string_view letters, const Origin& origin, std::span<const kmer::Hit> hits,
                std::uint32_t missing, unsigned worker) {
        for (const kmer::Hit& hit : hits) {
            missing -= hit.kmers;
            hit.nodes().for_each_within(tile_nodes, [&](Range nodes) {
                seen_.push(worker, {nodes.begin << 16 | nodes.size(), origin.label, origin.copies});
            });
        }
        if (missing == 0) return;
        for_each_missing(letters, hits, [&](std::string_view text, Uint128 kmer) {
            if (origin.copies >= min_counts_[origin.label])
                throw Error("{}: {} lacks the k-mer {}", where(*origin.batch, origin.line), name_, text);
            absent_.push(worker, {kmer, origin.label, origin.copies});
        });
    }

    template <class Visit>
    void for_each_missing(std::string_view letters, std::span<const kmer::Hit> hits, Visit visit) const {
        std::vector<kmer::Code> codes;
        kmer::encode(letters, codes);
        kmer::Bases bases;
        auto hit = hits.begin();
        kmer::for_each_stretch(codes, spec_.k, [&](std::size_t offset, std::span<const kmer::Code> stretch) {
            bases.assign(stretch);
            for (std::size_t at = 0; at + spec_.k <= stretch.size(); ++at) {
                if (hit != hits.end() && hit->position == offset + at) {
                    at += (hit++)->kmers - 1;
                } else {
                    visit(letters.substr(offset + at, spec_.k),
                          spec_.representative(bases.word<Uint128>(at, spec_.k)));
                }
            }
        });
    }

    /// The stretches of a tile that a label covers often enough, by their first nodes.
    [[nodiscard]] std::vector<Stretch> seen_enough(std::span<const Seen> all, Range tile) const {
        struct Change {
            Label label;
            std::uint32_t offset;
            std::int64_t copies;
        };
        std::vector<Change> changes;
        for (const Seen& seen : all) {
            const auto offset = static_cast<std::uint32_t>(seen.nodes().begin - tile.begin);
            changes.push_back({seen.label, offset, seen.copies});
            changes.push_back({seen.label, offset + static_cast<std::uint32_t>(seen.nodes().size()),
                               -std::int64_t{seen.copies}});
        }
        radix_sort(changes,
                   [](const Change& change) { return std::uint64_t{change.label} << 32 | change.offset; });
        std::vector<Stretch> stretches;
        std::uint64_t depth = 0;
        for (std::size_t i = 0; i + 1 < changes.size(); ++i) {
            depth += changes[i].copies;
            const Range nodes{tile.begin + changes[i].offset, tile.begin + changes[i + 1].offset};
            if (depth >= min_counts_[changes[i].label] && !nodes.empty())
                stretches.push_back(
                    {changes[i].label, nodes,
                     static_cast<counts::Count>(std::min<std::uint64_t>(depth, counts::most_count))});
        }
        radix_sort(stretches, [](const Stretch& stretch) { return stretch.nodes.begin; });
        return stretches;
    }

    void expect_counts(std::span<const Stretch> stretches, const kmer::Graph& graph,
                       const counts::Counts& stored) const {
        const counts::Tolerance tolerance{file_.layers().count_error};
        counts::CountCursor cursor(stored);
        for (const Stretch& stretch : stretches) {
            cursor.for_each(stretch.label, stretch.nodes, [&](Range nodes, counts::Count count) {
                if (count >= tolerance.least_for(stretch.count) && count <= tolerance.most_for(stretch.count))
                    return;
                throw Error(
                    "{} has the count {} for the k-mer {} in '{}', but the inputs have {} (are they all "
                    "given, and once?)",
                    name_, count, kmer::PathCursor(graph).spell(nodes.block(0, 1)), names_[stretch.label],
                    stretch.count);
            });
        }
    }

    /// One node of `stretches` whose row lacks the label. `needed_until` is where each label's last stretch
    /// ends.
    [[nodiscard]] static std::optional<Stretch> first_lacking(std::span<const Stretch> stretches,
                                                              index::RowCursor& rows,
                                                              std::vector<kmer::NodeId>& needed_until) {
        while (rows.next()) {
            const Range part = rows.nodes();
            for (const Label label : rows.changes()) {
                if (part.begin < needed_until[label]) return Stretch{label, part.block(0, 1)};
            }
            for (; !stretches.empty() && stretches.front().nodes.begin < part.end;
                 stretches = stretches.subspan(1)) {
                const auto [label, nodes, count] = stretches.front();
                if (!rows.labels().contains(label)) return Stretch{label, nodes.block(0, 1)};
                needed_until[label] = nodes.end;
            }
        }
        return std::nullopt;
    }

    Job& job_;
    const io::IndexFile& file_;
    const CheckPlan& plan_;
    const std::string& name_;
    std::span<const std::string> names_;
    std::unordered_map<std::string_view, Label> labels_;
    kmer::KmerSpec spec_;
    std::vector<std::uint16_t> min_counts_;
    const io::Inputs& inputs_;
    Shuffle<Seen> seen_;
    Shuffle<Absent> absent_;
};

}  // namespace

void compare_with_inputs(Job& job, const io::IndexFile& file, const CheckPlan& plan,
                         std::span<const std::string> names, std::span<const kmer::Tally> tallies,
                         const io::Inputs& inputs) {
    Comparison comparison(job, file, plan, names, inputs);
    comparison.look_up_inputs();
    comparison.expect_absent_ones_to_be_rare();
    const std::vector<std::uint64_t> counts = comparison.count_pairs();
    for (std::size_t label = 0; label < counts.size(); ++label) {
        if (counts[label] == tallies[label].kmers) continue;
        throw Error("{} has {} k-mers of '{}', but the inputs have {} (are they all given?)",
                    file.store().path(), io::show_count(tallies[label].kmers), names[label],
                    io::show_count(counts[label]));
    }
}

}  // namespace chromawalk::mpi
