#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/compaction/super_kmers.hpp"
#include "chromawalk/core/numbering.hpp"

namespace chromawalk::compaction {

/// The distinct k-mers of one group, how they meet at its junctions, and the union of the labels of each.
///
/// Only junctions are hashed. A junction has eight *ports*: for the k-mers that enter it, and then for those
/// that leave it, each by the letter that the junction lacks. A *side* is twice a k-mer's index, plus 1 for
/// its end. Each row that arrives splits the classes of k-mers that have agreed so far, so a union is formed
/// once for a class and not for each k-mer.
template <class Word>
class GroupKmers {
public:
    static constexpr std::uint32_t none = Numbering<Word>::absent;

    /// It views the least count of each label.
    GroupKmers(kmer::KmerSpec spec, std::span<const std::uint16_t> min_counts);

    /// Starts again. With `keep_counts`, it remembers the counts that stay too low, for pass_on().
    void reset(std::size_t expected_kmers, bool keep_counts);

    /// The counted runs of one label must come together. A run's words must stay until the next reset().
    void add(LabelledRun run);

    /// About the memory that it will have taken after finish().
    [[nodiscard]] std::uint64_t bytes() const;

    /// Forms the unions. What follows needs that.
    void finish();

    /// Gives each k-mer as a run of its own to a smaller group for each of its junctions here: one that is
    /// named by a hash of the whole junction.
    void pass_on(const TakeSuperKmer& take);

    [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(vertices_.size()); }
    [[nodiscard]] std::uint32_t junction_count() const { return junctions_.size(); }
    [[nodiscard]] Word kmer(std::uint32_t index) const { return vertices_[index].kmer; }

    /// The indices of the k-mers that have labels.
    [[nodiscard]] std::span<const std::uint32_t> labelled() const { return labelled_; }
    [[nodiscard]] bool has_labels(std::uint32_t index) const { return vertices_[index].set != 0; }
    [[nodiscard]] annotation::LabelSet labels(std::uint32_t index) const {
        return sets_[vertices_[index].set];
    }

    /// True only if the labels are equal, and for most k-mers whose labels are.
    [[nodiscard]] bool in_one_class(std::uint32_t a, std::uint32_t b) const {
        return vertices_[a].set == vertices_[b].set;
    }

    /// Eight times the junction's number, plus the port; `none` if the junction is in another group.
    /// Both sides of a palindrome have one port, which leads to its start.
    [[nodiscard]] std::uint32_t port_of(std::uint32_t side) const {
        return vertices_[side / 2].ports[side % 2];
    }
    [[nodiscard]] std::uint32_t side_at(std::uint32_t port) const { return sides_[port / 8][port % 8]; }

    /// The side of the k-mer that follows `side` with `letter`, or `none`.
    [[nodiscard]] std::uint32_t follower(std::uint32_t side, unsigned letter) const;

private:
    struct Vertex {
        Word kmer;  // on the strand on which it came first
        std::array<std::uint32_t, 2> ports;
        std::uint32_t set;  // its class
        std::uint32_t count;
        annotation::Label counted;
    };

    /// The labels of `parent` and of one source. Class 0 has none.
    struct Class {
        std::uint32_t parent;
        std::uint32_t source;
        std::uint32_t latest_child;
        std::uint32_t most_words;
    };

    struct LowCount {
        std::uint32_t index;
        annotation::Label label;
        std::uint32_t count;
    };

    /// A junction's port for entering and for leaving by A. Other letters change the low two bits.
    struct Ports {
        std::uint32_t in;
        std::uint32_t out;
    };

    [[nodiscard, gnu::always_inline]] inline Ports find_junction(Word forward, Word reverse);
    void find_kmers(LabelledRun run, std::uint32_t* indices);
    void count(std::span<const std::uint32_t> indices, annotation::Label label, std::uint32_t times);
    void keep_low_count(std::uint32_t index);
    void refine(Vertex& vertex);
    [[nodiscard]] annotation::LabelSet unite(std::uint32_t set);

    kmer::KmerSpec spec_;
    std::span<const std::uint16_t> min_counts_;
    bool keep_counts_ = false;
    Numbering<Word> junctions_;
    std::vector<std::array<std::uint32_t, 8>> sides_;  // of each junction
    std::vector<Vertex> vertices_;
    std::vector<std::uint32_t> labelled_;
    std::vector<LowCount> low_counts_;
    std::vector<annotation::LabelSet> sources_;
    std::vector<Class> classes_;
    std::vector<annotation::LabelSet> sets_;  // of the classes that have k-mers
    std::uint64_t source_words_ = 0;
    std::uint64_t union_words_ = 0;
    annotation::LabelSets storage_;
    annotation::MutableLabelSet union_;
};

}  // namespace chromawalk::compaction
