#pragma once

#include <cstring>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "chromawalk/mpi/cluster.hpp"

namespace chromawalk::mpi {

/// A list of plain records for each rank, or from each.
template <class T>
using Mail = std::vector<std::vector<T>>;

/// Collective. Returns what each rank sent here.
template <class T>
requires std::is_trivially_copyable_v<T>
[[nodiscard]] Mail<T> deliver(Cluster& cluster, Mail<T> mail) {
    std::vector<std::string> outgoing(cluster.size());
    for (unsigned rank = 0; rank < cluster.size(); ++rank) {
        if (rank == cluster.rank()) continue;
        const std::vector<T> records = std::exchange(mail[rank], {});
        outgoing[rank].assign(reinterpret_cast<const char*>(records.data()), records.size() * sizeof(T));
    }
    const std::vector<std::string> incoming = cluster.all_to_all(std::move(outgoing));
    for (unsigned rank = 0; rank < cluster.size(); ++rank) {
        if (incoming[rank].empty()) continue;
        mail[rank].resize(incoming[rank].size() / sizeof(T));
        std::memcpy(static_cast<void*>(mail[rank].data()), incoming[rank].data(), incoming[rank].size());
    }
    return mail;
}

}  // namespace chromawalk::mpi
