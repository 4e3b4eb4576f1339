#include "chromawalk/mpi/index/build/graph/node_order.hpp"

#include <algorithm>
#include <vector>

#include "chromawalk/core/numbering.hpp"
#include "chromawalk/mpi/index/build/graph/path_ranking.hpp"
#include "chromawalk/mpi/shuffle/slices.hpp"

namespace chromawalk::mpi {
namespace {

/// The label sets of the groups of a slice.
class GroupLabelSets {
public:
    GroupLabelSets(const ParcelShuffle& shuffle, const Slice& slice, annotation::Label labels)
        : parcels_(shuffle.read(slice)), groups_(parcels_.size()) {
        for (const Parcel& parcel : parcels_) {
            groups_.insert(parcel.key);
            firsts_.push_back(sets_.size());
            for (auto rest = parcel.words; !rest.empty();
                 rest = rest.subspan(1 + sets_.back().words().size())) {
                sets_.emplace_back(rest.subspan(1, std::min(rest.front(), annotation::bitmap_words(labels))),
                                   rest.front());
            }
        }
    }

    /// The row that starts at `node` with the labels of `fragment`.
    [[nodiscard]] Parcel row(kmer::NodeId node, const kmer::Fragment& fragment) const {
        const annotation::LabelSet set = sets_[firsts_[groups_.find(fragment.key())] + fragment.label_set];
        return {node, set.size(), set.words()};
    }

private:
    Parcels parcels_;
    Numbering<std::uint64_t> groups_;
    std::vector<std::size_t> firsts_;
    std::vector<annotation::LabelSet> sets_;
};

void push_fragment(const kmer::Fragment& fragment, const Placement& place, const GroupLabelSets& sets,
                   unsigned k, unsigned worker, NodeOrder& out) {
    const unsigned left = kmer::side_of(place.left_end);
    const kmer::NodeId node = place.path.begin + place.offset;
    const bool starts_path = place.offset == 0 && fragment.kmers > 0;
    if (starts_path) {
        const unsigned first = std::min(k - 1, 32U);
        out.path_starts.push(
            worker, {node, {fragment.read(k, left, 0, first), fragment.read(k, left, first, k - 1 - first)}});
    }
    if (fragment.kmers > 0) {
        constexpr std::uint64_t node_mask = bits::low_mask(58);
        out.last_bases.push(
            worker, {node & node_mask, fragment.kmers & 63U, fragment.read(k, left, k - 1, fragment.kmers)});
    }
    // A ghost alone may stand for the start of a row. Where a cycle was cut, it may also stand past an end.
    if (starts_path || (fragment.labels_change[left] && place.offset > 0 && node < place.path.end)) {
        out.rows.push(worker, sets.row(node, fragment));
    }
}

/// The node `offset` k-mers after the start of a fragment, which in a cycle may lie past an end of the path.
kmer::NodeId node_of(const Placement& place, std::int64_t offset) {
    const std::uint64_t from_left = kmer::side_of(place.left_end) == 0 ? offset : place.kmers - 1 - offset;
    return place.path.begin + (place.path.size() + place.offset + from_left) % place.path.size();
}

void number_along_paths(Job& job, Fragments& fragments, const io::IndexContent& content, NodeOrder& out) {
    Shuffle<Placement> placements = place_on_paths(job, fragments.pieces, fragments.links);
    const Slices slices(job, {&placements, &fragments.pieces, &fragments.label_sets, &fragments.last_edges},
                        3);
    slices.consume([&](const Slice& slice, unsigned worker) {
        const std::vector<Placement> places = placements.read(slice);
        Numbering<kmer::End> numbers(places.size());
        for (const Placement& place : places) numbers.insert(kmer::start_of(place.left_end));
        const auto place_of = [&](kmer::End end) -> const Placement& {
            return places[numbers.find(kmer::start_of(end))];
        };

        const GroupLabelSets sets(fragments.label_sets, slice, content.labels);
        for (const kmer::Fragment& fragment : fragments.pieces.read(slice)) {
            push_fragment(fragment, place_of(fragment.start), sets, content.spec.k, worker, out);
        }
        for (const kmer::LastEdge& edge : fragments.last_edges.read(slice)) {
            const Placement& from = place_of(edge.from);
            if (edge.from == from.left_end) continue;  // it leaves on the strand that is not stored
            const std::int64_t last =
                kmer::side_of(edge.from) == 1 ? static_cast<std::int64_t>(from.kmers) - 1 : 0;
            out.last_edges.push(worker, {node_of(from, last), node_of(place_of(edge.fragment), edge.offset)});
        }
    });
}

/// Each k-mer is a row, and after it starts an empty row that runs up to the next.
void number_by_bases(Job& job, Fragments& fragments, const io::IndexContent& content, NodeOrder& out) {
    const kmer::KmerSpec spec = content.spec;
    if (job.cluster.is_root()) out.rows.push(0, {0, 0, {}});
    Slices(job, {&fragments.pieces, &fragments.label_sets}).consume([&](const Slice& slice, unsigned worker) {
        const GroupLabelSets sets(fragments.label_sets, slice, content.labels);
        for (const kmer::Fragment& fragment : fragments.pieces.read(slice)) {
            for (unsigned at = 0; at < fragment.kmers; ++at) {
                const kmer::NodeId node = spec.representative(fragment.read(spec.k, 0, at, spec.k));
                out.rows.push(worker, sets.row(node, fragment));
                if (node + 1 < content.nodes()) out.rows.push(worker, {node + 1, 0, {}});
            }
        }
    });
}

}  // namespace

NodeOrder order_by_node(Job& job, Fragments fragments, const io::IndexContent& content) {
    fragments.pieces.deliver();
    fragments.label_sets.deliver();
    NodeOrder nodes(job, Sharding(job, content.nodes(), 2 * sizeof(LastBases) * fragments.pieces.total()),
                    Sharding(job, content.nodes(), 2 * fragments.label_sets.total_bytes()));
    if (content.complete) {
        number_by_bases(job, fragments, content, nodes);
    } else {
        number_along_paths(job, fragments, content, nodes);
    }
    return nodes;
}

}  // namespace chromawalk::mpi
