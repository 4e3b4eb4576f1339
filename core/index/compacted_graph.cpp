#include "chromawalk/core/index/compacted_graph.hpp"

#include <algorithm>
#include <deque>
#include <span>
#include <string>
#include <tuple>
#include <utility>

namespace chromawalk::index {
namespace {

/// Twice a piece's index, plus 1 for its end.
using Side = std::uint64_t;
constexpr Side none = ~Side{0};

/// A (k-1)-mer as it stands in a sequence.
struct Junction {
    Uint128 representative;
    bool reversed;
    bool hairpin;  // it is its own reverse complement
};

constexpr std::uint64_t bases_at_once = 1U << 16;

Junction junction_at(const kmer::Bases& bases, std::uint64_t at, kmer::KmerSpec spec) {
    const auto forward = bases.word<Uint128>(at, spec.k - 1);
    const Uint128 reverse = spec.canonical ? kmer::reverse_complement(forward, spec.k - 1) : ~Uint128{0};
    return {std::min(forward, reverse), reverse < forward, reverse == forward};
}

/// Calls `visit(position, whether it is inside its sequence, junction)` for each (k-1)-mer of `sequences`.
template <class Visit>
void for_each_junction(const kmer::Graph& graph, std::span<const Range> sequences, Visit visit) {
    const unsigned length = graph.spec.k - 1;
    for (const Range text : sequences) {
        const Range starts{text.begin, text.end - length + 1};
        for (std::uint64_t block = 0; block < divide_up(starts.size(), bases_at_once); ++block) {
            const Range some = starts.block(block, bases_at_once);
            const kmer::Bases bases = graph.bases({some.begin, some.end + length - 1});
            for (std::uint64_t at = some.begin; at < some.end; ++at)
                visit(at, at > starts.begin && at + 1 < starts.end,
                      junction_at(bases, at - some.begin, graph.spec));
        }
    }
}

/// The positions inside `sequences` at which the graph might branch, ascending. A junction that stands just
/// once has one way in and one way out. Two bits per hash value narrow down the others, for a share of the
/// hash values at a time.
std::vector<std::uint64_t> find_cuts(const kmer::Graph& graph, std::span<const Range> sequences,
                                     const CompactionBudget& budget) {
    struct Suspect {
        Uint128 junction;
        std::uint64_t position;
        bool is_inside;
    };
    constexpr std::uint64_t bytes_per_base = 8;
    std::uint64_t bases = 1;
    for (const Range text : sequences) bases += text.size();
    const std::uint64_t passes = divide_up(bytes_per_base * bases, budget.search_bytes);
    const std::uint64_t slots = divide_up(16 * bases, passes);

    std::vector<std::uint64_t> cuts;
    for (std::uint64_t first = 0; first < passes * slots; first += slots) {
        bits::BitString seen(2 * slots);
        const auto for_each_of_pass = [&](auto visit) {
            for_each_junction(
                graph, sequences, [&](std::uint64_t at, bool is_inside, const Junction& junction) {
                    const std::uint64_t slot = scale(mix(junction.representative), passes * slots) - first;
                    if (slot < slots) visit(2 * slot, at, is_inside, junction);
                });
        };
        for_each_of_pass([&](std::uint64_t bit, auto&&...) { seen.set(seen[bit] ? bit + 1 : bit); });
        std::deque<Suspect> suspects;
        for_each_of_pass([&](std::uint64_t bit, std::uint64_t at, bool is_inside, const Junction& junction) {
            if (junction.hairpin && is_inside) cuts.push_back(at);
            if (!junction.hairpin && seen[bit + 1])
                suspects.push_back({junction.representative, at, is_inside});
        });
        std::ranges::sort(suspects, {}, &Suspect::junction);
        for (std::size_t i = 0; i < suspects.size(); ++i) {
            const auto equals = [&](std::size_t j) {
                return j < suspects.size() && suspects[j].junction == suspects[i].junction;
            };
            if (suspects[i].is_inside && (equals(i - 1) || equals(i + 1)))
                cuts.push_back(suspects[i].position);
        }
        budget.require(CompactionBudget::bytes_per_piece *
                       (sequences.size() + cuts.size() * passes / (first / slots + 1)));
    }
    std::ranges::sort(cuts);
    return cuts;
}

/// The sequences, cut wherever the graph might branch, and then glued where it does not.
class Compaction {
public:
    /// No k-mer may be twice in `sequences`, which ascend.
    Compaction(const kmer::Graph& graph, std::span<const Range> sequences,
               std::span<const std::uint64_t> cuts)
        : spec_(graph.spec) {
        pieces_.reserve(sequences.size() + cuts.size());
        ends_.reserve(2 * pieces_.capacity());
        for (Range text : sequences) {
            // Sequences of one path overlap if they are under k - 1 nodes apart, but their cuts do not
            // mingle.
            for (; !cuts.empty() && cuts.front() + spec_.k - 1 < text.end;
                 text.begin = cuts.front(), cuts = cuts.subspan(1))
                add_piece(graph, {text.begin, cuts.front() + spec_.k - 1});
            add_piece(graph, text);
        }
        std::ranges::sort(ends_, {},
                          [](const End& end) { return std::tuple(end.junction, !end.enters, end.side); });
        partners_.assign(2 * pieces_.size(), none);
        for (auto begin = ends_.begin(), end = begin; begin != ends_.end(); begin = end) {
            end = std::find_if(begin, ends_.end(),
                               [&](const End& one) { return one.junction != begin->junction; });
            connect({begin, end});
        }
        ends_ = std::vector<End>();
    }

    CompactedGraph glue() {
        places_.assign(2 * pieces_.size(), none);
        graph_.pieces.reserve(pieces_.size());
        for (Side side = 0; side < places_.size(); side += spec_.canonical ? 1 : 2) {
            if (partners_[side] == none && places_[side] == none) walk(side);
        }
        for (Side side = 0; side < places_.size(); side += 2) {
            if (places_[side] != none) continue;
            overlaps_.emplace_back(partners_[side], side);  // a cycle, which is opened here
            partners_[std::exchange(partners_[side], none)] = none;
            walk(side);
        }
        graph_.links.reserve(overlaps_.size());
        for (const auto& [from, to] : overlaps_) {
            graph_.links.push_back(
                {places_[from] / 2, places_[from] % 2 == 0, places_[to] / 2, places_[to] % 2 == 1});
        }
        return std::move(graph_);
    }

private:
    struct End {
        Uint128 junction;
        Side side;
        bool enters;  // leaving the piece by this side reads the junction's representative
        bool hairpin;
    };

    void add_piece(const kmer::Graph& graph, Range text) {
        for (const bool is_end : {false, true}) {
            const std::uint64_t at = is_end ? text.end - (spec_.k - 1) : text.begin;
            const Junction junction = junction_at(graph.bases({at, at + spec_.k - 1}), 0, spec_);
            ends_.push_back({junction.representative, 2 * pieces_.size() + (is_end ? 1 : 0),
                             junction.reversed != is_end, junction.hairpin});
        }
        pieces_.push_back(text);
    }

    void connect(std::span<const End> ends) {
        if (ends.size() == 2 && !ends[0].hairpin && ends[0].enters && !ends[1].enters) {
            partners_[ends[0].side] = ends[1].side;
            partners_[ends[1].side] = ends[0].side;
            return;
        }
        for (std::size_t i = 0; i < ends.size(); ++i) {
            for (std::size_t j = i; j < ends.size(); ++j) {
                if (ends[i].hairpin || ends[i].enters != ends[j].enters)
                    overlaps_.emplace_back(ends[i].side, ends[j].side);
            }
        }
    }

    void walk(Side side) {
        const Side unitig = 2 * graph_.unitig_count();
        for (; side != none; side = partners_[side ^ 1]) {
            graph_.pieces.push_back({pieces_[side / 2], side % 2 == 1});
            places_[side] = unitig;
            places_[side ^ 1] = unitig + 1;
        }
        graph_.first_pieces.push_back(graph_.pieces.size());
    }

    kmer::KmerSpec spec_;
    std::vector<Range> pieces_;
    std::vector<End> ends_;
    std::vector<Side> partners_;                   // across junctions that do not branch
    std::vector<std::pair<Side, Side>> overlaps_;  // across the others: out by the first, in by the second
    std::vector<Side> places_;                     // the side of its unitig that each side faces
    CompactedGraph graph_;
};

}  // namespace

void CompactedGraph::spell(const kmer::Graph& graph, std::uint64_t unitig,
                           const std::function<void(std::string_view letters)>& take) const {
    for (std::uint64_t index = first_pieces[unitig]; index < first_pieces[unitig + 1]; ++index) {
        const auto [text, reverse] = pieces[index];
        const Range own{index == first_pieces[unitig] ? 0 : graph.spec.k - 1, text.size()};
        for (std::uint64_t block = 0; block < divide_up(own.size(), bases_at_once); ++block) {
            const Range some = own.block(block, bases_at_once);
            const std::uint64_t first = reverse ? text.end - some.end : text.begin + some.begin;
            std::string letters = graph.bases({first, first + some.size()}).letters({0, some.size()});
            if (reverse) {
                std::ranges::reverse(letters);
                for (char& letter : letters) letter = "TGCA"[kmer::code_of(letter)];
            }
            take(letters);
        }
    }
}

CompactedGraph compact(const Index& index, std::optional<annotation::Label> label,
                       const CompactionBudget& budget) {
    std::vector<Range> stretches;
    index.for_each_stretch(label, [&](Range nodes) {
        stretches.push_back(nodes);
        budget.require(2 * sizeof(Range) * stretches.size());
    });
    return compact(index.graph, std::move(stretches), budget);
}

CompactedGraph compact(const kmer::Graph& graph, std::vector<Range> stretches,
                       const CompactionBudget& budget) {
    kmer::PathCursor paths(graph);
    std::vector<Range> sequences = std::move(stretches);
    for (Range& range : sequences) {
        const std::uint64_t first = paths.position_of(range.begin);
        range = {first, first + range.size() + graph.spec.k - 1};
    }
    return Compaction(graph, sequences, find_cuts(graph, sequences, budget)).glue();
}

}  // namespace chromawalk::index
