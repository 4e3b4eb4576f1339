#include "chromawalk/core/bits/bit_vector.hpp"

#include <algorithm>

#include <sdsl/int_vector.hpp>
#include <sdsl/rank_support_v.hpp>
#include <sdsl/select_support_mcl.hpp>

#ifdef __BMI2__
#include <immintrin.h>
#endif

namespace chromawalk::bits {
namespace {

/// The position of the one that has `ones` ones below it.
unsigned select_in_word(std::uint64_t word, unsigned ones) {
#ifdef __BMI2__
    return trailing_zeros(_pdep_u64(std::uint64_t{1} << ones, word));
#else
    return sdsl::bits::sel(word, ones + 1);
#endif
}

sdsl::bit_vector to_sdsl(const BitString& bits) {
    sdsl::bit_vector vector(64 * (bits.words().size() + 1), 0);  // whole words, as sdsl's supports read them
    std::ranges::copy(bits.words(), vector.data());
    return vector;
}

}  // namespace

struct BitVector::Supports {
    explicit Supports(const BitString& source)
        : vector(to_sdsl(source)), rank(&vector), select_zero(&vector) {}

    sdsl::bit_vector vector;
    sdsl::rank_support_v<1> rank;
    sdsl::select_support_mcl<0> select_zero;
};

BitVector::BitVector(const BitString& bits)
    : supports_(std::make_shared<const Supports>(bits)),
      words_(supports_->vector.data()),
      size_(bits.size()) {}

std::uint64_t BitVector::rank(std::uint64_t at) const {
    return supports_->rank.rank(at);
}

std::uint64_t BitVector::select_zero(std::uint64_t zeros) const {
    return supports_->select_zero.select(zeros + 1);
}

std::uint64_t BitVector::skip_zeros(std::uint64_t at, std::uint64_t count) const {
    constexpr std::uint64_t worth_a_select = 256;
    if (count > worth_a_select) return select_zero(at - rank(at) + count - 1) + 1;

    std::uint64_t index = at / 64;
    std::uint64_t zeros = ~words_[index] & (~std::uint64_t{0} << (at % 64));
    while (popcount(zeros) < count) {
        count -= popcount(zeros);
        zeros = ~words_[++index];
    }
    return 64 * index + select_in_word(zeros, static_cast<unsigned>(count - 1)) + 1;
}

}  // namespace chromawalk::bits
