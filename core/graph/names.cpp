#include "chromawalk/core/graph/names.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "chromawalk/core/error.hpp"
#include "chromawalk/core/hash.hpp"

namespace chromawalk::graph {
namespace {

constexpr std::size_t inline_bytes = 8;
constexpr std::uint64_t low_byte = 0xff;

/// A short name is its own key, so finding it touches one slot and no text. The key of a long name is a hash
/// with a zero low byte, which no first letter is.
std::uint64_t key_of(std::string_view name) {
    if (name.size() > inline_bytes) return (hash_text(name) & ~low_byte) | (low_byte + 1);
    std::uint64_t key = 0;
    for (std::size_t i = name.size(); i-- > 0;) key = key << 8 | static_cast<unsigned char>(name[i]);
    return key;
}

}  // namespace

std::size_t Names::home_of(std::uint64_t key) const {
    return scale(mix(key), slots_.size());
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
    if (size() == absent - 1) throw Error("there are more than {} distinct names", size());
    slot = {key, size()};
    text_.append(name).push_back('\0');
    starts_.push_back(text_.size());
    if (size() > slots_.size() / 3 * 2) grow();
    return size() - 1;
}

std::vector<std::uint32_t> Names::insert_packed(std::string_view packed) {
    std::vector<std::uint32_t> numbers;
    for (std::size_t end = 0; (end = packed.find('\0')) != std::string_view::npos;) {
        numbers.push_back(insert(packed.substr(0, end)));
        packed.remove_prefix(end + 1);
    }
    return numbers;
}

std::uint32_t Names::find(std::string_view name) const {
    return slots_[slot_of(key_of(name), name)].number;
}

std::vector<std::uint32_t> Names::find_all(std::span<const std::string_view> names) const {
    std::vector<std::uint32_t> numbers(names.size());
    std::array<std::uint64_t, 32> keys{};
    for (std::size_t first = 0; first < names.size(); first += keys.size()) {
        const std::size_t count = std::min(keys.size(), names.size() - first);
        for (std::size_t i = 0; i < count; ++i) {
            keys[i] = key_of(names[first + i]);
            __builtin_prefetch(&slots_[home_of(keys[i])]);
        }
        for (std::size_t i = 0; i < count; ++i) {
            numbers[first + i] = slots_[slot_of(keys[i], names[first + i])].number;
        }
    }
    return numbers;
}

void Names::grow() {
    for (const Slot slot : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
        if (slot.number != absent) slots_[slot_of(slot.key, (*this)[slot.number])] = slot;
    }
}

}  // namespace chromawalk::graph
