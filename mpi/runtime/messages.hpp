#pragma once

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

}  // namespace chromawalk::mpi
