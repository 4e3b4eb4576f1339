#pragma once

#include <cstdint>
#include <mutex>
#include <string>

#include "chromawalk/mpi/index/locate/match_lines.hpp"
#include "chromawalk/mpi/shuffle/slices.hpp"
#include "chromawalk/mpi/store/ordered_text.hpp"

namespace chromawalk::mpi {

/// Writes only the lines of each read with the most matching bases, in their usual order. A read's lines may
/// come from several slices, so each of those passes on its best, and one more to show that there were more.
class BestLines {
public:
    BestLines(Job& job, std::uint64_t most) : job_(job), most_(most) {}

    /// Collective.
    void write(const Shuffle<RecordMatch>& matches, const Slices& slices, const MatchLines::Context& context,
               const NumberedReads& reads, OrderedText& output);

    /// Collective.
    void warn_of_cut_reads() const;

private:
    void write_best(const Parcels& lines, const NumberedReads& reads, io::TextBuffer& text);

    Job& job_;
    std::uint64_t most_;
    std::mutex mutex_;  // for the next two
    std::uint64_t cut_reads_ = 0;
    std::string least_name_;  // of those
};

}  // namespace chromawalk::mpi
