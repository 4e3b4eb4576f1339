#include "chromawalk/mpi/index/query/reporter.hpp"

#include <algorithm>
#include <array>
#include <cstring>

#include "chromawalk/core/narrow.hpp"
#include "chromawalk/io/index/layers.hpp"
#include "chromawalk/mpi/index/query/match_records.hpp"

namespace chromawalk::mpi {

using Format = QueryOptions::Format;

Reporter::Reporter(const Job& job, const io::IndexFile& file, const QueryOptions& options,
                   std::uint64_t count_bytes)
    : options_(options),
      fraction_(options.min_fraction),
      k_(file.content().spec.k),
      is_complete_(file.content().complete),
      names_(options.format == Format::themisto || options.format == Format::records
                 ? io::PaddedStrings()
                 : io::as_tsv_fields(file.load_names())),
      numbers_(options.format == Format::themisto ? file.content().labels : 0) {
    const annotation::Label labels = file.content().labels;
    if (options.counts) counts_.emplace(io::open_counts(file, count_bytes));
    while (parts_.size() < job.workers.count()) {
        parts_.push_back({query::LabelCounter(labels),
                          io::MatchTable(names_),
                          io::LabelSummary(options.format == Format::summary ? labels : 0),
                          {},
                          counts_ ? std::optional(counts::ReadCounts(*counts_)) : std::nullopt,
                          {}});
    }
}

std::string Reporter::header(const QueryOptions& options) {
    if (options.format == Format::table) return io::MatchTable::header(options.counts, options.runs);
    return std::string(options.format == Format::summary ? io::LabelSummary::header : "");
}

std::uint64_t Reporter::found_kmers(std::span<const kmer::Hit> hits, const query::TileCache& tiles) const {
    if (!options_.fraction_of_found) return 0;
    if (is_complete_) return query::labelled_kmers(hits, tiles);
    std::uint64_t sum = 0;
    for (const kmer::Hit& hit : hits) sum += hit.kmers;
    return sum;
}

query::Selection Reporter::selection(const ReadFacts& read) const {
    const std::uint64_t least =
        fraction_.of(options_.fraction_of_found ? read.found_kmers : read.valid_kmers);
    return {std::max<std::uint64_t>(least, 1), options_.top.value_or(query::Selection::all)};
}

void Reporter::answer(const ReadFacts& read, std::span<const kmer::Hit> hits, const query::TileCache& tiles,
                      unsigned worker, io::TextBuffer& text) {
    Part& own = parts_[worker];
    if (options_.format == Format::themisto)
        return numbers_.write_line(read.number, own.counter.find(hits, tiles, selection(read)), text);
    if (hits.empty()) return;
    const auto add_runs = [&](annotation::Label label, io::RunsColumn& column) {
        own.stretches.clear();
        query::add_stretches(hits, tiles, label, 0, own.stretches);
        column.add(own.stretches);
    };
    if (own.counts) own.counts->start(hits, tiles);
    const auto add_counts = [&](annotation::Label label, counts::Histogram& histogram) {
        own.counts->add(label, histogram);
    };
    report(read, own.counter.count(hits, tiles, selection(read)), own.counter,
           {std::cref(add_counts), std::cref(add_runs)}, worker, text);
}

void Reporter::report(const ReadFacts& read, std::span<const query::Match> matches,
                      query::LabelCounter& counter, const Columns& columns, unsigned worker,
                      io::TextBuffer& text) {
    Part& own = parts_[worker];
    if (options_.format == Format::themisto)
        return numbers_.write_line(read.number, counter.as_bitmap(), text);
    if (options_.format == Format::summary) return own.summary.add_read(matches);
    if (matches.empty()) return;
    if (options_.format == Format::records) return write_records(read, counter.ranked(), columns, own, text);
    own.table.start_read(read.name, read.valid_kmers);
    if (!options_.runs && !counts_) return own.table.write_lines(counter.ranked(), text);
    for (const query::Match& match : counter.ranked()) {
        own.table.start_line(match, text);
        if (counts_) {
            columns.add_counts(match.label, own.histogram);
            const auto [sum, median] = own.histogram.take_summary();
            text.append_columns(std::array{sum, median});
        }
        io::RunsColumn column(k_, text);
        if (options_.runs) columns.add_runs(match.label, column);
        column.end_line();
    }
}

void Reporter::write_records(const ReadFacts& read, std::span<const query::Match> matches,
                             const Columns& columns, Part& own, io::TextBuffer& text) const {
    char* end = text.room(sizeof(ReadRecord) + matches.size() * MatchRecord::bytes(options_.counts));
    const auto put = [&](const auto& value) {
        std::memcpy(end, &value, sizeof value);
        end += sizeof value;
    };
    put(ReadRecord{read.number, narrow<std::uint32_t>(read.valid_kmers),
                   narrow<std::uint32_t>(matches.size())});
    for (const query::Match& match : matches) {
        put(MatchRecord{match.label, static_cast<std::uint32_t>(match.kmers)});
        if (!counts_) continue;
        columns.add_counts(match.label, own.histogram);
        const auto [sum, median] = own.histogram.take_summary();
        put(std::array<std::uint64_t, 2>{sum, median});
    }
    text.advance_to(end);
}

void Reporter::sum_summaries(Cluster& cluster) {
    const std::span<std::uint64_t> sums = parts_.front().summary.counts();
    for (Part& part : std::span(parts_).subspan(1))
        std::ranges::transform(sums, part.summary.counts(), sums.begin(), std::plus{});
    cluster.sum(sums);
}

void Reporter::write_summary(io::TextBuffer& text) const {
    parts_.front().summary.write_lines(names_, text);
}

}  // namespace chromawalk::mpi
