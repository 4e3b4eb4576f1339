#include "chromawalk/core/bits/rrr_vector.hpp"

#include <algorithm>
#include <sstream>
#include <string>
#include <utility>

#include <sdsl/rrr_vector.hpp>

namespace chromawalk::bits {

using Rrr = sdsl::rrr_vector<63>;

struct RrrVector::Vector {
    Rrr bits;
};

BitString RrrVector::encode(const BitString& bits) {
    sdsl::bit_vector plain(bits.size(), 0);
    std::ranges::copy(bits.words(), plain.data());
    std::ostringstream stream;
    Rrr(plain).serialize(stream);
    const std::string bytes = std::move(stream).str();
    BitString code(8 * bytes.size());
    std::memcpy(code.words().data(), bytes.data(), bytes.size());
    return code;
}

RrrVector::RrrVector(const BitString& code) {
    std::istringstream stream(
        std::string(reinterpret_cast<const char*>(code.words().data()), code.size() / 8));
    const auto vector = std::make_shared<Vector>();
    vector->bits.load(stream);
    vector_ = vector;
}

std::uint64_t RrrVector::size() const {
    return vector_->bits.size();
}

bool RrrVector::operator[](std::uint64_t at) const {
    return vector_->bits[at] != 0;
}

std::uint64_t RrrVector::rank(std::uint64_t at) const {
    return Rrr::rank_1_type(&vector_->bits).rank(at);
}

std::uint64_t RrrVector::select_one(std::uint64_t ones) const {
    return Rrr::select_1_type(&vector_->bits).select(ones + 1);
}

}  // namespace chromawalk::bits
