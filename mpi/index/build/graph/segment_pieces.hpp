#pragma once

#include <cstdint>
#include <vector>

#include "chromawalk/core/bits/elias_fano.hpp"
#include "chromawalk/io/index/layout.hpp"
#include "chromawalk/mpi/store/shared_file.hpp"

namespace chromawalk::mpi {

/// The Pieces of the starts of paths or rows.
class SegmentPieces {
public:
    SegmentPieces(Job& job, const bits::EliasFanoShape& shape) : shape_(shape), marks_(job), lows_(job) {}

    /// `starts` are all those in `part`. The parts must tile the numbers in the order of ranks and keys.
    void add(std::uint64_t key, Range part, const std::vector<std::uint64_t>& starts) {
        bits::BitString marks;
        bits::BitString lows;
        bits::encode(shape_, part, starts, marks, lows);
        marks_.add(key, marks);
        lows_.add(key, lows);
    }

    /// Collective.
    void write(SharedFile& file, io::datasets::SegmentNames names) {
        file.add(names.marks, marks_);
        file.add(names.lows, lows_);
    }

private:
    bits::EliasFanoShape shape_;
    Pieces marks_;
    Pieces lows_;
};

}  // namespace chromawalk::mpi
