#pragma once

#include <array>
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

    struct Summary {
        std::uint64_t sum;     // of the counts of all k-mers
        std::uint64_t median;  // the lower one; 0 without k-mers
    };

    void add(Bin bin) {
        if (bin.count >= small_.size()) [[unlikely]]
            return add_large(bin);
        small_[bin.count] += bin.kmers;
        is_used_[bin.count / 64] |= std::uint64_t{1} << bin.count % 64;
    }

    /// Empties it. Gives a bin for each count that was added, ascending, which are valid until the next call.
    [[nodiscard]] std::span<const Bin> take_bins();

    /// Empties it too.
    [[nodiscard]] Summary take_summary();

private:
    static constexpr unsigned small_counts = 512;

    void add_large(Bin bin);
    void unite_large();

    std::array<std::uint64_t, small_counts> small_{};  // the k-mers of each
    std::array<std::uint64_t, small_counts / 64> is_used_{};
    std::vector<Bin> large_;
    std::size_t united_ = 0;  // the large ones after the last unite_large()
    std::vector<Bin> taken_;
};

}  // namespace chromawalk::counts
