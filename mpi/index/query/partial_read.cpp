#include "chromawalk/mpi/index/query/partial_read.hpp"

#include <algorithm>
#include <utility>

namespace chromawalk::mpi {

void PartialRead::add_hits(std::span<const kmer::Hit> hits, std::uint64_t offset,
                           const query::TileCache& tiles) {
    is_open_ = true;
    facts_.found_kmers += reporter_.found_kmers(hits, tiles);
    counter_.add(hits, tiles);
    if (!reporter_.has_runs() || hits.empty()) return;

    last_headers_.resize(labels_);
    query::LabelCounter of_part(labels_);
    std::vector<Range> found;
    for (const query::Match& match : of_part.count(hits, tiles, {})) {
        found.clear();
        query::add_stretches(hits, tiles, match.label, offset, found);
        const Header header{std::exchange(last_headers_[match.label], stretches_.size() + 1), found.size()};
        stretches_.append(std::as_bytes(std::span(&header, 1)));
        stretches_.append(std::as_bytes(std::span(found)));
    }
}

void PartialRead::finish(std::string_view name, std::uint64_t number, unsigned worker, io::TextBuffer& text) {
    facts_.name = name;
    facts_.number = number;
    reporter_.report(
        facts_, counter_.finish(reporter_.selection(facts_)), counter_,
        [this](annotation::Label label, io::RunsColumn& column) { add_runs(label, column); }, worker, text);
    is_open_ = false;
    facts_ = {};
    stretches_.clear();
    last_headers_.clear();
}

void PartialRead::add_runs(annotation::Label label, io::RunsColumn& column) const {
    std::vector<std::pair<std::uint64_t, std::uint64_t>> parts;  // their places and counts, last first
    Header header{last_headers_[label], 0};
    while (header.previous != 0) {
        const std::uint64_t place = header.previous - 1;
        stretches_.read(place, std::as_writable_bytes(std::span(&header, 1)));
        parts.emplace_back(place + sizeof header, header.count);
    }
    for (std::vector<Range> found; !parts.empty(); parts.pop_back()) {
        found.resize(parts.back().second);
        stretches_.read(parts.back().first, std::as_writable_bytes(std::span(found)));
        column.add(found);
    }
}

}  // namespace chromawalk::mpi
