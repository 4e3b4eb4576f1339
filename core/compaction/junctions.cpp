#include "chromawalk/core/compaction/junctions.hpp"

#include <algorithm>
#include <tuple>

namespace chromawalk::compaction {

template <class Word>
void Junctions<Word>::pair_sides(const GroupKmers<Word>& kmers) {
    used_.assign(kmers.junction_count(), 0);
    for (const std::uint32_t index : kmers.labelled()) {
        for (const std::uint32_t port : {kmers.port_of(2 * index), kmers.port_of(2 * index + 1)}) {
            if (port != none) used_[port / 8] |= static_cast<std::uint8_t>(1U << (port % 8));
        }
    }
    partners_.assign(2 * std::size_t{kmers.size()}, none);
    for (std::uint32_t junction = 0; junction < used_.size(); ++junction) {
        const unsigned ins = used_[junction] & 0x0fU;
        const unsigned outs = used_[junction] & 0xf0U;
        if (ins == 0 || outs == 0) continue;
        if (std::has_single_bit(ins) && std::has_single_bit(outs)) {
            pair(kmers.side_at(8 * junction + bits::trailing_zeros(ins)),
                 kmers.side_at(8 * junction + bits::trailing_zeros(outs)));
        } else {
            pair_at_fork(junction, kmers);
        }
    }
}

// Leaving an end unpaired costs its labels, so the pair that shares most saves most.
template <class Word>
void Junctions<Word>::pair_at_fork(std::uint32_t junction, const GroupKmers<Word>& kmers) {
    const auto side = [&](unsigned port) { return kmers.side_at(8 * junction + port); };
    std::array<std::tuple<std::int64_t, std::uint32_t, unsigned, unsigned>, 16> options;
    std::size_t count = 0;
    for (unsigned ins = used_[junction] & 0x0fU; ins != 0; ins &= ins - 1) {
        for (unsigned outs = used_[junction] & 0xf0U; outs != 0; outs &= outs - 1) {
            const unsigned in = bits::trailing_zeros(ins);
            const unsigned out = bits::trailing_zeros(outs);
            const annotation::LabelSet before = kmers.labels(side(in) / 2);
            const annotation::LabelSet after = kmers.labels(side(out) / 2);
            const std::uint32_t differing = distance(before, after);
            options[count++] = {std::int64_t{differing} - before.size() - after.size(), differing, in, out};
        }
    }
    std::ranges::sort(std::span(options).first(count));
    for (const auto& [cost, differing, in, out] : std::span(options).first(count)) pair(side(in), side(out));
}

template <class Word>
void Junctions<Word>::pair(std::uint32_t in, std::uint32_t out) {
    if (in / 2 == out / 2 || partners_[in] != none || partners_[out] != none) return;
    partners_[in] = out;
    partners_[out] = in;
}

template class Junctions<std::uint64_t>;
template class Junctions<Uint128>;

}  // namespace chromawalk::compaction
