#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "chromawalk/core/bits/elias_fano.hpp"
#include "chromawalk/core/bits/probes.hpp"

namespace chromawalk::bits {

/// Many small bit vectors without a header each: `marks` need rank and select, `lows` do not.
struct PoolCode {
    BitString marks;
    BitString lows;

    void append(const PoolCode& other) {
        marks.append(other.marks);
        lows.append(other.lows);
    }

    template <class Archive>
    void serialize(Archive& archive, unsigned /*version*/) {
        archive& marks& lows;
    }
};

/// A PoolCode ready for queries.
struct Pool {
    BitVector marks;
    BitString lows;
};

/// `count` of the numbers below `universe`, somewhere in a pool. The two sizes alone select the code: the
/// smallest of a plain bit vector, the Elias-Fano code of the members and that of the other numbers.
class Subset {
public:
    Subset(std::uint32_t universe, std::uint32_t count, std::uint64_t first_mark = 0,
           std::uint64_t first_low = 0);

    [[nodiscard]] std::uint32_t count() const { return count_; }
    [[nodiscard]] bool is_full() const { return count_ == universe_; }
    [[nodiscard]] std::uint64_t mark_bits() const {
        return code_ == Code::plain ? universe_ : shape().mark_bits();
    }
    [[nodiscard]] std::uint64_t low_bits() const { return code_ == Code::plain ? 0 : shape().low_bits(); }
    [[nodiscard]] std::uint64_t bits() const { return mark_bits() + low_bits(); }

    /// Appends the code of ascending `members`.
    static void encode(std::uint32_t universe, std::span<const std::uint32_t> members, PoolCode& pool);

    /// Whether the pool is long enough and has the number of marks that the sizes imply.
    [[nodiscard]] bool fits(const Pool& pool) const;

    /// Keeps the `probes` that are members, each with its rank among the members as its position.
    void filter(const Pool& pool, const Probes& probes, Probes& kept) const;

    [[nodiscard]] std::vector<std::uint32_t> members(const Pool& pool) const;

private:
    enum class Code : std::uint8_t { plain, members, others };

    void filter_plain(const Pool& pool, const Probes& probes, Probes& kept) const;
    void filter_by_members(const Pool& pool, const Probes& probes, Probes& kept) const;
    void filter_by_others(const Pool& pool, const Probes& probes, Probes& kept) const;

    [[nodiscard]] EliasFanoShape shape() const {
        return {universe_, code_ == Code::others ? universe_ - count_ : count_, low_width_};
    }
    [[nodiscard]] EliasFanoCursor cursor(const Pool& pool) const {
        return {shape(), pool.marks, first_mark_, pool.lows, first_low_};
    }

    std::uint64_t first_mark_;
    std::uint64_t first_low_;
    std::uint32_t universe_;
    std::uint32_t count_;
    Code code_;
    std::uint8_t low_width_;
};

}  // namespace chromawalk::bits
