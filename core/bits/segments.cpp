#include "chromawalk/core/bits/segments.hpp"

#include <algorithm>
#include <utility>

#include "chromawalk/core/error.hpp"

namespace chromawalk::bits {

Segments::Segments(const EliasFanoShape& shape, const BitString& marks, BitString lows)
    : shape_(shape), marks_(marks), lows_(std::move(lows)) {
    if (marks_.size() != shape.mark_bits() || lows_.size() != shape.low_bits() ||
        marks_.ones() != shape.count || starts().value() != 0) {
        throw Inconsistent("an Elias-Fano code does not describe {} segments of {} numbers", count(),
                           total());
    }
}

std::uint64_t Segments::shortest() const {
    std::uint64_t shortest = total();
    for (EliasFanoCursor cursor = starts(); !cursor.done();) {
        const std::uint64_t begin = cursor.value();
        cursor.next();
        shortest = std::min(shortest, cursor.value() > begin ? cursor.value() - begin : 0);
    }
    return shortest;
}

}  // namespace chromawalk::bits
