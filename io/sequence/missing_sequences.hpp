#pragma once

#include <cstdint>
#include <string>

#include "chromawalk/io/system/log.hpp"

namespace chromawalk::io {

/// Counts the primary records of SAM, BAM and CRAM files whose sequence is `*`.
struct MissingSequences {
    std::uint64_t records = 0;
    std::uint64_t files = 0;
    std::string first_file;

    void add(const MissingSequences& other) {
        if (records == 0) first_file = other.first_file;
        records += other.records;
        files += other.files;
    }

    /// Nothing if there are none.
    void warn(Log& log) const {
        if (records == 0) return;
        log.warn("{}{}: no sequence is stored for {} (were the bases trimmed away or stripped?)", first_file,
                 files > 1 ? " and " + show_count(files - 1, "other file") : "", show_count(records, "read"));
    }

    template <class Archive>
    void serialize(Archive& archive, unsigned /*version*/) {
        archive& records& files& first_file;
    }
};

}  // namespace chromawalk::io
