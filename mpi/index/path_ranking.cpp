#include "chromawalk/mpi/index/path_ranking.hpp"

#include <array>
#include <deque>
#include <memory>
#include <vector>

#include "chromawalk/core/hash.hpp"
#include "chromawalk/core/numbering.hpp"
#include "chromawalk/mpi/shuffle/slices.hpp"

namespace chromawalk::mpi {
namespace {

using kmer::End;
using kmer::side_of;
using kmer::start_of;

constexpr End no_end = ~End{0};

/// A fragment that is still in its path.
struct Element {
    End start;
    std::array<End, 2> neighbours;
    std::array<std::uint64_t, 2>
        gaps;  // the k-mers spliced out between it and each neighbour, or the path's end
    std::uint64_t kmers;

    [[nodiscard]] std::uint64_t key() const { return kmer::group_of(start); }
};

/// Tells the end `to` that its neighbour has left the path.
struct Splice {
    End to;
    End from;
    End new_neighbour;
    std::uint64_t new_gap;
    std::uint64_t old_gap : 56;
    std::uint64_t kmers : 8;

    [[nodiscard]] std::uint64_t key() const { return kmer::group_of(to); }
};

Placement placement(End left_end, Range path, std::uint64_t offset, std::uint64_t kmers) {
    constexpr std::uint64_t offset_mask = bits::low_mask(56);
    return {left_end, path, offset & offset_mask, kmers & 0xff};
}

/// What one round of contraction leaves: for the next, and for undoing it.
struct Round {
    Round(Job& job, const Sharding& sharding)
        : survivors(job, sharding), splices(job, sharding), lasts(job, sharding) {}

    Shuffle<Element> survivors;
    Shuffle<Splice> splices;
    Shuffle<Placement> lasts;  // of their paths, whose nodes still count from 0
};

template <class T, class EndOf>
Numbering<End> number_fragments(const std::vector<T>& records, EndOf end_of) {
    Numbering<End> numbers(records.size());
    for (const T& record : records) numbers.insert(start_of(record.*end_of));
    return numbers;
}

void contract(const Element& element, std::uint64_t round, unsigned worker, Round& out) {
    const auto [left, right] = element.neighbours;
    const std::uint64_t span = element.gaps[0] + element.kmers + element.gaps[1];
    if (left == no_end && right == no_end) {
        out.lasts.push(worker, placement(element.start, {0, span}, element.gaps[0], element.kmers));
        return;
    }
    if (start_of(left) == element.start) {  // a cycle, so both gaps are the same stretch
        out.lasts.push(worker, placement(element.start, {0, span - element.gaps[0]}, 0, element.kmers));
        return;
    }
    const std::uint64_t salt = mix(round);
    const auto priority = [salt](End end) { return end == no_end ? no_end : mix(start_of(end) ^ salt); };
    if (priority(element.start) > std::min(priority(left), priority(right))) {
        out.survivors.push(worker, element);
        return;
    }
    for (const unsigned side : {0U, 1U}) {
        if (element.neighbours[side] == no_end) continue;
        constexpr std::uint64_t gap_mask = bits::low_mask(56);
        out.splices.push(worker,
                         {element.neighbours[side], element.start | side, element.neighbours[1 - side], span,
                          element.gaps[side] & gap_mask, element.kmers & 0xff});
    }
}

void contract_first(Job& job, Shuffle<kmer::Fragment>& fragments, Shuffle<kmer::Link>& links, Round& out) {
    Slices(job, {&fragments, &links}).consume({&links}, [&](const Slice& slice, unsigned worker) {
        std::vector<Element> elements;
        for (const kmer::Fragment& fragment : fragments.read(slice)) {
            elements.push_back({fragment.start, {no_end, no_end}, {0, 0}, fragment.kmers});
        }
        const Numbering<End> numbers = number_fragments(elements, &Element::start);
        for (const kmer::Link& link : links.read(slice)) {
            elements[numbers.find(start_of(link.from))].neighbours[side_of(link.from)] = link.to;
        }
        for (const Element& element : elements) contract(element, 0, worker, out);
    });
}

void contract_next(Job& job, Round& in, std::uint64_t round, Round& out) {
    Slices(job, {&in.survivors, &in.splices})
        .consume({&in.survivors}, [&](const Slice& slice, unsigned worker) {
            std::vector<Element> elements = in.survivors.read(slice);
            const Numbering<End> numbers = number_fragments(elements, &Element::start);
            for (const Splice& splice : in.splices.read(slice)) {
                Element& element = elements[numbers.find(start_of(splice.to))];
                element.neighbours[side_of(splice.to)] = splice.new_neighbour;
                element.gaps[side_of(splice.to)] = splice.new_gap;
            }
            for (const Element& element : elements) contract(element, round, worker, out);
        });
}

/// A fragment is placed by the one before it. Only the first of a path has none, and is placed by the one
/// after.
void undo_splices(Job& job, Shuffle<Placement>& placed, Shuffle<Splice>& splices, Shuffle<Placement>& out) {
    Slices(job, {&placed, &splices}).consume([&](const Slice& slice, unsigned worker) {
        const std::vector<Placement> known = placed.read(slice);
        const Numbering<End> numbers = number_fragments(known, &Placement::left_end);
        for (const Placement& one : known) out.push(worker, one);
        for (const Splice& splice : splices.read(slice)) {
            const Placement& near = known[numbers.find(start_of(splice.to))];
            if (splice.to != near.left_end) {
                out.push(worker, placement(splice.from, near.path, near.offset + near.kmers + splice.old_gap,
                                           splice.kmers));
            } else if (splice.new_neighbour == no_end) {
                out.push(worker, placement(splice.from ^ 1, near.path,
                                           near.offset - splice.old_gap - splice.kmers, splice.kmers));
            }
        }
    });
}

/// Gives the paths that ended in one round their nodes, from `next_node` on. Returns the first node after
/// them.
kmer::NodeId number_paths(Job& job, Shuffle<Placement>& lasts, kmer::NodeId next_node,
                          Shuffle<Placement>& out) {
    const Slices slices(job, {&lasts});
    if (lasts.total() == 0) return next_node;
    const std::vector<std::uint64_t> before = slices.sums_before([&](const Slice& slice) {
        std::uint64_t nodes = 0;
        for (const Placement& last : lasts.read(slice)) nodes += last.path.size();
        return nodes;
    });
    slices.consume([&](const Slice& slice, unsigned worker) {
        std::vector<Placement> all = lasts.read(slice);
        std::ranges::sort(all, {}, &Placement::left_end);
        kmer::NodeId node = next_node + before[slice.index];
        for (Placement& last : all) {
            last.path = {node, node + last.path.size()};
            node = last.path.end;
            out.push(worker, last);
        }
    });
    return next_node + before.back();
}

}  // namespace

Shuffle<Placement> place_on_paths(Job& job, Shuffle<kmer::Fragment>& fragments, Shuffle<kmer::Link>& links,
                                  kmer::NodeId first_node) {
    std::deque<Round> rounds;
    const auto add_round = [&](std::uint64_t elements) -> Round& {
        return rounds.emplace_back(job, Sharding(job, kmer::group_count, elements * 2 * sizeof(Element)));
    };
    fragments.deliver();
    contract_first(job, fragments, links, add_round(fragments.total()));
    for (;;) {
        Round& last = rounds.back();
        last.lasts.deliver();
        last.survivors.deliver();
        if (last.survivors.total() == 0) break;
        const std::uint64_t round = rounds.size();
        contract_next(job, last, round, add_round(last.survivors.total()));
    }

    auto placed = std::make_unique<Shuffle<Placement>>(job, rounds.back().splices.sharding());
    for (kmer::NodeId next_node = first_node; !rounds.empty(); rounds.pop_back()) {
        auto all = std::make_unique<Shuffle<Placement>>(
            job, rounds.size() > 1 ? rounds[rounds.size() - 2].splices.sharding() : fragments.sharding());
        undo_splices(job, *placed, rounds.back().splices, *all);
        next_node = number_paths(job, rounds.back().lasts, next_node, *all);
        placed = std::move(all);
    }
    return std::move(*placed);
}

}  // namespace chromawalk::mpi
