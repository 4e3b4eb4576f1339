#include "chromawalk/io/index/export_layers.hpp"

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "chromawalk/core/coordinates/spell.hpp"
#include "chromawalk/io/index/export.hpp"

namespace chromawalk::io {
namespace {

/// Joins ascending ranges of nodes that go on along a path with the same count.
class CountedSequences {
public:
    CountedSequences(const kmer::Graph& graph, TextOutput& output) : ends_(graph), writer_(graph, output) {}

    void add(Range nodes, counts::Count count) {
        while (!nodes.empty()) {
            const Range part = nodes.overlap(ends_.rest_of_path(nodes.begin));
            const std::uint64_t position = ends_.position_of(part.begin);
            if (position != next_position_ || count != count_) {
                flush();
                open_.begin = part.begin;
                count_ = count;
            }
            next_position_ = position + part.size();
            nodes.begin = open_.end = part.end;
        }
    }

    void flush() {
        if (!open_.empty()) writer_.write(open_, fmt::format(" ka:f:{}", count_));
    }

private:
    kmer::PathCursor ends_;
    NumberedSequences writer_;
    Range open_;
    counts::Count count_ = 0;
    std::uint64_t next_position_ = 0;
};

void add_sums(const index::Index& index, const counts::Counts& counts, CountedSequences& out) {
    constexpr std::uint64_t tiles_at_once = 1U << 12;
    counts::SpanSum sum;
    const auto add_tile = [&](std::uint64_t tile, std::vector<counts::Span>& spans) {
        for (counts::Span& span : spans) span.label = 0;
        sum(spans);
        const std::uint64_t first = tile * counts::tile_nodes;
        for (const counts::Span& span : spans) out.add({first + span.begin, first + span.end}, span.count);
    };
    Range{0, counts.tiles.blocking().total}.for_each_within(
        tiles_at_once, [&](Range tiles) { counts::for_each_tile(index, counts, tiles, add_tile); });
}

}  // namespace

void export_counted_fasta(const index::Index& index, const counts::Counts& counts,
                          std::optional<annotation::Label> label, TextOutput& output) {
    CountedSequences sequences(index.graph, output);
    if (label) {
        counts::CountCursor cursor(counts);
        index.for_each_stretch(label, [&](Range stretch) {
            cursor.for_each(*label, stretch,
                            [&](Range nodes, counts::Count count) { sequences.add(nodes, count); });
        });
    } else {
        add_sums(index, counts, sequences);
    }
    sequences.flush();
}

void export_records(const kmer::Graph& graph, const coordinates::Coordinates& coordinates,
                    std::optional<annotation::Label> label, std::uint64_t letters_at_once,
                    TextOutput& output) {
    // Pieces of records, each with the text that stands before it.
    std::vector<Range> pieces;
    std::vector<std::string> before;
    std::uint64_t waiting = 0;
    const auto flush = [&] {
        const std::string spelled = coordinates::spell(coordinates, graph, pieces);
        std::string_view letters = spelled;
        for (std::size_t piece = 0; piece < pieces.size(); ++piece) {
            output.write(before[piece]);
            output.write(letters.substr(0, pieces[piece].size()));
            letters.remove_prefix(pieces[piece].size());
        }
        pieces.clear();
        before.clear();
        waiting = 0;
    };
    const auto add = [&](std::string text, Range positions) {
        waiting += 1 + text.size() + positions.size();
        before.push_back(std::move(text));
        pieces.push_back(positions);
        if (waiting >= letters_at_once) flush();
    };

    coordinates::RecordCursor records(coordinates);
    for (std::uint64_t number = 0; number < coordinates.record_count(); ++number) {
        const coordinates::Record record = records[number];
        if (label && record.label != *label) continue;
        add(fmt::format(">{}\n", records.name_of(number)), {});
        record.positions.for_each_within(letters_at_once, [&](Range some) { add({}, some); });
        add("\n", {});
    }
    flush();
}

}  // namespace chromawalk::io
