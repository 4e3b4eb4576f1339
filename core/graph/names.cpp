#include "chromawalk/core/graph/names.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "chromawalk/core/cache_line.hpp"
#include "chromawalk/core/error.hpp"
#include "chromawalk/core/hash.hpp"

namespace chromawalk::graph {
namespace {

constexpr std::size_t inline_bytes = 8;
constexpr std::uint64_t low_byte = 0xff;
constexpr std::size_t lookups_at_once = 32;

bool is_crowded(std::uint64_t names, std::size_t slots) {
    return names > slots / 3 * 2;
}

/// A short name is its own key, so finding it touches one slot and no text. The key of a long name is a hash
/// with a zero low byte, which no first letter is.
std::uint64_t key_of(std::string_view name) {
    if (name.size() > inline_bytes) return (hash_text(name) & ~low_byte) | (low_byte + 1);
    std::uint64_t key = 0;
    for (std::size_t i = name.size(); i-- > 0;) key = key << 8 | static_cast<unsigned char>(name[i]);
    return key;
}

}  // namespace

std::optional<Names> Names::of_packed(std::string packed) {
    if (!packed.empty() && packed.back() != '\0') return std::nullopt;
    const std::uint64_t count = std::ranges::count(packed, '\0');
    if (count > most) refuse_more();
    Names names;
    names.text_ = std::move(packed);
    names.starts_.reserve(count + 1);
    for_each_packed(names.text_, [&](std::string_view name) {
        names.starts_.push_back(names.starts_.back() + name.size() + 1);
    });
    std::size_t slots = names.slots_.size();
    while (is_crowded(count, slots)) slots *= 2;
    names.slots_.resize(slots);

    std::array<std::uint64_t, lookups_at_once> keys{};
    for (std::uint64_t first = 0; first < count; first += keys.size()) {
        const std::size_t batch = std::min(keys.size(), count - first);
        for (std::size_t i = 0; i < batch; ++i) {
            keys[i] = key_of(names[static_cast<std::uint32_t>(first + i)]);
            prefetch_line<Intent::write>(&names.slots_[names.home_of(keys[i])]);
        }
        for (std::size_t i = 0; i < batch; ++i) {
            const auto number = static_cast<std::uint32_t>(first + i);
            Slot& slot = names.slots_[names.slot_of(keys[i], names[number])];
            if (slot.number != absent) return std::nullopt;
            slot = {keys[i], number};
        }
    }
    return names;
}

void Names::refuse_more() {
    throw Error("there are more than {} distinct names", most);
}

std::size_t Names::home_of(std::uint64_t key) const {
    return scale(mix(key), slots_.size());
}

std::size_t Names::first_with(std::uint64_t key) const {
    std::size_t at = home_of(key);
    while (slots_[at].number != absent && slots_[at].key != key) at = (at + 1) & (slots_.size() - 1);
    return at;
}

std::size_t Names::slot_of(std::uint64_t key, std::string_view name) const {
    for (std::size_t at = home_of(key);; at = (at + 1) & (slots_.size() - 1)) {
        const Slot slot = slots_[at];
        if (slot.number == absent) return at;
        if (slot.key == key && (name.size() <= inline_bytes || (*this)[slot.number] == name)) return at;
    }
}

std::uint32_t Names::insert(std::string_view name) {
    const std::uint64_t key = key_of(name);
    Slot& slot = slots_[slot_of(key, name)];
    if (slot.number != absent) return slot.number;
    if (size() == most) refuse_more();
    slot = {key, size()};
    text_.append(name).push_back('\0');
    starts_.push_back(text_.size());
    if (is_crowded(size(), slots_.size())) grow();
    return size() - 1;
}

std::vector<std::uint32_t> Names::insert_packed(std::string_view packed) {
    std::vector<std::uint32_t> numbers;
    for_each_packed(packed, [&](std::string_view name) { numbers.push_back(insert(name)); });
    return numbers;
}

std::uint32_t Names::find(std::string_view name) const {
    return slots_[slot_of(key_of(name), name)].number;
}

std::vector<std::uint32_t> Names::find_all(std::span<const std::string_view> names) const {
    std::vector<std::uint32_t> numbers(names.size());
    std::array<std::uint64_t, lookups_at_once> keys{};
    for (std::size_t first = 0; first < names.size(); first += keys.size()) {
        const std::size_t count = std::min(keys.size(), names.size() - first);
        for (std::size_t i = 0; i < count; ++i) {
            keys[i] = key_of(names[first + i]);
            prefetch_line(&slots_[home_of(keys[i])]);
        }
        // A long name is compared with the text of its likely match, which takes two more reads.
        const std::span<std::uint32_t> likely = std::span(numbers).subspan(first, count);
        for (std::size_t i = 0; i < count; ++i) {
            likely[i] = names[first + i].size() > inline_bytes ? slots_[first_with(keys[i])].number : absent;
            if (likely[i] != absent) prefetch_line(&starts_[likely[i]]);
        }
        for (const std::uint32_t number : likely) {
            if (number != absent) prefetch_line(&text_[starts_[number]]);
        }
        for (std::size_t i = 0; i < count; ++i) {
            numbers[first + i] = slots_[slot_of(keys[i], names[first + i])].number;
        }
    }
    return numbers;
}

void Names::grow() {
    for (const Slot slot : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
        if (slot.number == absent) continue;
        std::size_t at = home_of(slot.key);
        while (slots_[at].number != absent) at = (at + 1) & (slots_.size() - 1);
        slots_[at] = slot;
    }
}

std::string packed_numerals(Range numbers) {
    std::string packed;
    for (std::uint64_t number = numbers.begin; number < numbers.end; ++number)
        packed.append(std::to_string(number)).push_back('\0');
    return packed;
}

}  // namespace chromawalk::graph
