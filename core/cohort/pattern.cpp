#include "chromawalk/core/cohort/pattern.hpp"

#include "chromawalk/core/hash.hpp"

namespace chromawalk::cohort {

// Zobrist hashing: the XOR of a random number for each flip.
PatternTracker::PatternTracker(std::span<const annotation::Label> samples, annotation::Label labels)
    : positions_(labels, no_sample),
      steps_(samples.size()),
      flips_(static_cast<annotation::Label>(samples.size())) {
    for (std::uint32_t position = 0; position < samples.size(); ++position) {
        positions_[samples[position]] = position;
        if (position == 0) continue;
        steps_[position] = Uint128{mix(position, 1)} << 64 | mix(position, 2);
        steps_[position - 1] ^= steps_[position];
    }
}

void PatternTracker::follow(std::span<const annotation::Label> changes,
                            const annotation::MutableLabelSet& labels) {
    for (const annotation::Label label : changes) {
        const std::uint32_t position = positions_[label];
        if (position == no_sample) continue;
        carriers_ += 2 * static_cast<std::uint32_t>(labels.contains(label)) - 1;
        hash_ ^= steps_[position];
        if (position + 1 < steps_.size()) flips_.flip(position + 1);
        if (position > 0) {
            flips_.flip(position);
        } else {
            starts_present_ = !starts_present_;
        }
    }
}

Flips PatternTracker::flips() {
    const annotation::LabelSet set = flips_.view();
    if (!set.is_bitmap()) return set.words();
    list_.clear();
    set.for_each([&](std::uint32_t position) { list_.push_back(position); });
    return list_;
}

}  // namespace chromawalk::cohort
