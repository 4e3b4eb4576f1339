#include "chromawalk/core/bits/subset.hpp"

#include <algorithm>

namespace chromawalk::bits {
namespace {

std::vector<std::uint32_t> complement(std::uint32_t universe, std::span<const std::uint32_t> members) {
    std::vector<std::uint32_t> others;
    others.reserve(universe - members.size());
    auto member = members.begin();
    for (std::uint32_t number = 0; number < universe; ++number) {
        if (member != members.end() && *member == number) {
            ++member;
        } else {
            others.push_back(number);
        }
    }
    return others;
}

/// Drops the probes below `position`, in time logarithmic in their number.
std::span<const Probe> gallop(std::span<const Probe> probes, std::uint64_t position) {
    // Positions are distinct, so the wanted probe is at most this far away, and just there if probes are
    // dense.
    const std::size_t furthest = std::min<std::uint64_t>(position - probes.front().position, probes.size());
    if (furthest == 0 || probes[furthest - 1].position < position) return probes.subspan(furthest);

    std::size_t step = 1;
    while (step < furthest && probes[step].position < position) step *= 2;
    const auto near = probes.subspan(step / 2, std::min(step, furthest) - step / 2);
    return {std::ranges::lower_bound(near, position, {}, &Probe::position), probes.end()};
}

}  // namespace

Subset::Subset(std::uint32_t universe, std::uint32_t count, std::uint64_t first_mark, std::uint64_t first_low)
    : first_mark_(first_mark),
      first_low_(first_low),
      universe_(universe),
      count_(count),
      code_(count <= universe / 2 ? Code::members : Code::others) {
    if (bits() >= universe) code_ = Code::plain;
}

void Subset::encode(std::uint32_t universe, std::span<const std::uint32_t> members, PoolCode& pool) {
    const Subset subset(universe, static_cast<std::uint32_t>(members.size()), pool.marks.size());
    if (subset.code_ == Code::plain) {
        pool.marks.append_zeros(universe);
        for (const std::uint32_t member : members) pool.marks.set(subset.first_mark_ + member);
    } else if (subset.code_ == Code::members) {
        bits::encode(subset.shape(), {0, universe}, members, pool.marks, pool.lows);
    } else {
        bits::encode(subset.shape(), {0, universe}, complement(universe, members), pool.marks, pool.lows);
    }
}

bool Subset::fits(const Pool& pool) const {
    const std::uint64_t end = first_mark_ + mark_bits();
    return count_ <= universe_ && end <= pool.marks.size() && first_low_ + low_bits() <= pool.lows.size() &&
           pool.marks.rank(end) - pool.marks.rank(first_mark_) == shape().count;
}

void Subset::filter(const Pool& pool, std::span<const Probe> probes, std::vector<Probe>& kept) const {
    kept.clear();
    const auto keep = [&](Probe probe, std::uint64_t rank) {
        kept.push_back({static_cast<std::uint32_t>(rank), probe.tag});
    };
    if (code_ == Code::plain) {
        const std::uint64_t before = pool.marks.rank(first_mark_);
        for (const Probe probe : probes) {
            const std::uint64_t at = first_mark_ + probe.position;
            if (pool.marks[at]) keep(probe, pool.marks.rank(at) - before);
        }
    } else if (code_ == Code::others) {
        EliasFanoCursor other = cursor(pool);
        for (const Probe probe : probes) {
            other.seek(probe.position);
            if (other.value() != probe.position) keep(probe, probe.position - other.index());
        }
    } else {
        // Each side skips ahead to the other, so the cost follows the shorter one.
        for (EliasFanoCursor member = cursor(pool); !probes.empty();) {
            member.seek(probes.front().position);
            if (member.done()) break;
            probes = gallop(probes, member.value());
            if (probes.empty() || probes.front().position != member.value()) continue;
            keep(probes.front(), member.index());
            probes = probes.subspan(1);
        }
    }
}

std::vector<std::uint32_t> Subset::members(const Pool& pool) const {
    std::vector<std::uint32_t> numbers;
    if (code_ == Code::plain) {
        for (std::uint64_t at = first_mark_; numbers.size() < count_; ++at) {
            at = pool.marks.next_one(at);
            numbers.push_back(static_cast<std::uint32_t>(at - first_mark_));
        }
        return numbers;
    }
    for (EliasFanoCursor number = cursor(pool); !number.done(); number.next()) {
        numbers.push_back(static_cast<std::uint32_t>(number.value()));
    }
    return code_ == Code::others ? complement(universe_, numbers) : numbers;
}

}  // namespace chromawalk::bits
