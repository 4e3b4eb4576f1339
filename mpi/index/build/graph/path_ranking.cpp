#include "chromawalk/mpi/index/build/graph/path_ranking.hpp"

#include <algorithm>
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

/// The last fragment left of a path, whose nodes still count from 0.
struct Last {
    Placement place;
    std::uint64_t round;

    [[nodiscard]] std::uint64_t key() const { return place.key(); }
};

/// What one round of contraction leaves: for the next, and for undoing it.
struct Round {
    Round(Job& job, const Sharding& sharding, std::uint64_t index, Shuffle<Last>& of_all_rounds)
        : number(index),
          survivors(job, sharding),
          splices(job, sharding),
          ended(job, Sharding(job, kmer::group_count, 0)),
          lasts(of_all_rounds) {}

    std::uint64_t number;
    Shuffle<Element> survivors;
    Shuffle<Splice> splices;
    Shuffle<Placement> ended;  // its `lasts`, once their paths have nodes
    Shuffle<Last>& lasts;
};

template <class T, class EndOf>
Numbering<End> number_fragments(const std::vector<T>& records, EndOf end_of) {
    Numbering<End> numbers(records.size());
    for (const T& record : records) numbers.insert(start_of(record.*end_of));
    return numbers;
}

void contract(const Element& element, unsigned worker, Round& out) {
    const auto [left, right] = element.neighbours;
    const std::uint64_t span = element.gaps[0] + element.kmers + element.gaps[1];
    if (left == no_end && right == no_end) {
        out.lasts.push(worker,
                       {placement(element.start, {0, span}, element.gaps[0], element.kmers), out.number});
        return;
    }
    if (start_of(left) == element.start) {  // a cycle, so both gaps are the same stretch
        out.lasts.push(worker,
                       {placement(element.start, {0, span - element.gaps[0]}, 0, element.kmers), out.number});
        return;
    }
    const std::uint64_t salt = mix(out.number);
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
        for (const Element& element : elements) contract(element, worker, out);
    });
}

void contract_next(Job& job, Round& in, Round& out) {
    Slices(job, {&in.survivors, &in.splices})
        .consume({&in.survivors}, [&](const Slice& slice, unsigned worker) {
            std::vector<Element> elements = in.survivors.read(slice);
            const Numbering<End> numbers = number_fragments(elements, &Element::start);
            for (const Splice& splice : in.splices.read(slice)) {
                Element& element = elements[numbers.find(start_of(splice.to))];
                element.neighbours[side_of(splice.to)] = splice.new_neighbour;
                element.gaps[side_of(splice.to)] = splice.new_gap;
            }
            for (const Element& element : elements) contract(element, worker, out);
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

/// Gives the paths their nodes, and hands each last fragment back to its round.
/// Paths follow the hash order of their groups. By length, the rows of a conserved core would crowd one rank.
void number_paths(Job& job, Shuffle<Last>& lasts, kmer::NodeId first_node, std::deque<Round>& rounds) {
    const Slices slices(job, {&lasts});
    const std::vector<std::uint64_t> before = slices.sums_before([&](const Slice& slice) {
        std::uint64_t nodes = 0;
        for (const Last& last : lasts.read(slice)) nodes += last.place.path.size();
        return nodes;
    });
    slices.consume([&](const Slice& slice, unsigned worker) {
        std::vector<Last> all = lasts.read(slice);
        std::ranges::sort(all, {}, [](const Last& last) { return last.place.left_end; });
        kmer::NodeId node = first_node + before[slice.index];
        for (auto& [place, round] : all) {
            place.path = {node, node + place.path.size()};
            node = place.path.end;
            rounds[round].ended.push(worker, place);
        }
    });
}

}  // namespace

Shuffle<Placement> place_on_paths(Job& job, Shuffle<kmer::Fragment>& fragments, Shuffle<kmer::Link>& links,
                                  kmer::NodeId first_node) {
    fragments.deliver();
    Shuffle<Last> lasts(job, Sharding(job, kmer::group_count, fragments.total_bytes() / 4));
    std::deque<Round> rounds;
    const auto add_round = [&](std::uint64_t elements) -> Round& {
        const Sharding sharding(job, kmer::group_count, elements * 2 * sizeof(Element));
        return rounds.emplace_back(job, sharding, rounds.size(), lasts);
    };
    contract_first(job, fragments, links, add_round(fragments.total()));
    for (;;) {
        Round& latest = rounds.back();
        latest.survivors.deliver();
        if (latest.survivors.total() == 0) break;
        contract_next(job, latest, add_round(latest.survivors.total()));
    }

    number_paths(job, lasts, first_node, rounds);
    auto placed = std::make_unique<Shuffle<Placement>>(job, rounds.back().splices.sharding());
    for (; !rounds.empty(); rounds.pop_back()) {
        Round& round = rounds.back();
        auto all = std::make_unique<Shuffle<Placement>>(
            job, round.number == 0 ? fragments.sharding() : rounds[round.number - 1].splices.sharding());
        undo_splices(job, *placed, round.splices, *all);
        Slices(job, {&round.ended}).consume([&](const Slice& slice, unsigned worker) {
            for (const Placement& place : round.ended.read(slice)) all->push(worker, place);
        });
        placed = std::move(all);
    }
    return std::move(*placed);
}

}  // namespace chromawalk::mpi
