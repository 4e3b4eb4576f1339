#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/annotation/mutable_label_set.hpp"
#include "chromawalk/core/cache_line.hpp"
#include "chromawalk/core/range.hpp"

namespace chromawalk::cohort {

/// A presence pattern over samples in a fixed order: the ascending positions at which a sample differs from
/// the one before it. Where relatives stand side by side they are few, however common the sequence is.
///
/// A pattern and its complement have the same flips, and the same test. Flips stand for the one that the
/// first sample has: up to a constant, x = [i < flips[0]] - [i < flips[1]] + [i < flips[2]] - ...
using Flips = std::span<const std::uint32_t>;

/// Follows the rows of a cursor from its first on, at a cost for each label that changes. One thread's.
class alignas(unshared) PatternTracker {
public:
    /// `samples` are distinct ones of the `labels`.
    PatternTracker(std::span<const annotation::Label> samples, annotation::Label labels);

    [[nodiscard]] static std::uint64_t bytes_for(annotation::Label labels) {
        return 32 * std::uint64_t{labels};
    }

    void follow(std::span<const annotation::Label> changes, const annotation::MutableLabelSet& labels);

    /// The samples that have the row.
    [[nodiscard]] std::uint32_t carriers() const { return carriers_; }
    [[nodiscard]] bool varies() const { return carriers_ != 0 && carriers_ != steps_.size(); }
    [[nodiscard]] bool is_complement() const { return !starts_present_; }

    /// Tells the flips from all others.
    [[nodiscard]] Uint128 hash() const { return hash_; }

    /// Valid until the next call.
    [[nodiscard]] Flips flips();

private:
    static constexpr std::uint32_t no_sample = ~0U;

    std::vector<std::uint32_t> positions_;  // by label
    std::vector<Uint128> steps_;            // by position: what its change does to the hash
    annotation::MutableLabelSet flips_;
    std::vector<std::uint32_t> list_;
    Uint128 hash_ = 0;
    std::uint32_t carriers_ = 0;
    bool starts_present_ = false;
};

}  // namespace chromawalk::cohort
