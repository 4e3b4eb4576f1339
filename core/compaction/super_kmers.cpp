#include "chromawalk/core/compaction/super_kmers.hpp"

#include <algorithm>
#include <utility>

#include "chromawalk/core/kmer/minimizers.hpp"

namespace chromawalk::compaction {
namespace {

constexpr std::uint64_t window_size = 1U << 11;  // its minimizers stay in the first-level cache

/// A bijection, so that groups differ wherever minimizers do. It spreads the small numbers that minimizers
/// are.
Group group_of(std::uint32_t minimizer) {
    const std::uint32_t spread = minimizer * 0x9e3779b1U;
    return (spread ^ spread >> 16) * 0x85ebca6bU;
}

}  // namespace

// Shorter minimizers give longer super-k-mers; 11 bases still give groups that fit a core's cache.
SuperKmerSplitter::SuperKmerSplitter(unsigned k, annotation::Label labels, TakeSuperKmer take)
    : k_(k),
      m_(std::min(k - 1, std::clamp(k / 2, 7U, 11U))),
      take_(std::move(take)),
      labels_(labels),
      changes_(labels),
      run_{RunWriter(k)},
      counted_{RunWriter(k)} {}

void SuperKmerSplitter::assign(kmer::Bases text) {
    assert(run_.writer.kmers() == 0);
    text_ = std::move(text);
    window_ = {};
    run_.end = 0;
}

void SuperKmerSplitter::find_minimizers(std::uint64_t junction) {
    window_.begin = junction / window_size * window_size;
    window_.end = window_.begin + window_size;
    const std::uint64_t end = std::min(window_.end + LabelledRun::max_kmers + k_, text_.size());
    kmer::order_mmers(text_.slice({window_.begin, end}), m_, minimizers_);
    kmer::sliding_minimum(minimizers_, k_ - m_);
}

// K-mer i lies between junctions i and i + 1. A run that enters its group starts with the k-mer before its
// end.
void SuperKmerSplitter::start(Run& run, annotation::LabelSet labels, bool enters) {
    run.writer.add_row(labels);
    run.enters = enters;
    if (enters) run.writer.lengthen_row(1);
    if (!window_.contains(run.end)) find_minimizers(run.end);
    const std::span<const std::uint32_t> ahead = std::span(minimizers_).subspan(run.end - window_.begin);
    const std::size_t most = std::min<std::size_t>(ahead.size(), LabelledRun::max_kmers + 2);
    std::size_t equal = 1;
    while (equal < most && ahead[equal] == ahead[0]) ++equal;
    run.group = group_of(ahead[0]);
    run.border = run.end + equal - 1;
}

void SuperKmerSplitter::finish(Run& run, bool leaves, std::uint16_t count) {
    RunBases bases;
    const std::uint64_t first = run.end - run.writer.kmers();
    for (unsigned at = 0; at < run.writer.kmers() + k_ - 1; at += 32)
        bases.words[at / 32] = text_.forward(first + at);
    take_(run.group, run.writer.finish(bases, {run.enters, leaves}, count));
}

template <class Labels>
void SuperKmerSplitter::extend(Run& run, std::uint64_t end, std::uint16_t count, Labels labels) {
    while (run.end < end) {
        if (run.writer.kmers() == 0) start(run, labels(), false);
        const std::uint64_t stop =
            std::min({end, run.border + 1, run.end + LabelledRun::max_kmers - run.writer.kmers()});
        run.writer.lengthen_row(static_cast<unsigned>(stop - run.end));
        run.end = stop;
        if (stop == run.border + 1) {
            finish(run, true, count);
            start(run, labels(), true);
        } else if (run.writer.kmers() == LabelledRun::max_kmers) {
            finish(run, false, count);
        }
    }
}

void SuperKmerSplitter::extend_to(std::uint64_t end) {
    if (end == run_.end) return;
    if (labels_.empty()) return skip_to(end);
    annotation::LabelSet labels;  // listed at most once, and only if it is needed
    const auto list_labels = [&] { return labels.empty() ? labels = labels_.view() : labels; };
    if (run_.writer.kmers() > 0 && !changes_.empty()) {
        if (changes_.size() < labels_.size()) {
            run_.writer.add_change(changes_.view());
        } else {
            run_.writer.add_row(list_labels());
        }
    }
    changes_.clear();
    extend(run_, end, 0, list_labels);
}

void SuperKmerSplitter::skip_to(std::uint64_t position) {
    if (run_.writer.kmers() > 0) finish(run_, false, 0);
    run_.end = position;
}

void SuperKmerSplitter::add_counted(Range kmers, annotation::Label label, std::uint16_t count) {
    counted_.end = kmers.begin;
    extend(counted_, kmers.end, count, [&] { return annotation::LabelSet({&label, 1}, 1); });
    if (counted_.writer.kmers() > 0) finish(counted_, false, count);
}

}  // namespace chromawalk::compaction
