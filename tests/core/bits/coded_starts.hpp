#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/bits/segments.hpp"

namespace chromawalk::test {

/// The Elias-Fano code of the starts of segments, made in parts. It decodes a range as a stored index does.
class CodedStarts {
public:
    CodedStarts(std::uint64_t total, const std::vector<std::uint64_t>& starts)
        : shape_(total, starts.size()) {
        constexpr std::uint64_t parts = 7;
        for (std::uint64_t index = 0; index < parts; ++index) {
            const Range part = Range{0, total}.part(index, parts);
            const std::span own(std::ranges::lower_bound(starts, part.begin),
                                std::ranges::lower_bound(starts, part.end));
            bits::encode(shape_, part, own, marks_, lows_);
        }
        for (std::uint64_t at = 0; at < marks_.size(); ++at) {
            if (!marks_[at]) group_starts_.push_back(at + 1);
        }
        group_starts_.push_back(marks_.size() + 1);
    }

    [[nodiscard]] bits::Segments operator()(Range numbers) const {
        const Range highs{shape_.high(numbers.begin), shape_.high(numbers.end - 1)};
        const Range marks{group_starts_[highs.begin], group_starts_[highs.end + 1] - 1};
        const Range starts{marks.begin - highs.begin, marks.end - highs.end};
        return {shape_, numbers, starts.begin, marks_.slice(marks),
                lows_.slice({starts.begin * shape_.low_width, starts.end * shape_.low_width})};
    }

private:
    bits::EliasFanoShape shape_;
    bits::BitString marks_;
    bits::BitString lows_;
    std::vector<std::uint64_t> group_starts_{0};  // in the marks, by high part
};

}  // namespace chromawalk::test
