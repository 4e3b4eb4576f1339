#pragma once

#include <cstdint>

#include "chromawalk/io/sequence/sequence_reader.hpp"

namespace chromawalk::io {

/// The mean count of a unitig's k-mers, which Logan writes after its name as `ka:f:` and BCALM as `km:f:`.
/// It is rounded to a number from 1 to 2^32 - 1. Throws if the current record has none.
[[nodiscard]] std::uint32_t header_count(const SequenceReader& records);

}  // namespace chromawalk::io
