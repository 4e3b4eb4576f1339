#pragma once

#include <concepts>
#include <cstring>
#include <span>
#include <type_traits>
#include <vector>

#include "chromawalk/mpi/shuffle/shards.hpp"

namespace chromawalk::mpi {

template <class T>
concept Record = std::is_trivially_copyable_v<T> && requires(const T& record) {
    { record.key() } -> std::same_as<std::uint64_t>;
};

/// Records of one size on their way to the rank that owns their key. Every distributed step reads some
/// shuffles through Slices and pushes into others, so each is spread over ranks and threads, and spills, in
/// the same way.
template <Record T>
class Shuffle : public Shards {
public:
    Shuffle(Job& job, const Sharding& sharding) : Shards(job, sharding, {sizeof(T), measure}) {}

    void push(unsigned worker, const T& record) {
        std::memcpy(room(worker, record.key(), sizeof(T)), &record, sizeof(T));
    }

    /// After delivery: over all ranks.
    [[nodiscard]] std::uint64_t total() const { return total_bytes() / sizeof(T); }

    [[nodiscard]] std::vector<T> read(const Slice& slice) const { return read_as<T>(slice); }

private:
    static Extent measure(const std::byte* bytes) {
        T record;
        std::memcpy(&record, bytes, sizeof(T));
        return {record.key(), sizeof(T)};
    }
};

/// A record with any number of words.
struct Parcel {
    std::uint64_t key;
    std::uint64_t tag;
    std::span<const std::uint32_t> words;
};

/// The parcels of a slice, in order of key and tag.
class Parcels {
public:
    explicit Parcels(std::vector<std::uint32_t> records);
    Parcels(const Parcels&) = delete;
    Parcels& operator=(const Parcels&) = delete;

    [[nodiscard]] std::size_t size() const { return parcels_.size(); }
    [[nodiscard]] const Parcel& operator[](std::size_t index) const { return parcels_[index]; }
    [[nodiscard]] auto begin() const { return parcels_.begin(); }
    [[nodiscard]] auto end() const { return parcels_.end(); }

    /// Those with one key.
    [[nodiscard]] std::span<const Parcel> with_key(std::uint64_t key) const;

private:
    std::vector<std::uint32_t> records_;
    std::vector<Parcel> parcels_;
};

/// A Shuffle of parcels.
class ParcelShuffle : public Shards {
public:
    ParcelShuffle(Job& job, const Sharding& sharding);

    void push(unsigned worker, const Parcel& parcel);

    [[nodiscard]] Parcels read(const Slice& slice) const { return Parcels(read_as<std::uint32_t>(slice)); }
};

}  // namespace chromawalk::mpi
