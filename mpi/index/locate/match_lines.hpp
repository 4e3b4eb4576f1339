#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "chromawalk/core/coordinates/chain.hpp"
#include "chromawalk/io/index/paf.hpp"
#include "chromawalk/mpi/index/locate/match_finder.hpp"

namespace chromawalk::mpi {

/// Turns the matches of one slice into lines of PAF, in order of read and record. One thread's.
class MatchLines {
public:
    struct Context {
        const kmer::Graph& graph;
        const coordinates::Coordinates& coordinates;
        std::span<const std::string> labels;  // as TSV fields
        bool aligns;
        std::uint64_t spelled_letters;  // of the targets that are fetched together
    };

    /// Called after each line, with its read's number and its matching bases.
    using LineEnded = std::function<void(std::uint64_t read, std::uint64_t score)>;

    MatchLines(const Context& context, const NumberedReads& reads, io::TextBuffer& text, LineEnded ended = {})
        : context_(context),
          reads_(reads),
          text_(text),
          ended_(std::move(ended)),
          records_(context.coordinates) {}

    void write(std::vector<RecordMatch> found);

private:
    struct Pair {
        std::uint64_t read;
        coordinates::Record record;
    };

    struct Chained {
        Pair pair;
        std::vector<coordinates::Chain> chains;
    };

    [[nodiscard]] std::string_view letters_of(const Pair& pair) const {
        return reads_.letters[pair.read - reads_.first];
    }

    void start(const Pair& pair);
    void add_chains(const Pair& pair, std::span<const coordinates::Match> matches);
    void align_waiting();

    const Context& context_;
    const NumberedReads& reads_;
    io::TextBuffer& text_;
    LineEnded ended_;
    coordinates::RecordCursor records_;
    io::PafLines paf_;
    std::optional<std::uint64_t> read_;  // that `paf_` has

    std::vector<Chained> waiting_;
    std::uint64_t waiting_letters_ = 0;
};

}  // namespace chromawalk::mpi
