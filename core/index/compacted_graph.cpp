#include "chromawalk/core/index/compacted_graph.hpp"

#include <algorithm>
#include <span>
#include <string_view>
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

/// Calls `visit(position, junction)` for each (k-1)-mer of `letters`.
template <class Visit>
void for_each_junction(std::string_view letters, kmer::KmerSpec spec, Visit visit) {
    const unsigned length = spec.k - 1;
    std::vector<kmer::Code> codes;
    kmer::encode(letters, codes);
    kmer::Bases bases;
    bases.assign(codes);
    for (std::size_t at = 0; at + length <= letters.size(); ++at) {
        const auto forward = bases.word<Uint128>(at, length);
        const Uint128 reverse = spec.canonical ? kmer::reverse_complement(forward, length) : ~Uint128{0};
        visit(at, Junction{std::min(forward, reverse), reverse < forward, reverse == forward});
    }
}

std::string reverse_complement(std::string_view letters) {
    std::string other(letters.rbegin(), letters.rend());
    for (char& letter : other) letter = "TGCA"[(letter >> 1 ^ letter >> 2) & 3];
    return other;
}

/// The sequences, cut wherever the graph might branch, and then glued where it does not.
class Compaction {
public:
    /// No k-mer may be twice in `sequences`.
    Compaction(const std::vector<std::string>& sequences, kmer::KmerSpec spec) : spec_(spec) {
        cut(sequences);
        std::ranges::sort(ends_, {},
                          [](const End& end) { return std::tuple(end.junction, !end.enters, end.side); });
        partners_.assign(2 * pieces_.size(), none);
        for (auto begin = ends_.begin(), end = begin; begin != ends_.end(); begin = end) {
            end = std::find_if(begin, ends_.end(),
                               [&](const End& one) { return one.junction != begin->junction; });
            connect({begin, end});
        }
    }

    CompactedGraph glue() {
        places_.assign(2 * pieces_.size(), none);
        for (Side side = 0; side < places_.size(); side += spec_.canonical ? 1 : 2) {
            if (partners_[side] == none && places_[side] == none) walk(side);
        }
        for (Side side = 0; side < places_.size(); side += 2) {
            if (places_[side] != none) continue;
            overlaps_.emplace_back(partners_[side], side);  // a cycle, which is opened here
            partners_[std::exchange(partners_[side], none)] = none;
            walk(side);
        }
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

    /// A junction that stands just once inside a sequence has one way in and one way out. Two bits per hash
    /// value find the others; a false alarm only makes a cut that is glued again.
    void cut(const std::vector<std::string>& sequences) {
        std::uint64_t slots = 64;
        for (const std::string& sequence : sequences) slots += 16 * sequence.size();
        bits::BitString seen(2 * slots);
        const auto slot_of = [&](const Junction& junction) {
            return 2 * scale(mix(junction.representative), slots);
        };
        for (const std::string& sequence : sequences) {
            for_each_junction(sequence, spec_, [&](std::size_t, const Junction& junction) {
                const std::uint64_t slot = slot_of(junction);
                seen.set(seen[slot] ? slot + 1 : slot);
            });
        }
        for (const std::string_view sequence : sequences) {
            const std::size_t last = sequence.size() - (spec_.k - 1);
            std::size_t begin = 0;
            for_each_junction(sequence, spec_, [&](std::size_t at, const Junction& junction) {
                if (at > 0 && at < last && !junction.hairpin && !seen[slot_of(junction) + 1]) return;
                if (at > 0) {
                    ends_.push_back({junction.representative, 2 * pieces_.size() + 1, !junction.reversed,
                                     junction.hairpin});
                    pieces_.push_back(sequence.substr(begin, at - begin + spec_.k - 1));
                }
                if (at < last)
                    ends_.push_back(
                        {junction.representative, 2 * pieces_.size(), junction.reversed, junction.hairpin});
                begin = at;
            });
        }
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
        const Side unitig = 2 * graph_.unitigs.size();
        std::string& letters = graph_.unitigs.emplace_back();
        for (; side != none; side = partners_[side ^ 1]) {
            const std::string_view piece = pieces_[side / 2];
            letters.append(side % 2 == 0 ? std::string(piece) : reverse_complement(piece),
                           letters.empty() ? 0 : spec_.k - 1);
            places_[side] = unitig;
            places_[side ^ 1] = unitig + 1;
        }
    }

    kmer::KmerSpec spec_;
    std::vector<std::string_view> pieces_;
    std::vector<End> ends_;
    std::vector<Side> partners_;                   // across junctions that do not branch
    std::vector<std::pair<Side, Side>> overlaps_;  // across the others: out by the first, in by the second
    std::vector<Side> places_;                     // the side of its unitig that each side faces
    CompactedGraph graph_;
};

}  // namespace

CompactedGraph compact(const Index& index, std::optional<annotation::Label> label) {
    std::vector<std::string> sequences;
    index.for_each_sequence(label, [&](std::string sequence) { sequences.push_back(std::move(sequence)); });
    return Compaction(sequences, index.graph.paths.spec()).glue();
}

}  // namespace chromawalk::index
