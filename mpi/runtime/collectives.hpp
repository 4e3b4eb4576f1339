#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "chromawalk/mpi/runtime/cluster.hpp"

namespace chromawalk::mpi {

template <class T>
concept Plain = std::is_trivially_copyable_v<T>;

template <Plain T>
[[nodiscard]] std::string to_bytes(const std::vector<T>& values) {
    return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T)};
}

template <Plain T>
void append_bytes(const std::string& bytes, std::vector<T>& values) {
    if (bytes.empty()) return;
    values.resize(values.size() + bytes.size() / sizeof(T));
    std::memcpy(std::as_writable_bytes(std::span(values)).last(bytes.size()).data(), bytes.data(),
                bytes.size());
}

/// Collective. The values of all ranks, in the order of the ranks, for the root; the others get nothing.
template <Plain T>
[[nodiscard]] std::vector<T> gatherv(Cluster& cluster, const std::vector<T>& own) {
    std::vector<std::string> outgoing(cluster.size());
    outgoing.front() = to_bytes(own);
    std::vector<T> all;
    for (const std::string& bytes : cluster.all_to_all(std::move(outgoing))) append_bytes(bytes, all);
    return all;
}

/// Collective. Like gatherv, for all ranks, which know the `counts` of each other's values.
template <Plain T>
[[nodiscard]] std::vector<T> allgatherv(Cluster& cluster, std::vector<T> own,
                                        std::span<const std::uint64_t> counts) {
    if (cluster.size() == 1) return own;
    std::vector<std::uint64_t> starts{0};
    for (const std::uint64_t count : counts) starts.push_back(starts.back() + count * sizeof(T));
    std::vector<T> all(starts.back() / sizeof(T));
    const std::span<std::byte> bytes = std::as_writable_bytes(std::span(all));
    std::ranges::copy(std::as_bytes(std::span(own)), bytes.subspan(starts[cluster.rank()]).begin());
    own = std::vector<T>();
    cluster.allgatherv(bytes, starts);
    return all;
}

/// Collective. Likewise where they do not.
template <Plain T>
[[nodiscard]] std::vector<T> allgatherv(Cluster& cluster, std::vector<T> own) {
    const std::vector<std::uint64_t> counts = cluster.all_gather(own.size());
    return allgatherv(cluster, std::move(own), counts);
}

/// Collective. Gives all ranks the root's `values`, in place.
template <Plain T>
void broadcast_values(Cluster& cluster, std::span<T> values) {
    std::vector<std::uint64_t> starts(cluster.size() + 1, values.size_bytes());
    starts.front() = 0;
    cluster.allgatherv(std::as_writable_bytes(values), starts);
}

/// Collective. Likewise where only the root knows how many they are.
template <Plain T>
void broadcast_values(Cluster& cluster, std::vector<T>& values) {
    values.resize(cluster.max(cluster.is_root() ? values.size() : 0));
    broadcast_values(cluster, std::span(values));
}

/// A list of plain records for each rank, or from each.
template <class T>
using PerRank = std::vector<std::vector<T>>;

/// Collective. Returns what each rank sent here.
template <Plain T>
[[nodiscard]] PerRank<T> alltoallv(Cluster& cluster, PerRank<T> lists) {
    std::vector<std::string> outgoing(cluster.size());
    for (unsigned rank = 0; rank < cluster.size(); ++rank) {
        if (rank != cluster.rank()) outgoing[rank] = to_bytes(std::exchange(lists[rank], {}));
    }
    const std::vector<std::string> incoming = cluster.all_to_all(std::move(outgoing));
    for (unsigned rank = 0; rank < cluster.size(); ++rank) append_bytes(incoming[rank], lists[rank]);
    return lists;
}

}  // namespace chromawalk::mpi
