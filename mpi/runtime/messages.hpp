#pragma once

#include <cstdint>
#include <span>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include <boost/archive/binary_iarchive.hpp>
#include <boost/archive/binary_oarchive.hpp>
#include <boost/serialization/string.hpp>
#include <boost/serialization/vector.hpp>

#include "chromawalk/mpi/runtime/cluster.hpp"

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

/// Collective. The value of each rank.
template <class T>
[[nodiscard]] std::vector<T> all_gather(Cluster& cluster, const T& value) {
    const std::string own = pack(value);
    std::vector<std::uint64_t> starts{0};
    for (const std::uint64_t size : cluster.all_gather(own.size())) starts.push_back(starts.back() + size);
    std::string bytes(starts.back(), '\0');
    bytes.replace(starts[cluster.rank()], own.size(), own);
    cluster.allgatherv(std::as_writable_bytes(std::span(bytes)), starts);
    std::vector<T> all;
    all.reserve(cluster.size());
    for (unsigned rank = 0; rank < cluster.size(); ++rank)
        all.push_back(unpack<T>(bytes.substr(starts[rank], starts[rank + 1] - starts[rank])));
    return all;
}

}  // namespace chromawalk::mpi
