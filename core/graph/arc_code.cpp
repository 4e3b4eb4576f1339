#include "chromawalk/core/graph/arc_code.hpp"

#include <algorithm>
#include <utility>

namespace chromawalk::graph {
namespace {

constexpr std::uint64_t stride = 512;

}  // namespace

ArcCode::ArcCode(const bits::EliasFanoShape& shape, bits::BitString marks, bits::BitString lows)
    : shape_(shape), marks_(std::move(marks)), lows_(std::move(lows)) {
    for (const bool bit : {false, true}) {
        std::vector<std::uint64_t>& samples = samples_[bit];
        std::uint64_t seen = 0;
        for (std::uint64_t at = 0; at < marks_.size(); at += 64) {
            const auto width = static_cast<unsigned>(std::min<std::uint64_t>(64, marks_.size() - at));
            const std::uint64_t word = (bit ? marks_.read(at) : ~marks_.read(at)) & bits::low_mask(width);
            const std::uint64_t wanted = stride * samples.size() - seen;
            if (wanted < bits::popcount(word)) samples.push_back(at + bits::select_in_word(word, wanted));
            seen += bits::popcount(word);
        }
        samples.push_back(marks_.size());
        samples.shrink_to_fit();
    }
}

std::uint64_t ArcCode::select(bool bit, std::uint64_t before) const {
    const std::vector<std::uint64_t>& own = samples_[bit];
    const std::vector<std::uint64_t>& other = samples_[!bit];
    const std::uint64_t sample = before / stride;
    std::uint64_t at = own[sample];
    std::uint64_t seen = sample * stride;

    if (own[sample + 1] - at > 4 * stride) {
        const Range between{divide_up(at - seen, stride),
                            std::min<std::uint64_t>((own[sample + 1] - seen) / stride + 1, other.size() - 1)};
        const auto own_before = [&](std::uint64_t index) { return other[index] - index * stride; };
        const std::uint64_t past = between.first_where([&](auto i) { return own_before(i) > before; });
        if (past > between.begin) {
            at = other[past - 1];
            seen = own_before(past - 1);
        }
    }
    for (;; at += 64) {
        const std::uint64_t word = bit ? marks_.read(at) : ~marks_.read(at);
        if (before - seen < bits::popcount(word)) return at + bits::select_in_word(word, before - seen);
        seen += bits::popcount(word);
    }
}

std::uint64_t ArcCode::count_below(std::uint64_t value) const {
    if (shape_.count == 0 || value >= shape_.universe) return shape_.count;
    const std::uint64_t high = shape_.high(value);
    const std::uint64_t first_mark = high == 0 ? 0 : select(false, high - 1) + 1;
    Range bucket{first_mark - high, first_mark - high + bits::trailing_zeros(~marks_.read(first_mark))};
    if (bucket.size() == 64) {
        bucket.end = high == shape_.high(shape_.universe) ? shape_.count : select(false, high) - high;
    }
    const std::uint64_t wanted = value & bits::low_mask(shape_.low_width);
    return bucket.first_where([&](std::uint64_t index) { return low(index) >= wanted; });
}

std::uint64_t ArcCode::bytes() const {
    return 8 * (marks_.words().size() + lows_.words().size() + samples_[0].size() + samples_[1].size());
}

}  // namespace chromawalk::graph
