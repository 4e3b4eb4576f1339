#include "chromawalk/mpi/index/locate/match_lines.hpp"

#include <cassert>
#include <functional>
#include <utility>

#include "chromawalk/core/coordinates/align.hpp"
#include "chromawalk/core/coordinates/duplicates.hpp"
#include "chromawalk/core/coordinates/exact_matches.hpp"
#include "chromawalk/core/coordinates/spell.hpp"
#include "chromawalk/core/radix_sort.hpp"

namespace chromawalk::mpi {

void MatchLines::start(const Pair& pair) {
    if (std::exchange(read_, pair.read) != pair.read)
        paf_.set_read(reads_.names[pair.read - reads_.first], letters_of(pair).size());
    paf_.set_record(records_.name_of(pair.record.number), pair.record.positions.size(),
                    context_.labels[pair.record.label]);
}

void MatchLines::add_chains(const Pair& pair, std::span<const coordinates::Match> matches) {
    std::vector<coordinates::Chain> chains = coordinates::find_chains(
        matches, static_cast<std::uint32_t>(letters_of(pair).size()), pair.record.positions.size());
    waiting_.push_back({pair, std::move(chains)});
    for (const coordinates::Chain& chain : waiting_.back().chains) waiting_letters_ += chain.window.size();
    if (waiting_letters_ >= context_.spelled_letters) align_waiting();
}

// The targets are fetched in lots of a bounded size, which may end within the chains of a pair.
void MatchLines::align_waiting() {
    std::vector<Range> windows;
    for (const Chained& one : waiting_) {
        const std::uint64_t start = one.pair.record.positions.begin;
        for (const coordinates::Chain& chain : one.chains)
            windows.push_back({start + chain.window.begin, start + chain.window.end});
    }
    std::span<const Range> unspelled = windows;
    std::string lot;
    std::string_view targets;
    for (const Chained& one : waiting_) {
        std::vector<coordinates::Alignment> alignments;
        for (const coordinates::Chain& chain : one.chains) {
            if (targets.empty()) {
                std::size_t count = 0;
                for (std::uint64_t letters = 0;
                     count < unspelled.size() && letters < context_.spelled_letters;)
                    letters += unspelled[count++].size();
                targets = lot =
                    coordinates::spell(context_.coordinates, context_.graph, unspelled.first(count));
                unspelled = unspelled.subspan(count);
            }
            alignments.push_back(
                coordinates::align(letters_of(one.pair), chain, targets.substr(0, chain.window.size())));
            targets.remove_prefix(chain.window.size());
        }
        coordinates::remove_duplicates(alignments);
        start(one.pair);
        for (const coordinates::Alignment& alignment : alignments) {
            paf_.write(alignment, text_);
            if (ended_) ended_(one.pair.read, alignment.matches);
        }
    }
    waiting_.clear();
    waiting_letters_ = 0;
}

void MatchLines::write(std::vector<RecordMatch> found) {
    radix_sort(found, std::mem_fn(&RecordMatch::key));
    const std::uint64_t record_count = context_.coordinates.record_count();
    std::vector<coordinates::Match> matches;
    for (auto next = found.begin(); next != found.end(); matches.clear()) {
        const std::uint64_t key = next->pair;
        for (; next != found.end() && next->pair == key; ++next) matches.push_back(next->match);
        coordinates::make_maximal(matches, context_.graph.spec.k);
        const Pair pair{key / record_count, records_[key % record_count]};
        assert(pair.read - reads_.first < reads_.names.size());
        if (context_.aligns) {
            add_chains(pair, matches);
            continue;
        }
        start(pair);
        for (const coordinates::Match& match : matches) {
            paf_.write(match, text_);
            if (ended_) ended_(pair.read, match.length);
        }
    }
    align_waiting();
}

}  // namespace chromawalk::mpi
