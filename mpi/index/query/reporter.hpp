#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "chromawalk/core/cache_line.hpp"
#include "chromawalk/core/counts/read_counts.hpp"
#include "chromawalk/core/index/fraction.hpp"
#include "chromawalk/io/index/answer_text.hpp"
#include "chromawalk/io/index/index_file.hpp"
#include "chromawalk/mpi/index/query/query.hpp"

namespace chromawalk::mpi {

/// What is known of a read before its labels are counted.
struct ReadFacts {
    std::string_view name;
    std::uint64_t number = 0;
    std::uint64_t valid_kmers = 0;
    std::uint64_t found_kmers = 0;  // only for --fraction-of found
};

/// The choice of a read's labels, and the format that they are reported in. Each thread has a part of its
/// own.
class Reporter {
public:
    /// What gives the optional columns of a label's line.
    struct Columns {
        std::function<void(annotation::Label label, counts::Histogram& counts)> add_counts;
        std::function<void(annotation::Label label, io::RunsColumn& column)> add_runs;
    };

    /// It keeps `count_bytes` of the index's counts.
    Reporter(const Job& job, const io::IndexFile& file, const QueryOptions& options,
             std::uint64_t count_bytes);

    [[nodiscard]] static std::string header(const QueryOptions& options);

    [[nodiscard]] bool has_runs() const { return options_.runs; }
    [[nodiscard]] const std::optional<counts::Counts>& counts() const { return counts_; }
    [[nodiscard]] std::uint64_t found_kmers(std::span<const kmer::Hit> hits,
                                            const query::TileCache& tiles) const;
    [[nodiscard]] query::Selection selection(const ReadFacts& read) const;

    /// Counts and reports a read, given all its hits.
    void answer(const ReadFacts& read, std::span<const kmer::Hit> hits, const query::TileCache& tiles,
                unsigned worker, io::TextBuffer& text);

    /// Reports a read whose `matches` are the last result of `counter`.
    void report(const ReadFacts& read, std::span<const query::Match> matches, query::LabelCounter& counter,
                const Columns& columns, unsigned worker, io::TextBuffer& text);

    /// Collective. Sums the summaries of all threads and ranks.
    void sum_summaries(Cluster& cluster);

    /// After that.
    void write_summary(io::TextBuffer& text) const;

private:
    struct alignas(unshared) Part {
        query::LabelCounter counter;
        io::MatchTable table;
        io::LabelSummary summary;
        std::vector<Range> stretches;
        std::optional<counts::ReadCounts> counts;
        counts::Histogram histogram;
    };

    void write_records(const ReadFacts& read, std::span<const query::Match> matches, const Columns& columns,
                       Part& own, io::TextBuffer& text) const;

    const QueryOptions& options_;
    index::Fraction fraction_;
    unsigned k_;
    bool is_complete_;
    io::PaddedStrings names_;
    io::LabelNumbers numbers_;
    std::optional<counts::Counts> counts_;
    std::vector<Part> parts_;
};

}  // namespace chromawalk::mpi
