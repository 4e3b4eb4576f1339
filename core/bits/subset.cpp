#include "chromawalk/core/bits/subset.hpp"

#include <algorithm>

#include "chromawalk/core/error.hpp"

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

/// Drops the runs that end at or before `position`, in time logarithmic in their number.
std::span<const Probes::Run> gallop(std::span<const Probes::Run> runs, std::uint64_t position) {
    if (runs.front().end > position) return runs;
    std::size_t step = 1;
    while (step < runs.size() && runs[step].end <= position) step *= 2;
    const auto near = runs.subspan(step / 2, std::min(step, runs.size()) - step / 2);
    return {std::ranges::upper_bound(near, position, {}, &Probes::Run::end), runs.end()};
}

}  // namespace

Subset::Subset(std::uint32_t universe, std::uint32_t count, std::uint64_t first_mark, std::uint64_t first_low)
    : first_mark_(first_mark),
      first_low_(first_low),
      universe_(universe),
      count_(count),
      code_(count <= universe / 2 ? Code::members : Code::others),
      low_width_(static_cast<std::uint8_t>(
          EliasFanoShape(universe, code_ == Code::others ? universe - count : count).low_width)) {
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

void Subset::filter(const Pool& pool, const Probes& probes, Probes& kept) const {
    kept.clear(probes.tags().size());
    switch (code_) {
        case Code::plain:
            return filter_plain(pool, probes, kept);
        case Code::members:
            return filter_by_members(pool, probes, kept);
        case Code::others:
            return filter_by_others(pool, probes, kept);
    }
}

void Subset::filter_plain(const Pool& pool, const Probes& probes, Probes& kept) const {
    const std::uint64_t before = pool.marks.rank(first_mark_);
    for (const Probes::Run run : probes.runs()) {
        const std::uint32_t* tags = &probes.tags()[run.first];
        std::uint32_t* next = kept.next_tags();
        for (std::uint32_t at = run.begin; at < run.end; at += 64, tags += 64) {
            for (auto word = pool.marks.read(first_mark_ + at) & low_mask(run.end - at); word != 0;
                 word &= word - 1)
                *next++ = tags[trailing_zeros(word)];
        }
        if (next != kept.next_tags()) kept.add_run(pool.marks.rank(first_mark_ + run.begin) - before, next);
    }
}

// Each side skips ahead to the other, so the cost follows the shorter one.
void Subset::filter_by_members(const Pool& pool, const Probes& probes, Probes& kept) const {
    EliasFanoCursor member = cursor(pool);
    for (auto runs = probes.runs(); !runs.empty(); runs = gallop(runs, member.value())) {
        const Probes::Run run = runs.front();
        member.seek(run.begin);
        const std::uint64_t rank = member.index();
        std::uint32_t* next = kept.next_tags();
        for (; Range{run.begin, run.end}.contains(member.value()) && next != kept.tags_end(); member.next())
            *next++ = probes.tags()[run.first + member.value() - run.begin];
        kept.add_run(rank, next);
        if (member.value() < run.end) throw Inconsistent("the members of a subset do not ascend");
    }
}

void Subset::filter_by_others(const Pool& pool, const Probes& probes, Probes& kept) const {
    EliasFanoCursor other = cursor(pool);
    for (const Probes::Run run : probes.runs()) {
        other.seek(run.begin);
        const std::uint64_t rank = run.begin - other.index();
        std::uint32_t* next = kept.next_tags();
        for (std::uint64_t at = run.begin; at < run.end; other.next()) {
            if (other.value() < at) throw Inconsistent("the members of a subset do not ascend");
            const std::uint64_t end = std::min<std::uint64_t>(other.value(), run.end);
            next = Probes::copy_tags(probes.tags().data() + (run.first + at - run.begin), end - at, next);
            if (end == run.end) break;
            at = end + 1;
        }
        kept.add_run(rank, next);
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
