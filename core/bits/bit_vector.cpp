#include "chromawalk/core/bits/bit_vector.hpp"

#include <algorithm>
#include <cassert>
#include <vector>

#include <sdsl/int_vector.hpp>
#include <sdsl/rank_support_v.hpp>
#include <sdsl/util.hpp>

namespace chromawalk::bits {
namespace {

sdsl::bit_vector to_sdsl(const BitString& bits) {
    sdsl::bit_vector vector(64 * (bits.words().size() + 1), 0);  // whole words, as sdsl's supports read them
    std::ranges::copy(bits.words(), vector.data());
    return vector;
}

std::vector<std::uint64_t> sample_zeros(const sdsl::bit_vector& vector) {
    constexpr std::uint64_t zeros_per_sample = BitVector::zeros_per_sample;
    std::vector<std::uint64_t> samples;
    samples.reserve((vector.size() - sdsl::util::cnt_one_bits(vector)) / zeros_per_sample + 2);
    for (std::uint64_t at = 0, seen = 0; at < vector.size(); at += 64) {
        const std::uint64_t zeros = ~vector.data()[at / 64];
        const auto to_next = static_cast<unsigned>(samples.size() * zeros_per_sample - seen);
        if (to_next < popcount(zeros)) samples.push_back(at + select_in_word(zeros, to_next));
        seen += popcount(zeros);
    }
    samples.push_back(vector.size());
    return samples;
}

/// The position of the zero that has `skipped` zeros between `at` and itself.
std::uint64_t scan_zeros(const std::uint64_t* words, std::uint64_t at, std::uint64_t skipped) {
    std::uint64_t index = at / 64;
    std::uint64_t zeros = ~words[index] & (~std::uint64_t{0} << (at % 64));
    while (popcount(zeros) <= skipped) {
        skipped -= popcount(zeros);
        zeros = ~words[++index];
    }
    return 64 * index + select_in_word(zeros, static_cast<unsigned>(skipped));
}

}  // namespace

struct BitVector::Supports {
    explicit Supports(const BitString& source)
        : vector(to_sdsl(source)), rank(&vector), samples(sample_zeros(vector)) {}

    sdsl::bit_vector vector;
    sdsl::rank_support_v<1> rank;
    std::vector<std::uint64_t> samples;  // and the end
};

BitVector::BitVector(const BitString& bits)
    : supports_(std::make_shared<const Supports>(bits)),
      words_(supports_->vector.data()),
      samples_(supports_->samples.data()),
      size_(bits.size()) {}

std::uint64_t BitVector::rank(std::uint64_t at) const {
    assert(at <= size_);
    return supports_->rank.rank(at);
}

std::uint64_t BitVector::select_zero(std::uint64_t zeros) const {
    constexpr std::uint64_t longest_scan = 4096;
    const std::uint64_t* sample = &samples_[zeros / zeros_per_sample];
    if (sample[1] - sample[0] <= longest_scan) return scan_zeros(words_, sample[0], zeros % zeros_per_sample);
    return Range{sample[0], sample[1]}.first_where(
        [&](std::uint64_t at) { return at + 1 - rank(at + 1) > zeros; });
}

std::uint64_t BitVector::skip_zeros(std::uint64_t at, std::uint64_t count) const {
    assert(count >= 1 && at <= size_);
    constexpr std::uint64_t worth_a_select = 256;
    if (count > worth_a_select) return select_zero(at - rank(at) + count - 1) + 1;
    return scan_zeros(words_, at, count - 1) + 1;
}

}  // namespace chromawalk::bits
