#include "chromawalk/mpi/index/build/graph/path_ranking.hpp"

#include <algorithm>
#include <deque>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

#include "chromawalk/core/hash.hpp"
#include "chromawalk/core/numbering.hpp"
#include "chromawalk/mpi/shuffle/slices.hpp"
#include "chromawalk/mpi/shuffle/spill_buffer.hpp"

namespace chromawalk::mpi {
namespace {

Stretch reversed(Stretch stretch) {
    stretch.leader_at = (stretch.length - stretch.leader_at) & bits::low_mask(63);
    stretch.is_reversed ^= 1;
    return stretch;
}

Stretch joined(const Stretch& first, const Stretch& second) {
    const bool second_leads = second.rank() < first.rank();
    Stretch both = second_leads ? second : first;
    both.leader_at = (both.leader_at + (second_leads ? first.length : 0)) & bits::low_mask(63);
    both.length = first.length + second.length;
    return both;
}

/// Tells the end `to` that it takes over its neighbour.
struct Absorption {
    End to;
    End from;
    End new_neighbour;
    Stretch stretch;  // read from `from` on

    [[nodiscard]] std::uint64_t key() const { return block_of(to); }
};

/// The last element left of a path, whose nodes still count from 0.
struct WholePath {
    Placement place;
    std::uint64_t leader_hash;
    std::uint32_t leader_order;
    std::uint32_t round;

    static constexpr std::uint64_t keys = std::uint64_t{1} << 63;

    [[nodiscard]] std::uint64_t key() const { return std::uint64_t{leader_order} << 31 | leader_hash >> 33; }
};

/// One that waits where it was found, until it is known how the paths spread over their keys.
struct WaitingPath {
    WholePath path;

    [[nodiscard]] std::uint64_t key() const { return path.place.key(); }
};

/// The places of the paths that one round found. They wait on the rank that numbered them until the round is
/// undone: a shuffle for each round would hold a page open for each round and rank.
class EndedPaths {
public:
    explicit EndedPaths(PagePool& pool) : bytes_(pool) {}

    /// Any thread may add.
    void add(std::span<const Placement> places) {
        const std::scoped_lock lock(mutex_);
        bytes_.append(std::as_bytes(places));
    }

    void push_to(Job& job, Shuffle<Placement>& out) const {
        constexpr std::uint64_t task_places = 4096;
        const Range all{0, bytes_.size() / sizeof(Placement)};
        job.workers.for_each(divide_up(all.size(), task_places), [&](std::size_t task, unsigned worker) {
            const Range own = all.block(task, task_places);
            std::vector<Placement> places(own.size());
            bytes_.read(own.begin * sizeof(Placement), std::as_writable_bytes(std::span(places)));
            for (const Placement& place : places) out.push(worker, place);
        });
    }

private:
    std::mutex mutex_;
    SpillBuffer bytes_;
};

/// What one round of contraction leaves: for the next, and for undoing it.
struct Round {
    Round(Job& job, const Sharding& sharding, std::uint32_t index)
        : number(index),
          survivors(job, sharding),
          links(job, sharding),
          absorptions(job, sharding),
          ended(job.pages) {}

    std::uint32_t number;
    Shuffle<Element> survivors;
    Shuffle<Link> links;
    Shuffle<Absorption> absorptions;
    EndedPaths ended;
};

template <class T>
Numbering<End> number_fragments(const std::vector<T>& records, End T::*end) {
    Numbering<End> numbers(records.size());
    for (const T& record : records) numbers.insert(start_of(record.*end));
    return numbers;
}

WholePath as_path(const Element& element, bool is_cycle, std::uint32_t round) {
    const unsigned side = element.stretch.is_reversed;
    const Stretch stretch = side == 0 ? element.stretch : reversed(element.stretch);
    const Placement place{element.start | side,
                          {0, stretch.length + (is_cycle ? 0 : 1)},
                          is_cycle ? stretch.length - stretch.leader_at : 0,
                          stretch.length};
    return {place, stretch.leader_hash, stretch.leader_order, round};
}

void contract(const Element& element, unsigned worker, Round& out, Shuffle<WaitingPath>& paths) {
    const auto [left, right] = element.neighbours;
    const bool is_cycle = start_of(left) == element.start;
    if (is_cycle || (left == no_end && right == no_end))
        return paths.push(worker, {as_path(element, is_cycle, out.number)});

    const std::uint64_t salt = mix(std::uint64_t{out.number});
    const auto priority = [salt](End end) { return end == no_end ? no_end : mix(start_of(end) ^ salt); };
    if (priority(element.start) > std::min(priority(left), priority(right)))
        return out.survivors.push(worker, element);

    if (left == no_end)
        return out.absorptions.push(worker, {right, element.start | 1, no_end, reversed(element.stretch)});
    out.absorptions.push(worker, {left, element.start, right, element.stretch});
    if (right != no_end) out.links.push(worker, {right, left});
}

/// Applies the links and absorptions of the round before, and contracts.
void run_round(Job& job, Shuffle<Element>& elements, Shuffle<Link>& links, Shuffle<Absorption>& absorptions,
               Round& out, Shuffle<WaitingPath>& paths) {
    Slices(job, {&elements, &links, &absorptions})
        .consume({&elements, &links}, [&](const Slice& slice, unsigned worker) {
            std::vector<Element> all = elements.read(slice);
            const Numbering<End> numbers = number_fragments(all, &Element::start);
            for (const Link& link : links.read(slice))
                all[numbers.find(start_of(link.end))].neighbours[side_of(link.end)] = link.neighbour;
            for (const Absorption& other : absorptions.read(slice)) {
                Element& element = all[numbers.find(start_of(other.to))];
                element.neighbours[side_of(other.to)] = other.new_neighbour;
                element.stretch = side_of(other.to) == 1 ? joined(element.stretch, other.stretch)
                                                         : joined(reversed(other.stretch), element.stretch);
            }
            for (const Element& element : all) contract(element, worker, out, paths);
        });
}

/// Each placed element gives back what it absorbed.
void undo_round(Job& job, Shuffle<Placement>& placed, Shuffle<Absorption>& absorptions,
                Shuffle<Placement>& out) {
    Slices(job, {&placed, &absorptions}).consume([&](const Slice& slice, unsigned worker) {
        std::vector<Placement> all = placed.read(slice);
        const Numbering<End> numbers = number_fragments(all, &Placement::left_end);
        for (const Absorption& other : absorptions.read(slice)) {
            Placement& place = all[numbers.find(start_of(other.to))];
            const std::uint64_t length = other.stretch.length;
            place.length -= length;
            if (other.to == place.left_end) {
                out.push(worker, {other.from ^ 1, place.path, place.offset, length});
                place.offset += length;
            } else {
                out.push(worker, {other.from, place.path, place.offset + place.length, length});
            }
        }
        for (const Placement& place : all) out.push(worker, place);
    });
}

std::unique_ptr<Shuffle<WholePath>> shuffle_by_leader(Job& job, Shuffle<WaitingPath>& waiting) {
    const Slices slices(job, {&waiting});
    std::vector<std::vector<std::uint64_t>> drawn(job.workers.count());
    slices.for_each([&](const Slice& slice, unsigned worker) {
        SystematicSampler sampler(job, waiting.total(), slice.keys.begin);
        for (const auto& [path] : waiting.read(slice)) {
            if (sampler.draws(1) > 0) drawn[worker].push_back(path.key());
        }
    });
    auto paths = std::make_unique<Shuffle<WholePath>>(
        job, Sharding(job, WholePath::keys, waiting.total_bytes(), gather_sample(job, drawn)));
    slices.consume([&](const Slice& slice, unsigned worker) {
        for (const auto& [path] : waiting.read(slice)) paths->push(worker, path);
    });
    return paths;
}

/// Gives the paths their nodes, and hands each back to the round that found it. Returns the number of nodes.
std::uint64_t number_paths(Job& job, Shuffle<WholePath>& paths, kmer::NodeId first_node,
                           std::deque<Round>& rounds) {
    const Slices slices(job, {&paths});
    const std::vector<std::uint64_t> before = slices.sums_before([&](const Slice& slice) {
        std::uint64_t nodes = 0;
        for (const WholePath& path : paths.read(slice)) nodes += path.place.path.size();
        return nodes;
    });
    slices.consume([&](const Slice& slice, unsigned) {
        std::vector<WholePath> all = paths.read(slice);
        std::ranges::sort(all, {}, [](const WholePath& path) {
            return Uint128{path.leader_order} << 64 | path.leader_hash;
        });
        kmer::NodeId node = first_node + before[slice.index];
        std::vector<std::vector<Placement>> of_round(rounds.size());
        for (WholePath& path : all) {
            path.place.path = {node, node + path.place.path.size()};
            node = path.place.path.end;
            of_round[path.round].push_back(path.place);
        }
        for (Round& round : rounds) round.ended.add(of_round[round.number]);
    });
    return before.back();
}

}  // namespace

PlacedPaths place_on_paths(Job& job, std::uint64_t blocks, Shuffle<Element>& elements, Shuffle<Link>& links,
                           kmer::NodeId first_node) {
    elements.deliver();
    Shuffle<WaitingPath> paths(job, Sharding(job, blocks, elements.total_bytes() / 4));
    std::deque<Round> rounds;
    const auto add_round = [&](const Shuffle<Element>& in) -> Round& {
        return rounds.emplace_back(job, Sharding(job, blocks, 2 * in.total_bytes()), rounds.size());
    };
    Shuffle<Absorption> none(job, elements.sharding());
    run_round(job, elements, links, none, add_round(elements), paths);
    for (;;) {
        Round& latest = rounds.back();
        latest.survivors.deliver();
        if (latest.survivors.total() == 0) break;
        run_round(job, latest.survivors, latest.links, latest.absorptions, add_round(latest.survivors),
                  paths);
    }

    const std::uint64_t nodes = number_paths(job, *shuffle_by_leader(job, paths), first_node, rounds);

    auto placed = std::make_unique<Shuffle<Placement>>(job, rounds.back().absorptions.sharding());
    for (; !rounds.empty(); rounds.pop_back()) {
        auto all = std::make_unique<Shuffle<Placement>>(
            job, rounds.size() == 1 ? elements.sharding() : rounds[rounds.size() - 2].absorptions.sharding());
        undo_round(job, *placed, rounds.back().absorptions, *all);
        rounds.back().ended.push_to(job, *all);
        placed = std::move(all);
    }
    return {std::move(placed), nodes};
}

}  // namespace chromawalk::mpi
