#include "chromawalk/mpi/index/build/graph/fragments.hpp"

#include <algorithm>
#include <deque>
#include <stdexcept>
#include <utility>

#include "chromawalk/core/kmer/compactor.hpp"
#include "chromawalk/core/radix_sort.hpp"
#include "chromawalk/mpi/index/build/graph/label_registry.hpp"
#include "chromawalk/mpi/index/tallies.hpp"
#include "chromawalk/mpi/shuffle/slices.hpp"

namespace chromawalk::mpi {
namespace {

template <class Word>
using SuperKmers = Shuffle<kmer::SuperKmer<Word>>;

template <class Word>
using Borders = Shuffle<kmer::Border<Word>>;

template <class Word>
Labels partition(Job& job, const io::Inputs& inputs, const FragmentOptions& options,
                 SuperKmers<Word>& super_kmers) {
    struct alignas(64) Worker {
        kmer::SuperKmerSplitter<Word> splitter;
        std::vector<kmer::SuperKmer<Word>> found;
    };
    std::vector<Worker> workers(job.workers.count(), {{options.spec.k, options.min_count}, {}});
    const auto split = [&](const io::SequenceBatch& batch, unsigned worker) {
        Worker& own = workers[worker];
        batch.for_each([&](const io::SequenceBatch::Piece& piece, std::string_view letters) {
            own.found.clear();
            own.splitter.split(letters, piece.label, piece.copies, own.found);
            for (const kmer::SuperKmer<Word>& super_kmer : own.found) super_kmers.push(worker, super_kmer);
        });
    };
    LabelRegistry registry(job, inputs);
    const auto number = [&](std::string_view name, Origin origin) {
        return registry.provisional(name, origin);
    };
    read_inputs(job, inputs, options.spec, {number, split});
    return registry.resolve();
}

template <class Word>
void push_group(const kmer::Compactor<Word>& compactor, unsigned worker, std::vector<std::uint32_t>& words,
                Fragments& fragments, Borders<Word>& borders) {
    if (compactor.fragments().empty()) return;
    for (const kmer::Fragment& fragment : compactor.fragments()) fragments.pieces.push(worker, fragment);
    for (const kmer::Link& link : compactor.links()) fragments.links.push(worker, link);
    for (const kmer::Border<Word>& border : compactor.borders()) borders.push(worker, border);
    words.clear();
    for (const annotation::LabelSet set : compactor.label_sets()) {
        words.push_back(set.size());
        words.insert(words.end(), set.words().begin(), set.words().end());
    }
    fragments.label_sets.push(worker, {compactor.fragments().front().key(), 0, words});
}

template <class Word>
void compact(Job& job, SuperKmers<Word>& super_kmers, const Labels& labels, const FragmentOptions& options,
             Fragments& fragments, Borders<Word>& borders) {
    const auto label_count = static_cast<annotation::Label>(labels.names.size());
    std::deque<kmer::Compactor<Word>> compactors;
    for (unsigned i = 0; i < job.workers.count(); ++i)
        compactors.emplace_back(options.spec, label_count, options.min_count);

    Slices(job, {&super_kmers}, 6).consume([&](const Slice& slice, unsigned worker) {
        std::vector<kmer::SuperKmer<Word>> all = super_kmers.read(slice);
        for (kmer::SuperKmer<Word>& super_kmer : all)
            super_kmer.label = labels.of_provisional(super_kmer.label);
        radix_sort(all, [](const kmer::SuperKmer<Word>& one) { return one.key() << 32 | one.label; });
        std::vector<std::uint32_t> words;
        for (auto begin = all.begin(), end = begin; begin != all.end(); begin = end) {
            end = std::find_if(begin, all.end(), [&](const auto& one) { return one.group != begin->group; });
            compactors[worker].compact({begin, end});
            push_group(compactors[worker], worker, words, fragments, borders);
            if (!options.with_last_edges) continue;
            for (const kmer::LastEdge& edge : compactors[worker].last_edges())
                fragments.last_edges.push(worker, edge);
        }
    });

    std::vector<std::span<const kmer::Tally>> tallies;
    for (const kmer::Compactor<Word>& compactor : compactors) {
        tallies.push_back(compactor.tallies());
        fragments.kmers += compactor.kmer_count();
    }
    fragments.kmers = job.cluster.sum(fragments.kmers);
    fragments.tallies = sum_tallies(job.cluster, tallies);
}

/// The two ends that report one k-mer become a link.
template <class Word>
void match_borders(Job& job, Borders<Word>& borders, Shuffle<kmer::Link>& links) {
    Slices(job, {&borders}).consume([&](const Slice& slice, unsigned worker) {
        const std::vector<kmer::Border<Word>> all = borders.read(slice);
        Numbering<Word> kmers(all.size() / 2);
        std::vector<kmer::End> first_ends;
        for (const kmer::Border<Word>& border : all) {
            const std::uint32_t number = kmers.insert(border.kmer);
            if (number == first_ends.size()) {
                first_ends.push_back(border.end);
            } else {
                links.push(worker, {first_ends[number], border.end});
                links.push(worker, {border.end, first_ends[number]});
            }
        }
        if (2 * first_ends.size() != all.size())
            throw std::logic_error("a k-mer between two groups is in just one");
    });
}

template <class Word>
Fragments find_with(Job& job, const io::Inputs& inputs, const FragmentOptions& options) {
    std::uint64_t input_bytes = 0;
    for (const io::Input& input : inputs.files) input_bytes += input.bytes;
    SuperKmers<Word> super_kmers(job,
                                 Sharding(job, kmer::group_count, 6 * input_bytes));  // if it is compressed
    Labels labels = partition(job, inputs, options, super_kmers);
    super_kmers.deliver();

    Fragments fragments(job, Sharding(job, kmer::group_count, 3 * super_kmers.total_bytes()));
    Borders<Word> borders(job, Sharding(job, kmer::group_count, super_kmers.total_bytes()));
    compact(job, super_kmers, labels, options, fragments, borders);
    match_borders(job, borders, fragments.links);
    fragments.names = std::move(labels.names);
    return fragments;
}

}  // namespace

Fragments find_fragments(Job& job, const io::Inputs& inputs, const FragmentOptions& options) {
    return options.spec.with_word([&]<class Word>(Word) { return find_with<Word>(job, inputs, options); });
}

}  // namespace chromawalk::mpi
