#pragma once

#include <cstdint>

#include "chromawalk/core/kmer/bases.hpp"

namespace chromawalk::coordinates {

/// Bases that a read and a record have in common. As in PAF, both positions are those of the lowest base on
/// the sequence as it was given, whatever the strand.
struct Match {
    std::uint64_t target;
    std::uint32_t query;
    std::uint32_t length;
    kmer::Strand strand;

    friend bool operator==(const Match&, const Match&) = default;
};

}  // namespace chromawalk::coordinates
