#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>
#include <vector>

namespace chromawalk {

/// Numbers integer keys 0, 1, 2, ... in order of first sight: a hash map whose values live in plain arrays.
template <class Key>
class Numbering {
public:
    static constexpr std::uint32_t absent = std::numeric_limits<std::uint32_t>::max();

    explicit Numbering(std::size_t expected = 0) { reset(expected); }

    /// Forgets all keys, in time proportional to `expected`. More keys than expected may follow.
    void reset(std::size_t expected) {
        keys_.clear();
        make_slots(expected);
    }

    /// The key's number, which equals the former size() if the key is new.
    std::uint32_t insert(Key key) {
        std::uint32_t& slot = slots_[slot_of(key)];
        if (slot != absent) return slot;
        const std::uint32_t number = slot = size();
        keys_.push_back(key);
        if (2 * keys_.size() > slots_.size()) grow();
        return number;
    }

    [[nodiscard]] std::uint32_t find(Key key) const { return slots_[slot_of(key)]; }
    [[nodiscard]] Key key(std::uint32_t number) const { return keys_[number]; }
    [[nodiscard]] const std::vector<Key>& keys() const { return keys_; }
    [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(keys_.size()); }

private:
    [[nodiscard]] std::size_t slot_of(Key key) const {
        constexpr std::uint64_t golden = 0x9e3779b97f4a7c15;
        auto folded = static_cast<std::uint64_t>(key);
        if constexpr (sizeof(Key) > 8) folded += golden * static_cast<std::uint64_t>(key >> 64);
        std::size_t slot = ((folded ^ (folded >> 29)) * golden) >> shift_;
        while (slots_[slot] != absent && keys_[slots_[slot]] != key) slot = (slot + 1) & (slots_.size() - 1);
        return slot;
    }

    void make_slots(std::size_t expected) {
        slots_.assign(std::bit_ceil(std::max<std::size_t>(4 * expected, 16)), absent);
        shift_ = 64 - std::countr_zero(slots_.size());
    }

    [[gnu::noinline]] void grow() {
        make_slots(keys_.size());
        for (std::uint32_t number = 0; number < size(); ++number) slots_[slot_of(keys_[number])] = number;
    }

    std::vector<Key> keys_;
    std::vector<std::uint32_t> slots_;
    int shift_ = 0;
};

}  // namespace chromawalk
