#include "chromawalk/mpi/index/query/partial_read.hpp"

#include <algorithm>
#include <optional>
#include <vector>

namespace chromawalk::mpi {

void PartialRead::add_hits(std::span<const kmer::Hit> hits, std::uint64_t offset,
                           const query::TileCache& tiles) {
    is_open_ = true;
    facts_.found_kmers += reporter_.found_kmers(hits, tiles);
    counter_.add(hits, tiles);
    const std::optional<counts::Counts>& stored = reporter_.counts();
    if ((!reporter_.has_runs() && !stored) || hits.empty()) return;

    query::LabelCounter of_part(labels_);
    std::vector<Range> found;
    counts::Histogram histogram;
    std::optional<counts::ReadCounts> counted;
    if (stored) counted.emplace(*stored).start(hits, tiles);
    for (const query::Match& match : of_part.count(hits, tiles, {})) {
        if (reporter_.has_runs()) {
            found.clear();
            query::add_stretches(hits, tiles, match.label, offset, found);
            stretches_.append(match.label, found);
        }
        if (counted) {
            counted->add(match.label, histogram);
            bins_.append(match.label, histogram.take_bins());
        }
    }
}

void PartialRead::finish(std::string_view name, std::uint64_t number, unsigned worker, io::TextBuffer& text) {
    facts_.name = name;
    facts_.number = number;
    const auto add_counts = [this](annotation::Label label, counts::Histogram& histogram) {
        bins_.for_each_part(label, [&](std::span<const counts::Histogram::Bin> bins) {
            for (const counts::Histogram::Bin bin : bins) histogram.add(bin);
        });
    };
    const auto add_runs = [this](annotation::Label label, io::RunsColumn& column) {
        stretches_.for_each_part(label, [&](std::span<const Range> stretches) { column.add(stretches); });
    };
    reporter_.report(facts_, counter_.finish(reporter_.selection(facts_)), counter_, {add_counts, add_runs},
                     worker, text);
    is_open_ = false;
    facts_ = {};
    stretches_.clear();
    bins_.clear();
}

}  // namespace chromawalk::mpi
