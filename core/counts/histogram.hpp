#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace chromawalk::counts {

/// How many k-mers have each count: those of a read in one label, or all of a sample.
class Histogram {
public:
    struct Bin {
        std::uint64_t count;
        std::uint64_t kmers;
    };

    void add(Bin bin) {
        bins_.push_back(bin);
        if (bins_.size() >= 2 * united_ + 1024) unite();
    }

    void clear() {
        bins_.clear();
        united_ = 0;
    }

    /// One for each count that occurs, ascending.
    [[nodiscard]] std::span<const Bin> bins() {
        unite();
        return bins_;
    }

    /// Of the counts of all k-mers.
    [[nodiscard]] std::uint64_t sum() const;

    /// The lower one; 0 without k-mers.
    [[nodiscard]] std::uint64_t median();

private:
    void unite();

    std::vector<Bin> bins_;
    std::size_t united_ = 0;  // the bins after the last unite()
};

}  // namespace chromawalk::counts
