#include "chromawalk/core/compaction/group_kmers.hpp"

#include <algorithm>
#include <utility>

#include "chromawalk/core/hash.hpp"

namespace chromawalk::compaction {

using annotation::LabelSet;

template <class Word>
GroupKmers<Word>::GroupKmers(kmer::KmerSpec spec, std::span<const std::uint16_t> min_counts)
    : spec_(spec),
      min_counts_(min_counts),
      storage_(static_cast<annotation::Label>(min_counts.size())),
      union_(storage_.label_count()) {}

template <class Word>
void GroupKmers<Word>::reset(std::size_t expected_kmers, bool keep_counts) {
    keep_counts_ = keep_counts;
    junctions_.reset(std::min<std::size_t>(expected_kmers, 1U << 13));
    sides_.clear();
    vertices_.clear();
    labelled_.clear();
    low_counts_.clear();
    sources_.assign(1, {});
    classes_.assign(1, {});
    source_words_ = union_words_ = 0;
    storage_.clear();
}

// On the other strand, entering by a letter is leaving by its complement. At a hairpin, where the junction is
// its own reverse complement, all k-mers enter, and so all paths end.
template <class Word>
inline auto GroupKmers<Word>::find_junction(Word forward, Word reverse) -> Ports {
    const bool flip = spec_.canonical && reverse < forward;
    const bool hairpin = spec_.canonical && reverse == forward;
    const std::uint32_t number = junctions_.insert(flip ? reverse : forward);
    if (number == sides_.size()) sides_.push_back({none, none, none, none, none, none, none, none});
    return {8 * number + (flip ? 7 : 0), 8 * number + (flip || hairpin ? 3 : 4)};
}

template <class Word>
void GroupKmers<Word>::find_kmers(LabelledRun run, std::uint32_t* indices) {
    const unsigned length = spec_.k - 1;
    const Word mask = (Word{1} << (2 * length)) - 1;
    const RunBases bases = run.bases();
    Word forward = bases.word<Word>(0, length);
    Word reverse = kmer::reverse_complement(forward, length);
    std::uint32_t out = run.is_open(0) ? none : find_junction(forward, reverse).out;
    const unsigned kmers = run.kmers();
    const unsigned closed = kmers - (run.is_open(1) ? 1 : 0);
    for (unsigned i = 0; i < kmers; ++i) {
        const unsigned last = bases[i + length];
        const Word kmer = forward | Word{last} << (2 * length);
        forward = kmer >> 2;
        reverse = (reverse << 2 | (last ^ 3)) & mask;
        std::array ports{out == none ? none : out ^ last, none};
        if (i < closed) {
            const Ports next = find_junction(forward, reverse);
            ports[1] = next.in ^ static_cast<unsigned>(kmer & 3);
            out = next.out;
        }
        const std::uint32_t known = side_at(std::min(ports[0], ports[1]));
        indices[i] = known == none ? size() : known / 2;
        if (known != none) continue;
        if (ports[1] != none) sides_[ports[1] / 8][ports[1] % 8] = 2 * size() + 1;
        if (ports[0] != none) sides_[ports[0] / 8][ports[0] % 8] = 2 * size();
        vertices_.push_back({kmer, ports, 0, 0, 0});
    }
}

/// Adds the latest source to a k-mer's labels.
template <class Word>
inline void GroupKmers<Word>::refine(Vertex& vertex) {
    const auto source = static_cast<std::uint32_t>(sources_.size() - 1);
    const Class parent = classes_[vertex.set];
    if (vertex.set == 0) labelled_.push_back(static_cast<std::uint32_t>(&vertex - vertices_.data()));
    if (parent.source == source) return;
    if (classes_[parent.latest_child].source != source) {
        classes_[vertex.set].latest_child = static_cast<std::uint32_t>(classes_.size());
        const auto words = static_cast<std::uint32_t>(
            std::min<std::uint64_t>(parent.most_words + sources_.back().words().size(),
                                    annotation::bitmap_words(storage_.label_count())));
        classes_.push_back({vertex.set, source, 0, words});
        if (vertex.set != 0) union_words_ += words;
    }
    vertex.set = classes_[vertex.set].latest_child;
}

template <class Word>
inline void GroupKmers<Word>::keep_low_count(std::uint32_t index) {
    const Vertex& vertex = vertices_[index];
    if (vertex.count > 0 && vertex.count < min_counts_[vertex.counted])
        low_counts_.push_back({index, vertex.counted, vertex.count});
}

template <class Word>
void GroupKmers<Word>::count(std::span<const std::uint32_t> indices, annotation::Label label,
                             std::uint32_t times) {
    const std::uint32_t enough = min_counts_[label];
    for (const std::uint32_t index : indices) {
        Vertex& vertex = vertices_[index];
        if (keep_counts_ && vertex.counted != label) keep_low_count(index);
        const std::uint32_t before = vertex.counted == label ? vertex.count : 0;
        vertex.counted = label;
        vertex.count = std::min(before + times, enough);
        if (vertex.count < enough || before == enough) continue;
        if (sources_.back().size() != 1 || sources_.back().front() != label)
            sources_.push_back(storage_.add(std::span(&label, 1)));
        refine(vertex);
    }
}

template <class Word>
void GroupKmers<Word>::add(LabelledRun run) {
    std::array<std::uint32_t, LabelledRun::max_kmers> indices;
    find_kmers(run, indices.data());
    if (run.count() > 0)
        return count(std::span(indices).first(run.kmers()), run.counted_label(), run.count());
    const std::uint32_t* next = indices.data();
    run.for_each_row(storage_, [&](unsigned kmers, LabelSet labels) {
        sources_.push_back(labels);
        source_words_ += labels.words().size();
        for (; kmers > 0; --kmers) refine(vertices_[*next++]);
    });
}

template <class Word>
std::uint64_t GroupKmers<Word>::bytes() const {
    constexpr std::uint64_t slack = 2;  // of growing vectors
    constexpr std::uint64_t per_kmer =
        sizeof(Vertex) + sizeof(Word) + 64;  // with its junction's ports and slots
    constexpr std::uint64_t per_class = sizeof(Class) + 2 * sizeof(LabelSet);
    constexpr std::uint64_t per_word = 5;  // of labels, in chunks that are not full
    const std::uint64_t unions = std::min(
        union_words_, labelled_.size() * std::uint64_t{annotation::bitmap_words(storage_.label_count())});
    return slack * (per_kmer * size() + per_class * classes_.size() + sizeof(LowCount) * low_counts_.size()) +
           per_word * (source_words_ + unions);
}

// One source mostly has nearly all labels, and is just copied around the others.
template <class Word>
LabelSet GroupKmers<Word>::unite(std::uint32_t set) {
    LabelSet largest = sources_[classes_[set].source];
    set = classes_[set].parent;
    if (set == 0) return largest;
    if (classes_[set].parent == 0) return storage_.add_union(largest, sources_[classes_[set].source]);
    union_.clear();
    for (; set != 0; set = classes_[set].parent) {
        LabelSet source = sources_[classes_[set].source];
        if (source.size() > largest.size()) std::swap(source, largest);
        union_.insert(source);
    }
    return storage_.add_union(largest, union_.view());
}

template <class Word>
void GroupKmers<Word>::finish() {
    sets_.assign(classes_.size(), {});
    for (const std::uint32_t index : labelled_) {
        const std::uint32_t set = vertices_[index].set;
        if (sets_[set].empty()) sets_[set] = unite(set);
    }
}

template <class Word>
void GroupKmers<Word>::pass_on(const TakeSuperKmer& take) {
    const kmer::KmerSpec junction_spec{spec_.k - 1, spec_.canonical};
    RunWriter writer(spec_.k);
    const auto send = [&](std::uint32_t index, LabelSet set, std::uint32_t times) {
        const Vertex& vertex = vertices_[index];
        const auto group_of = [&](Word junction) {
            return static_cast<Group>(mix(junction_spec.representative(junction)));
        };
        const std::array groups{group_of(vertex.kmer & ((Word{1} << (2 * junction_spec.k)) - 1)),
                                group_of(vertex.kmer >> 2)};
        const bool together = groups[0] == groups[1] && vertex.ports[0] != none && vertex.ports[1] != none;
        for (unsigned end = 0; end < (together ? 1 : 2); ++end) {
            if (vertex.ports[end] == none) continue;
            writer.add_row(set);
            writer.lengthen_row(1);
            take(groups[end], writer.finish(RunBases::of(vertex.kmer), {end == 1, end == 0 && !together},
                                            static_cast<std::uint16_t>(times)));
        }
    };
    for (const std::uint32_t index : labelled_) send(index, labels(index), 0);
    if (!keep_counts_) return;
    for (std::uint32_t index = 0; index < size(); ++index) keep_low_count(index);
    for (const LowCount& low : low_counts_) send(low.index, LabelSet({&low.label, 1}, 1), low.count);
}

template <class Word>
std::uint32_t GroupKmers<Word>::follower(std::uint32_t side, unsigned letter) const {
    const std::uint32_t port = port_of(side);
    const Word junction = junctions_.key(port / 8);
    const bool hairpin = spec_.canonical && junction == kmer::reverse_complement(junction, spec_.k - 1);
    const std::uint32_t next = sides_[port / 8][port % 8 >= 4 || hairpin ? 3 - letter : 4 + letter];
    return next != none && has_labels(next / 2) ? next : none;
}

template class GroupKmers<std::uint64_t>;
template class GroupKmers<Uint128>;

}  // namespace chromawalk::compaction
