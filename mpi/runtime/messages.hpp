#pragma once

#include <cstdint>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include <boost/archive/binary_iarchive.hpp>
#include <boost/archive/binary_oarchive.hpp>
#include <boost/serialization/string.hpp>
#include <boost/serialization/vector.hpp>

#include "chromawalk/mpi/runtime/cluster.hpp"
#include "chromawalk/mpi/runtime/collectives.hpp"

// Structures travel through Boost.Serialization; arrays of plain records travel raw (see collectives.hpp).
namespace chromawalk::mpi {

inline constexpr unsigned archive_flags = boost::archive::no_header | boost::archive::no_codecvt;

template <class T>
[[nodiscard]] std::string pack(const T& value) {
    std::stringbuf buffer;
    boost::archive::binary_oarchive(buffer, archive_flags) << value;
    return std::move(buffer).str();
}

template <class T>
[[nodiscard]] T unpack(std::string bytes) {
    std::stringbuf buffer(std::move(bytes));
    T value;
    boost::archive::binary_iarchive(buffer, archive_flags) >> value;
    return value;
}

/// Collective. The value that rank `from` has.
template <class T>
[[nodiscard]] T broadcast(Cluster& cluster, const T& value, unsigned from = 0) {
    return unpack<T>(cluster.broadcast(cluster.rank() == from ? pack(value) : "", from));
}

/// Collective. The value of each rank, for the root; the others get nothing.
template <class T>
[[nodiscard]] std::vector<T> gather(Cluster& cluster, const T& own) {
    std::vector<std::string> outgoing(cluster.size());
    outgoing.front() = pack(own);
    std::vector<T> all;
    for (std::string& bytes : cluster.all_to_all(std::move(outgoing))) {
        if (cluster.is_root()) all.push_back(unpack<T>(std::move(bytes)));
    }
    return all;
}

/// Collective. Like gather, for all ranks.
template <class T>
[[nodiscard]] std::vector<T> all_gather(Cluster& cluster, const T& value) {
    const std::string own = pack(value);
    const std::vector<std::uint64_t> sizes = cluster.all_gather(own.size());
    const std::vector<char> bytes = allgatherv(cluster, std::vector(own.begin(), own.end()), sizes);
    std::vector<T> all;
    all.reserve(sizes.size());
    for (const char* next = bytes.data(); const std::uint64_t size : sizes) {
        all.push_back(unpack<T>(std::string(next, next + size)));
        next += size;
    }
    return all;
}

}  // namespace chromawalk::mpi
