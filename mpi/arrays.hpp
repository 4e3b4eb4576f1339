#pragma once

#include <cstring>
#include <numeric>
#include <span>
#include <string>
#include <type_traits>
#include <vector>

#include "chromawalk/mpi/cluster.hpp"

namespace chromawalk::mpi {

/// Collective. The values of all ranks, in the order of the ranks.
template <class T>
requires std::is_trivially_copyable_v<T>
[[nodiscard]] std::vector<T> concatenate(Cluster& cluster, std::vector<T> own) {
    const std::vector<std::uint64_t> counts = cluster.all_gather(own.size());
    if (cluster.size() == 1) return own;
    std::vector<T> all(std::accumulate(counts.begin(), counts.end(), std::uint64_t{0}));
    T* next = all.data();
    for (unsigned rank = 0; rank < cluster.size(); next += counts[rank++]) {
        if (counts[rank] == 0) continue;
        const std::size_t sent = rank == cluster.rank() ? own.size() * sizeof(T) : 0;
        const std::string bytes = cluster.broadcast({reinterpret_cast<const char*>(own.data()), sent}, rank);
        std::memcpy(static_cast<void*>(next), bytes.data(), bytes.size());
    }
    return all;
}

/// Collective. Like concatenate, for the root alone; the other ranks get nothing.
template <class T>
requires std::is_trivially_copyable_v<T>
[[nodiscard]] std::vector<T> gather(Cluster& cluster, const std::vector<T>& own) {
    std::vector<std::string> outgoing(cluster.size());
    outgoing.front().assign(reinterpret_cast<const char*>(own.data()), own.size() * sizeof(T));
    std::vector<T> all;
    for (const std::string& bytes : cluster.all_to_all(std::move(outgoing))) {
        if (bytes.empty()) continue;
        all.resize(all.size() + bytes.size() / sizeof(T));
        std::memcpy(std::as_writable_bytes(std::span(all)).last(bytes.size()).data(), bytes.data(),
                    bytes.size());
    }
    return all;
}

}  // namespace chromawalk::mpi
