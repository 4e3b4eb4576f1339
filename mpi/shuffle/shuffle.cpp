#include "chromawalk/mpi/shuffle/shuffle.hpp"

#include <algorithm>
#include <utility>

#include "chromawalk/core/narrow.hpp"
#include "chromawalk/core/radix_sort.hpp"

namespace chromawalk::mpi {
namespace {

struct [[gnu::packed]] Header {
    std::uint64_t key;
    std::uint64_t tag;
    std::uint32_t words;

    static Header at(const void* bytes) {
        Header header{};
        std::memcpy(&header, bytes, sizeof header);
        return header;
    }
};

constexpr std::size_t header_words = sizeof(Header) / sizeof(std::uint32_t);

Shards::Extent measure_parcel(const std::byte* bytes) {
    const Header header = Header::at(bytes);
    return {header.key, (header_words + header.words) * sizeof(std::uint32_t)};
}

}  // namespace

Parcels::Parcels(std::vector<std::uint32_t> records) : records_(std::move(records)) {
    for (std::span<const std::uint32_t> rest = records_; !rest.empty();) {
        const Header header = Header::at(rest.data());
        parcels_.push_back({header.key, header.tag, rest.subspan(header_words, header.words)});
        rest = rest.subspan(header_words + header.words);
    }
    const auto in_order = [](const Parcel& parcel) { return std::pair(parcel.key, parcel.tag); };
    if (std::ranges::is_sorted(parcels_, {}, in_order)) return;
    radix_sort(parcels_, [](const Parcel& parcel) { return parcel.tag; });
    radix_sort(parcels_, [](const Parcel& parcel) { return parcel.key; });
}

std::span<const Parcel> Parcels::with_key(std::uint64_t key) const {
    return {std::ranges::lower_bound(parcels_, key, {}, &Parcel::key),
            std::ranges::upper_bound(parcels_, key, {}, &Parcel::key)};
}

ParcelShuffle::ParcelShuffle(Job& job, const Sharding& sharding)
    : Shards(job, sharding, {sizeof(Header), measure_parcel}) {}

void ParcelShuffle::push(unsigned worker, const Parcel& parcel) {
    const Header header{parcel.key, parcel.tag, narrow<std::uint32_t>(parcel.words.size())};
    append(worker, parcel.key, std::as_bytes(std::span(&header, 1)), std::as_bytes(parcel.words));
}

}  // namespace chromawalk::mpi
