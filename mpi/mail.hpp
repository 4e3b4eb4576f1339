#pragma once

#include <string>
#include <utility>
#include <vector>

#include "chromawalk/mpi/runtime/collectives.hpp"

namespace chromawalk::mpi {

/// A list of plain records for each rank, or from each.
template <class T>
using Mail = std::vector<std::vector<T>>;

/// Collective. Returns what each rank sent here.
template <Plain T>
[[nodiscard]] Mail<T> deliver(Cluster& cluster, Mail<T> mail) {
    std::vector<std::string> outgoing(cluster.size());
    for (unsigned rank = 0; rank < cluster.size(); ++rank) {
        if (rank != cluster.rank()) outgoing[rank] = to_bytes(std::exchange(mail[rank], {}));
    }
    const std::vector<std::string> incoming = cluster.all_to_all(std::move(outgoing));
    for (unsigned rank = 0; rank < cluster.size(); ++rank) append_bytes(incoming[rank], mail[rank]);
    return mail;
}

}  // namespace chromawalk::mpi
